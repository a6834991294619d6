//! `pl0 debug`: connects the library's debugger to the terminal.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read, Stdin, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use pl0::debug::{Reply, Session};
use pl0::{Source, Streams, TypedLines};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::terminal::{is_dash, program_input};
use super::{Failure, Outcome, Status, arguments, interrupt};

pub(super) fn debug(arguments::Debug { source, machine, memory }: &arguments::Debug) -> Outcome {
    let compilation = source.compile()?;
    let mut options = machine.options();
    options.tm_words = memory.memory.unwrap_or(options.tm_words);
    compilation.check_settings(&options).map_err(Failure::Usage)?;
    let interrupt = interrupt::catch().unwrap_or_default();
    options.machine.interrupt = Some(interrupt.clone());

    let keyboard = RefCell::new(Keyboard::new(compilation.source()));
    let screen = Screen::default();
    let input_file = machine.input.as_deref().filter(|path| !is_dash(path));
    let mut input: Box<dyn Read> = match input_file {
        Some(path) => program_input(Some(path))?,
        None => Box::new(TypedInput {
            keyboard: &keyboard,
            screen: &screen,
            unread: VecDeque::new(),
            interrupt: &interrupt,
        }),
    };
    let mut output = &screen;
    let Some(mut session) = Session::new(&compilation, &options, Streams::new(&mut input, &mut output)) else {
        return Ok(Status::Errors);
    };
    session.set_locale(source.messages.locale());
    if input_file.is_none() {
        session.ask_again_on_restart();
    }
    screen.say(&session.whereabouts())?;
    loop {
        let Some(command) = keyboard.borrow_mut().command()? else { return Ok(Status::Success) };
        let (Reply::Answer(text) | Reply::Refusal(text)) = session.obey(&command) else { return Ok(Status::Success) };
        if interrupt.swap(false, Ordering::Relaxed) {
            // The terminal has shown `^C`. The rest of a paste was meant for a run that ended otherwise.
            screen.is_mid_line.set(true);
            keyboard.borrow_mut().pasted.clear();
        }
        screen.say(&text)?;
    }
}

/// Standard input. It brings the commands and, unless that has a file, the program's input in lines between them.
struct Keyboard<'a> {
    /// Present at a terminal.
    editor: Option<DefaultEditor>,
    pipe: TypedLines<'a, Stdin>,
    /// The editor gives several pasted lines as one text. These are the ones not used yet.
    pasted: VecDeque<String>,
    last_command: String,
}

impl<'a> Keyboard<'a> {
    fn new(source: &'a Source) -> Self {
        Keyboard {
            editor: if io::stdin().is_terminal() { DefaultEditor::new().ok() } else { None },
            pipe: TypedLines::new(io::stdin(), source),
            pasted: VecDeque::new(),
            last_command: String::new(),
        }
    }

    /// At a terminal, an empty line repeats the last command.
    fn command(&mut self) -> io::Result<Option<String>> {
        let line = loop {
            match self.line("(pl0) ") {
                // Ctrl-C only drops what has been typed.
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other?,
            }
        };
        let Some(line) = line else { return Ok(None) };
        let Some(editor) = &mut self.editor else { return Ok(Some(line)) };
        if !line.trim().is_empty() {
            let _ = editor.add_history_entry(&line);
            self.last_command = line;
        }
        Ok(Some(self.last_command.clone()))
    }

    fn line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        let Some(editor) = &mut self.editor else { return self.pipe.next_line() };
        while self.pasted.is_empty() {
            match editor.readline(prompt) {
                Ok(text) if text.trim().is_empty() => return Ok(Some(text)),
                Ok(text) => {
                    let lines = text.split(['\r', '\n']).map(|line| line.trim_start_matches('\u{FEFF}'));
                    self.pasted.extend(lines.filter(|line| !line.trim().is_empty()).map(str::to_owned));
                }
                Err(ReadlineError::Interrupted) => return Err(io::ErrorKind::Interrupted.into()),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(self.pasted.pop_front())
    }
}

/// The program's input, when that is typed. It takes only one line at a time, since a command may come next.
struct TypedInput<'k, 'a> {
    keyboard: &'k RefCell<Keyboard<'a>>,
    screen: &'k Screen,
    unread: VecDeque<u8>,
    interrupt: &'k AtomicBool,
}

impl Read for TypedInput<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() {
            // The editor clears the line that its prompt is on, which may hold the program's own question.
            if self.keyboard.borrow().editor.is_some() {
                self.screen.end_line()?;
            }
            match self.keyboard.borrow_mut().line("? ") {
                Ok(Some(line)) => self.unread.extend(line.bytes().chain(*b"\n")),
                Ok(None) => {}
                // While a line is being edited, Ctrl-C is a key and raises no signal.
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    self.interrupt.store(true, Ordering::Relaxed)
                }
                Err(error) => return Err(error),
            }
        }
        self.unread.read(buffer)
    }
}

/// Standard output, which the program and the debugger share.
#[derive(Default)]
struct Screen {
    is_mid_line: Cell<bool>,
}

impl Screen {
    /// Prints the debugger's own words, on lines of their own.
    fn say(&self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.end_line()?;
        writeln!(io::stdout(), "{text}")
    }

    fn end_line(&self) -> io::Result<()> {
        if self.is_mid_line.take() { writeln!(io::stdout()) } else { Ok(()) }
    }
}

impl Write for &Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_mid_line.set(!bytes.ends_with(b"\n"));
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

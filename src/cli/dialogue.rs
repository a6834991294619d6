//! `pl0 tm`: the dialogue of the book's simulator. Course scripts depend on each byte of it.

use std::io::{self, Stdin, Write};

use pl0::message;
use pl0::{Language, Target, TypedLines};
use tiny_machine::{Engine, Event, Fault, Machine, PC, Program, Runner};

use super::terminal::{buffered, compile_for_any_target, note, report_on};
use super::{Failure, Outcome, Status, arguments};

const BOOK_WORDS: usize = 1024;

const HELP: &str = "\
A command is known by its first letter:
   s [n]       run n instructions, or one
   g           run until the machine stops
   r           show the registers
   i [b [n]]   show n instructions from location b
   d [b [n]]   show n data words from address b
   t           turn tracing on or off
   p           turn the count of instructions after g on or off
   c           reset the registers and the data
   h           show this list
   q           quit
";

pub(super) fn converse(arguments::Tm { source, memory, engine, max_steps }: &arguments::Tm) -> Outcome {
    // The book's simulator supplies the extension.
    let with_extension = source.file.with_extension("tm");
    let lacks_extension = source.file.extension().is_none() && !source.file.is_file() && with_extension.is_file();
    let path = if lacks_extension { &with_extension } else { &source.file };
    let mut options = source.compile.options();
    options.target = Target::Tm;
    options.language = options.language.or(Language::of_extension(path)).or(Some(Language::Tm));
    let compilation = compile_for_any_target(path, &options)?;
    report_on(source.messages, &compilation);
    if compilation.has_errors() {
        return Ok(Status::Errors);
    }
    let Some(program) = compilation.tm_code() else {
        let language = compilation.language();
        return Err(Failure::Usage(message!(
            "`pl0 tm` takes TM code or C-Minus, and this file is {language}",
            language
        )));
    };
    let words = memory.memory.unwrap_or(BOOK_WORDS);
    let machine = Machine::new(program, words);
    if machine.data().len() < words {
        return Err(Failure::Usage(message!("the system has no room for a data memory of {words} words", words)));
    }
    let mut dialogue = Dialogue {
        program,
        engine: engine.for_tm(),
        runner: Runner::new(machine, engine.for_tm()),
        keyboard: TypedLines::new(io::stdin(), compilation.source()),
        out: buffered(io::stdout()),
        steps_left: max_steps.unwrap_or(u64::MAX),
        next_location: 0,
        next_address: 0,
        traces: false,
        counts: false,
    };
    let status = dialogue.run()?;
    writeln!(dialogue.out, "Simulation done.")?;
    dialogue.out.flush()?;
    if let Some(reason) = dialogue.runner.fallback() {
        note(source.messages, compilation.source(), &message!("the native engine had to interpret: {reason}", reason));
    }
    if status == Status::Limit {
        note(source.messages, compilation.source(), &message!("stopped at the limit on steps (--max-steps)"));
    }
    Ok(status)
}

struct Dialogue<'a> {
    program: &'a Program,
    engine: Engine,
    runner: Runner<'a>,
    keyboard: TypedLines<'a, Stdin>,
    out: Box<dyn Write>,
    steps_left: u64,
    /// Where `i` and `d` go on from.
    next_location: i64,
    next_address: i64,
    traces: bool,
    counts: bool,
}

/// What came of some steps.
#[derive(PartialEq)]
enum Step {
    Done,
    Stopped(&'static str),
    Quit(Status),
}

impl Dialogue<'_> {
    fn run(&mut self) -> io::Result<Status> {
        writeln!(self.out, "TM  simulation (enter h for help)...")?;
        while let Some(line) = self.ask("Enter command: ")? {
            let line = line.trim();
            let Some(letter) = line.chars().next().filter(char::is_ascii_alphanumeric) else { continue };
            let operands = numbers(line.trim_start_matches(|character: char| character.is_ascii_alphanumeric()));
            if let Some(status) = self.obey(letter, operands.as_deref())? {
                return Ok(status);
            }
        }
        Ok(Status::Success)
    }

    fn ask(&mut self, prompt: &str) -> io::Result<Option<String>> {
        write!(self.out, "{prompt}")?;
        self.out.flush()?;
        self.keyboard.next_line()
    }

    /// `operands` is `None` if they are not all numbers. Gives a status if the dialogue is over.
    fn obey(&mut self, letter: char, operands: Option<&[i64]>) -> io::Result<Option<Status>> {
        match (letter, operands) {
            ('q', _) => return Ok(Some(Status::Success)),
            ('g', _) => return self.execute(None),
            ('s', Some([0, ..])) => {}
            ('s', Some(count)) => return self.execute(Some(count.first().map_or(1, |count| count.unsigned_abs()))),
            ('s', None) => writeln!(self.out, "Step count?")?,
            ('i', Some(range @ ([] | [_] | [_, _]))) => self.show_instructions(range)?,
            ('i', _) => writeln!(self.out, "Instruction locations?")?,
            ('d', Some(range @ ([] | [_] | [_, _]))) => self.show_data(range)?,
            ('d', _) => writeln!(self.out, "Data locations?")?,
            ('r', _) => self.show_registers()?,
            ('t', _) => writeln!(self.out, "Tracing now {}.", toggle(&mut self.traces))?,
            ('p', _) => writeln!(self.out, "Printing instruction count now {}.", toggle(&mut self.counts))?,
            ('c', _) => {
                let words = self.runner.machine().data().len();
                // The old memory is given back first, since there may not be room for two.
                self.runner = Runner::new(Machine::new(self.program, 1), Engine::Interpreter);
                self.runner = Runner::new(Machine::new(self.program, words), self.engine);
                self.next_location = 0;
                self.next_address = 0;
            }
            ('h', _) => write!(self.out, "{HELP}")?,
            _ => writeln!(self.out, "Command {letter} unknown.")?,
        }
        Ok(None)
    }

    /// Runs `limit` instructions, or without one until the machine stops.
    fn execute(&mut self, limit: Option<u64>) -> io::Result<Option<Status>> {
        let first = self.runner.machine().steps();
        let (mut count, mut last) = (0, Step::Done);
        while last == Step::Done && Some(count) != limit {
            last = self.advance(limit.map_or(u64::MAX, |limit| limit - count))?;
            count = self.runner.machine().steps() - first;
        }
        let verdict = match last {
            Step::Done => "OK",
            Step::Stopped(verdict) => verdict,
            Step::Quit(status) => return Ok(Some(status)),
        };
        if self.counts && limit.is_none() {
            writeln!(self.out, "Number of instructions executed = {count}")?;
        }
        writeln!(self.out, "{verdict}")?;
        Ok(None)
    }

    /// Runs up to `steps` instructions, and attends to the event that stops the machine sooner.
    fn advance(&mut self, steps: u64) -> io::Result<Step> {
        if self.steps_left == 0 {
            return Ok(Step::Quit(Status::Limit));
        }
        if self.traces {
            self.show_instruction(self.runner.machine().registers[usize::from(PC)].into())?;
        }
        let before = self.runner.machine().steps();
        let event = self.runner.run(if self.traces { 1 } else { steps.min(self.steps_left) });
        self.steps_left -= self.runner.machine().steps() - before;
        self.next_location = match event {
            Err(Fault::InstructionMemory(pc)) => pc.into(),
            _ => self.runner.machine().location() as i64,
        };
        match event {
            Ok(None) => {}
            Ok(Some(Event::Output(value))) => writeln!(self.out, "OUT instruction prints: {value}")?,
            Ok(Some(Event::Input(register))) => match self.ask_for_number()? {
                Some(value) => self.runner.registers_mut()[usize::from(register)] = value,
                None => return Ok(Step::Quit(Status::Success)),
            },
            Ok(Some(Event::Halt)) => {
                let halt = self.program.instructions()[self.runner.machine().location()];
                writeln!(self.out, "HALT: {}", halt.operands())?;
                return Ok(Step::Stopped("Halted"));
            }
            Err(Fault::InstructionMemory(_)) => return Ok(Step::Stopped("Instruction Memory Fault")),
            Err(Fault::DataMemory(_)) => return Ok(Step::Stopped("Data Memory Fault")),
            Err(Fault::DivisionByZero) => return Ok(Step::Stopped("Division by 0")),
        }
        Ok(Step::Done)
    }

    fn ask_for_number(&mut self) -> io::Result<Option<i32>> {
        while let Some(line) = self.ask("Enter value for IN instruction: ")? {
            match line.split_whitespace().next().map(str::parse) {
                Some(Ok(value)) => return Ok(Some(value)),
                _ => writeln!(self.out, "Illegal value")?,
            }
        }
        Ok(None)
    }

    fn show_registers(&mut self) -> io::Result<()> {
        for (number, value) in self.runner.machine().registers.iter().enumerate() {
            write!(self.out, "{number}: {value:4}    {}", if number % 4 == 3 { "\n" } else { "" })?;
        }
        Ok(())
    }

    fn show_instructions(&mut self, operands: &[i64]) -> io::Result<()> {
        for location in take_range(&mut self.next_location, operands, self.program.instructions().len()) {
            self.show_instruction(location)?;
        }
        Ok(())
    }

    fn show_data(&mut self, operands: &[i64]) -> io::Result<()> {
        let data = self.runner.machine().data();
        for address in take_range(&mut self.next_address, operands, data.len()) {
            writeln!(self.out, "{address:5}: {:5}", data[address as usize])?;
        }
        Ok(())
    }

    /// Outside the memory the book's simulator prints the location alone, with no line end.
    fn show_instruction(&mut self, location: i64) -> io::Result<()> {
        write!(self.out, "{location:5}: ")?;
        let Some(&tiny_machine::Instruction { opcode, r, s, t, d }) =
            self.program.instructions().get(location as usize)
        else {
            return Ok(());
        };
        let operands = if opcode.takes_registers() { format!("{s},{t}") } else { format!("{d:3}({s})") };
        writeln!(self.out, "{:>6}{r:3},{operands}", opcode.name())
    }
}

fn toggle(setting: &mut bool) -> &'static str {
    *setting = !*setting;
    if *setting { "on" } else { "off" }
}

fn numbers(text: &str) -> Option<Vec<i64>> {
    text.split_whitespace().map(|word| word.parse::<i32>().ok().map(i64::from)).collect()
}

/// The part of a memory that `[b [n]]` asks for. Moves `next` past it.
fn take_range(next: &mut i64, operands: &[i64], size: usize) -> std::ops::Range<i64> {
    let (first, count) = (*operands.first().unwrap_or(next), *operands.get(1).unwrap_or(&1));
    *next = if first < 0 { first } else { (first + count).min(size as i64).max(first) };
    first..*next
}

//! The requests about one program.

use std::error::Error;
use std::io::Write;

use pl0::flags::TestFlags;
use pl0::views::report::Replay;
use pl0::{Compilation, Config, Ending, Locale, Options, RunOptions, Streams, message};
use serde::Deserialize;
use serde_json::json;

use crate::marks::Marks;
use crate::{Answer, parse_flags};

/// The flags may come from someone else's link, so they can lower these limits but not raise them.
const MAX_OUTPUT: u64 = 1 << 20;
const MAX_TM_WORDS: usize = 1 << 24;

#[derive(Deserialize)]
pub struct Program {
    name: String,
    pub text: String,
    pub input: String,
    /// As in a test's `.args` file.
    flags: Vec<String>,
}

/// The text of a file in any encoding.
pub fn decode(name: &str, bytes: &[u8], locale: Locale) -> Answer {
    let compilation = pl0::compile(name, bytes, &Options::default());
    if compilation.is_refused() {
        return Err(compilation.diagnostics()[0].in_locale(locale).message.into());
    }
    Ok(json!(compilation.source().saved_text()).to_string())
}

impl Program {
    pub fn settings(&self, locale: Locale) -> Result<(Options, RunOptions), Box<dyn Error>> {
        let flags: TestFlags = parse_flags(&self.flags)?;
        if flags.run.machine.input.is_some() {
            return Err(locale.say(&message!("a page cannot read files; type the input in its box")).into());
        }
        let (mut options, mut run) = (flags.compile.options(), flags.run.options());
        // The page has decoded the text already.
        options.encoding = Some("utf-8".parse()?);
        options.all_advice = true;
        run.max_output = Some(run.max_output.unwrap_or(MAX_OUTPUT).min(MAX_OUTPUT));
        run.machine.stack_cells = run.machine.stack_cells.min(Config::default().stack_cells);
        run.tm_words = run.tm_words.min(MAX_TM_WORDS);
        Ok((options, run))
    }

    pub fn compile(&self, options: &Options) -> Compilation {
        pl0::compile(&self.name, self.text.as_bytes(), options)
    }

    fn prepare(&self, locale: Locale) -> Result<(Compilation, RunOptions), Box<dyn Error>> {
        let (options, run) = self.settings(locale)?;
        let compilation = self.compile(&options);
        compilation.check_settings(&run).map_err(|problem| locale.say(&problem))?;
        Ok((compilation, run))
    }

    /// What the editor shows as one types.
    pub fn check(&self, locale: Locale) -> Answer {
        let (compilation, _) = self.prepare(locale)?;
        let marks = Marks::new(compilation.source());
        let answer = json!({
            "language": compilation.language().to_string(),
            "colours": marks.colours(&compilation),
            "problems": marks.problems(compilation.diagnostics(), locale),
            "notes": compilation.notes().iter().map(|note| locale.say(note)).collect::<Vec<String>>(),
        });
        Ok(answer.to_string())
    }

    pub fn run(&self, locale: Locale, output: &mut dyn Write) -> Answer {
        let (compilation, options) = self.prepare(locale)?;
        let run = compilation.run(&options, Streams::new(&mut self.input.as_bytes(), output))?;
        let ending = match run.ending {
            Ending::Finished => "finished",
            Ending::NotCompiled => "not compiled",
            _ => "stopped",
        };
        let problems = Marks::new(compilation.source()).problems(run.diagnostic.as_slice(), locale);
        Ok(json!({ "ending": ending, "problems": problems, "can_print": compilation.can_print() }).to_string())
    }

    pub fn replay(&self, locale: Locale) -> Answer {
        let (compilation, options) = self.prepare(locale)?;
        let replay = Replay::record(&compilation, &options, &mut self.input.as_bytes(), locale)?;
        Ok(serde_json::to_string(&replay)?)
    }
}

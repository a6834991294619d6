//! Compiles any bytes, renders the messages, and runs the result a little way.
//!
//! `PL0_FUZZ` is the file's extension, which picks the front end or the loader. `txt` tries detection.
#![no_main]

use std::sync::LazyLock;

use pl0::{MessageFormat, Options, RunOptions, Streams, Target};

static NAME: LazyLock<String> = LazyLock::new(|| format!("fuzz.{}", std::env::var("PL0_FUZZ").unwrap_or_default()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.strict = bytes.len().is_multiple_of(5);
    options.target = if bytes.len().is_multiple_of(3) { Target::Tm } else { Target::Pcode };
    let compilation = pl0::compile(&NAME, bytes, &options);
    assert_eq!(compilation.has_errors(), compilation.diagnostics().iter().any(|found| found.is_error()));
    assert_eq!(compilation.has_errors(), compilation.listing().is_none());

    let mut limits = RunOptions::default();
    (limits.machine.max_steps, limits.machine.stack_cells, limits.tm_words) = (Some(2000), 1000, 1000);
    let run = compilation.run(&limits, Streams::new(&mut "1 -2 3".as_bytes(), &mut Vec::new())).unwrap();
    for diagnostic in compilation.diagnostics().iter().chain(&run.diagnostic) {
        for format in [MessageFormat::Human, MessageFormat::Json] {
            assert!(diagnostic.render(compilation.source(), format, false).ends_with('\n'));
        }
    }
});

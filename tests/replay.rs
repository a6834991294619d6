//! What a replay is told about a translation. The pages that show it are tested in `web/test/`.

use std::collections::BTreeMap;

use pl0::views::parse::{self, Effect, Purpose};
use pl0::{Options, compile};

/// The last purpose of each instruction that was ever open, in the order of the code.
fn purposes(name: &str, source: &str) -> Vec<Purpose> {
    let compilation = compile(name, source.as_bytes(), &Options::default());
    assert!(!compilation.has_errors(), "{source}");
    let mut found = BTreeMap::new();
    for step in parse::view(&compilation).with_later_passes().with_purposes().first_steps(usize::MAX) {
        for effect in step.effects {
            if let Effect::Purpose { addresses, purpose, .. } = effect {
                found.extend(addresses.into_iter().map(|address| (address, purpose)));
            }
        }
    }
    found.into_values().collect()
}

#[test]
fn each_chain_has_its_purpose() {
    use Purpose::*;
    assert_eq!(purposes("a.pl0", "var a; if a < 1 then a := 1 else a := 2."), [Body, Size, False, Next]);
    let in_loop = "var a; { while (a || a) { if (a) break; continue; goto out; } out: a := 1; }.";
    assert_eq!(purposes("a.pl0x", in_loop), [Size, False, True, False, False, Break, Continue, Goto]);
    // `!` makes the false chain of `a && a` the true one.
    assert_eq!(purposes("a.pl0x", "var a; if (!(a && a)) a := 1;."), [Size, True, True, False]);
    assert_eq!(purposes("a.cm", "void main(void) { while (1) ; }"), [Size, Call, Size, False]);
}

#[test]
fn a_syntax_error_names_the_column_of_its_empty_cell() {
    for (source, column) in [("write(1 <> 2).", Some("\"#\"")), ("write(1", Some("$")), ("write(1 @", None)] {
        let mut options = Options::default();
        options.language = Some(pl0::Language::Pl0);
        let compilation = compile("a.pl0", source.as_bytes(), &options);
        let last = parse::view(&compilation).first_steps(usize::MAX).pop().unwrap();
        assert_eq!((last.action, last.refused), (parse::Action::Error, column), "{source}");
    }
}

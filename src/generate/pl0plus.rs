//! PL/0+ has several ways to write an array or a `for`. A name's first letter chooses one, so that all get used.

use super::tree::Expression;

#[derive(Clone, Copy)]
enum Style {
    /// `m[4][4]`
    FromZero,
    /// `m(1:4, 1:4)`
    FromOne,
    /// `m: array [-2..1, -2..1] of integer`
    Pascal,
}

fn style_of(name: &str) -> Style {
    let letter = name.bytes().next().unwrap_or_default();
    [Style::FromZero, Style::FromOne, Style::Pascal][usize::from(letter) % 3]
}

pub(super) fn declarator(name: &str, lengths: &[u32]) -> String {
    let each = |write: fn(i64) -> String| lengths.iter().map(|&length| write(length.into())).collect::<Vec<String>>();
    match style_of(name) {
        Style::Pascal if lengths.is_empty() => format!("{name}: integer"),
        _ if lengths.is_empty() => name.to_owned(),
        Style::FromZero => format!("{name}{}", each(|length| format!("[{length}]")).concat()),
        Style::FromOne => format!("{name}({})", each(|length| format!("1:{length}")).join(", ")),
        Style::Pascal => {
            format!("{name}: array [{}] of integer", each(|length| format!("-2..{}", length - 3)).join(", "))
        }
    }
}

/// The tree's subscripts count from 0, so each is moved to suit the array's bounds.
pub(super) fn element(mut place: &Expression, write_sum: impl Fn(&Expression) -> String) -> String {
    let mut subscripts = Vec::new();
    while let Expression::Element(array, index) = place {
        subscripts.insert(0, write_sum(index));
        place = array;
    }
    let name = write_sum(place);
    match style_of(&name) {
        Style::FromZero => format!("{name}[{}]", subscripts.join("][")),
        Style::FromOne => format!("{name}({} + 1)", subscripts.join(" + 1, ")),
        Style::Pascal => format!("{name}[{} - 2]", subscripts.join(" - 2, ")),
    }
}

/// What stands between `:=` and `do`.
pub(super) fn range(counter: &str, first: i32, last: i32) -> String {
    let (word, step) = if last < first { ("downto", -1) } else { ("to", 1) };
    match style_of(counter) {
        Style::FromZero => format!("{first} to {last} step {step}"),
        // The sign of this step is not known until the program runs.
        Style::FromOne => format!("{first} to {last} step 0 + {step}"),
        Style::Pascal => format!("{first} {word} {last}"),
    }
}

//! Tells the code from the headings, echoed source, tables and output that a compiler prints around it.
//!
//! To skip an instruction would change the program without a word. So any line that is shaped like one is kept, and
//! text in the middle of the code is skipped only where addresses show that nothing is missing.

use std::collections::BTreeMap;

use super::InstructionSet;
use super::line::{self, Fields, Line};

pub(super) struct Selection<'t> {
    /// The lines that must be instructions.
    pub lines: Vec<Line<'t>>,
    pub skipped_lines: usize,
    pub is_repeated: bool,
}

pub(super) fn code<'t>(text: &'t str, set: &InstructionSet) -> Selection<'t> {
    let mut lines: Vec<Line<'t>> = line::split(text).map(|(start, text)| Line::with_mnemonic(start, text)).collect();
    let mut is_code: Vec<bool> = lines.iter().map(|line| is_known(line, set)).collect();
    let is_bare = !is_code.contains(&true);
    if is_bare {
        for (index, (start, text)) in line::split(text).enumerate() {
            if let Some(line) = Line::with_opcode(start, text) {
                lines[index] = line;
                is_code[index] = true;
            }
        }
    }
    if let Some(first @ 1..) = is_code.iter().position(|&is_code| is_code)
        && let Some(line) = after_prompt(text, &lines[first - 1], &lines[first], is_bare, set)
    {
        lines[first - 1] = line;
        is_code[first - 1] = true;
    }
    let all_have_addresses = lines.iter().zip(&is_code).all(|(line, &is_code)| !is_code || line.address.is_some());
    is_code = with_unknown_instructions(&lines, &is_code, all_have_addresses);

    let (first, last) = (is_code.iter().position(|&is_code| is_code), is_code.iter().rposition(|&is_code| is_code));
    match first.zip(last) {
        Some(_) if all_have_addresses => {}
        Some((first, last)) => is_code[first..=last].fill(true),
        // There is no code at all, and the errors will say what is wrong with each line.
        None => is_code.fill(true),
    }

    let total = lines.len();
    let mut verdicts = is_code.into_iter();
    lines.retain(|_| verdicts.next() == Some(true));
    let mut last_copy = start_of_last_copy(&lines);
    if is_trace(&lines[last_copy..], &lines[..last_copy]) {
        lines.truncate(last_copy);
        last_copy = start_of_last_copy(&lines);
    }
    let skipped_lines = total - lines.len();
    lines.drain(..last_copy);
    Selection { lines, skipped_lines, is_repeated: last_copy > 0 }
}

fn is_known(line: &Line<'_>, set: &InstructionSet) -> bool {
    line.fields != Fields::Text && set.meaning(line.word).is_some()
}

/// A prompt ends no line, so in a compiler's output the first instruction may follow one: `List the code? 0 JMP 0 8`.
fn after_prompt<'t>(
    text: &'t str,
    line: &Line<'t>,
    next: &Line<'t>,
    is_bare: bool,
    set: &InstructionSet,
) -> Option<Line<'t>> {
    let whole = &text[line.span.start as usize..line.span.end as usize];
    // The instruction itself may have a few of these marks.
    for (offset, mark) in whole.rmatch_indices(['?', ':', ')', ']', '>', '？', '：']).take(4) {
        let rest = whole[offset + mark.len()..].trim_start();
        let start = line.span.end as usize - rest.len();
        let found = if is_bare { Line::with_opcode(start, rest) } else { Some(Line::with_mnemonic(start, rest)) };
        if let Some(found) = found
            && matches!(found.fields, Fields::Two(..))
            && is_known(&found, set)
            && found.address.map(|address| address.saturating_add(1)) == next.address
        {
            return Some(found);
        }
    }
    None
}

/// Adds the lines such as `2 LTI 0 8`, so that they get an error.
fn with_unknown_instructions(lines: &[Line<'_>], is_known: &[bool], all_have_addresses: bool) -> Vec<bool> {
    let mut is_code = is_known.to_vec();
    for (index, line) in lines.iter().enumerate() {
        let has_word = line.word.starts_with(|first: char| first.is_ascii_alphabetic());
        if has_word && matches!(line.fields, Fields::Two(..)) && !line.is_like_call {
            // `x 0 3` and `2 var 0 4` are more likely rows of a symbol table, unless they touch the code.
            let is_kind = ["var", "proc"].iter().any(|kind| kind.eq_ignore_ascii_case(line.word));
            let is_like_row =
                !(2..=4).contains(&line.word.len()) || is_kind || all_have_addresses && line.address.is_none();
            let neighbours = [index.wrapping_sub(1), index + 1].map(|other| is_known.get(other).copied());
            // A table can end just where the code starts. The code's addresses then set the two apart.
            let is_in_table = all_have_addresses && line.address.is_none() && neighbours.contains(&Some(false));
            is_code[index] |= !is_like_row || neighbours.contains(&Some(true)) && !is_in_table;
        }
    }
    is_code
}

/// Where the addresses last start again, or 0 if they never do. The new copy may begin lower than the first, because
/// a compiler that lists each block as it ends leaves out the leading jumps, and may then list everything.
fn start_of_last_copy(lines: &[Line<'_>]) -> usize {
    let [Line { address: Some(first), .. }, Line { address: Some(second), .. }, ..] = lines else { return 0 };
    let starts_again = |&index: &usize| match (lines[index - 1].address, lines[index].address) {
        (Some(before), Some(address)) => address <= *first && address < before,
        _ => false,
    };
    let Some(start) = (2..lines.len()).rfind(starts_again) else { return 0 };
    // Otherwise the lines are merely out of order, or one address is wrong.
    let repeats = |address: &usize| lines[start..].iter().any(|line| line.address == Some(*address));
    if repeats(first) && repeats(second) { start } else { 0 }
}

/// A run's trace starts from the first address too. But it only repeats instructions of the code, in another order.
fn is_trace(later: &[Line<'_>], code: &[Line<'_>]) -> bool {
    let by_address: BTreeMap<_, _> = code.iter().map(|line| (line.address, line)).collect();
    let is_in_code = |line: &Line<'_>| {
        by_address
            .get(&line.address)
            .is_some_and(|own| own.word.eq_ignore_ascii_case(line.word) && own.fields == line.fields)
    };
    let is_whole_copy = later.iter().map(|line| line.address).eq(by_address.keys().copied());
    !code.is_empty() && later.iter().all(is_in_code) && !is_whole_copy
}

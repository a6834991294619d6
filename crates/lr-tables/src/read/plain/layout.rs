//! Sorts the lines of a file into headings, rules, the rest of rules, and directives.

use std::ops::Range;

use pl0_message::message;

use super::heads::{self, ARROWS, Head, is_unmistakable};
use crate::read::word::{Form, Word};
use crate::remark::{Remark, quote};

/// With `:` or `=` for an arrow, these would otherwise start a rule.
const HEADINGS: &str = "terminal terminals nonterminal nonterminals non-terminals productions vn vt \
    文法 终结符 非终结符 终结符号 非终结符号 产生式 开始符号";

pub(super) struct Layout {
    pub arrow: &'static str,
    pub rules: Vec<RuleText>,
    /// A word such as `%left`, and the rest of its line.
    pub directives: Vec<(Word, Range<usize>)>,
    /// From a heading `G[S]:`.
    pub start: Option<Word>,
}

pub(super) struct RuleText {
    pub left: Word,
    /// The right side, line by line. There is at least one piece.
    pub pieces: Vec<Piece>,
    indent: usize,
}

pub(super) struct Piece {
    pub span: Range<usize>,
    /// Its line starts with an arrow, which stands for a bar.
    pub is_new_alternative: bool,
}

struct Line {
    /// Without the blanks around it.
    span: Range<usize>,
    indent: usize,
    head: Option<Head>,
}

pub(super) fn find(text: &str, remarks: &mut Vec<Remark>) -> Result<Layout, Remark> {
    let lines = lines(text);
    let Some(arrow) = usual_arrow(&lines) else {
        return Err(no_rule(text, &lines));
    };
    let mut layout = Layout { arrow, rules: Vec::new(), directives: Vec::new(), start: None };
    let mut headings = Vec::new();
    for line in &lines {
        let content = &text[line.span.clone()];
        if content == "%%" || layout.already_has(line) {
            continue;
        }
        if is_directive(content) {
            let end = line.span.start + content.find(char::is_whitespace).unwrap_or(content.len());
            let directive = Word::new(&text[line.span.start..end], Form::Bare, line.span.start..end);
            layout.directives.push((directive, end..line.span.end));
        } else if let Some(head) = line.head.as_ref().filter(|head| layout.is_rule(text, head, line)) {
            layout.start_rule(text, head, line);
        } else if layout.rules.is_empty() {
            layout.skip_heading(text, line)?;
            headings.push(line.span.clone());
        } else {
            layout.continue_rule(text, line)?;
        }
    }
    layout.judge_headings(text, &headings, remarks)?;
    Ok(layout)
}

/// `%prec` and `%empty` belong to a rule.
fn is_directive(line: &str) -> bool {
    let is_in_rule = line.starts_with("%prec ") || line.starts_with("%empty");
    line.strip_prefix('%').is_some_and(|word| word.starts_with(char::is_alphabetic)) && !is_in_rule
}

fn no_rule(text: &str, lines: &[Line]) -> Remark {
    for line in lines {
        if let Some(arrow) = ["->", "→", "::="].into_iter().find(|arrow| text[line.span.clone()].contains(arrow)) {
            return bad_left_side(line, arrow);
        }
    }
    let span = lines.first().map_or(0..0, |line| line.span.clone());
    Remark::malformed(&span, message!("there is no rule in this file; a rule looks like `S -> a S | b`"))
}

fn bad_left_side(line: &Line, arrow: &str) -> Remark {
    let message = message!("a rule must have exactly one name before its `{arrow}`, such as `S` or `<a name>`", arrow);
    Remark::malformed(&line.span, message)
}

fn lines(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut offset = 0;
    for line in text.split('\n') {
        let blanks = &line[..line.len() - line.trim_start().len()];
        if blanks.len() < line.len() {
            let span = offset + blanks.len()..offset + line.trim_end().len();
            let indent = blanks.chars().map(|blank| if blank == '\t' { 8 } else { 1 }).sum();
            lines.push(Line { span, indent, head: heads::head_of_line(text, offset) });
        }
        offset += line.len() + 1;
    }
    lines
}

/// The arrow that starts most lines, or the earliest of those that tie. A `->` outweighs several `:`.
fn usual_arrow(lines: &[Line]) -> Option<&'static str> {
    let arrows: Vec<&str> = lines.iter().filter_map(|line| Some(line.head.as_ref()?.arrow)).collect();
    let score = |arrow: &&str| {
        let count = arrows.iter().filter(|&other| other == arrow).count();
        let first = arrows.iter().position(|other| other == arrow);
        (if is_unmistakable(arrow) { count * 5 } else { count }, std::cmp::Reverse(first))
    };
    ARROWS.into_iter().filter(|arrow| arrows.contains(arrow)).max_by_key(score)
}

/// `grammar : rules` may well be a rule, but `Grammar:` and `Terminals: a b` are not.
fn is_heading(head: &Head, line: &str) -> bool {
    let name = head.name.text.to_lowercase();
    HEADINGS.split(' ').any(|heading| heading == name) || name == "grammar" && line.ends_with(head.arrow)
}

impl Layout {
    /// When a name has a line to itself, the rule has taken the arrow's line already.
    fn already_has(&self, line: &Line) -> bool {
        self.rules.last().is_some_and(|rule| rule.pieces[0].span.end >= line.span.end)
    }

    fn is_rule(&self, text: &str, head: &Head, line: &Line) -> bool {
        if head.arrow != self.arrow || is_unmistakable(self.arrow) {
            return head.arrow == self.arrow;
        }
        match self.rules.last() {
            None => !is_heading(head, &text[line.span.clone()]),
            // After `assignment =` or a bar, an indented `name = value` is the right side.
            Some(rule) => line.indent <= rule.indent || !rule.is_unfinished(text),
        }
    }

    fn start_rule(&mut self, text: &str, head: &Head, line: &Line) {
        if self.rules.is_empty() && self.start.is_none() {
            self.start = heads::start_in_heading(&text[line.span.start..head.name.span.start], line.span.start);
        }
        let right = text[head.end..].split('\n').next().unwrap_or_default().trim_end();
        let piece = Piece { span: head.end..head.end + right.len(), is_new_alternative: false };
        self.rules.push(RuleText { left: head.name.clone(), pieces: vec![piece], indent: line.indent });
    }

    /// Whatever stands before the first rule is a heading, unless it is a rule that has gone wrong.
    fn skip_heading(&mut self, text: &str, line: &Line) -> Result<(), Remark> {
        let content = &text[line.span.clone()];
        let has_other_arrow = line.head.as_ref().is_some_and(|head| is_unmistakable(head.arrow));
        let has_arrow = is_unmistakable(self.arrow) && content.contains(self.arrow);
        // A list of terminals may have `->` among its many words.
        let words_before_arrow = content.split(self.arrow).next().unwrap_or_default().split_whitespace().count();
        if has_other_arrow || has_arrow && words_before_arrow <= 3 && !content.starts_with('#') {
            return Err(self.stray(text, line));
        }
        self.start = self.start.take().or_else(|| heads::start_in_heading(content, line.span.start));
        Ok(())
    }

    fn continue_rule(&mut self, text: &str, line: &Line) -> Result<(), Remark> {
        let content = &text[line.span.clone()];
        let unnumbered = heads::after_number(text, line.span.start).min(line.span.end);
        let rest = &text[unnumbered..line.span.end];
        let rule = &self.rules[self.rules.len() - 1];
        let is_faulty_rule = line.head.as_ref().is_some_and(|head| is_unmistakable(head.arrow));
        let is_indented = line.indent > rule.indent;

        // In an indented `1 | 2`, the 1 is a terminal, unless the rules are numbered.
        let is_numbered = text[..rule.left.span.start].trim_end_matches([' ', '\t']).ends_with(|it| it != '\n');
        let may_skip_number = is_numbered || unnumbered == line.span.start;
        let (start, is_new_alternative) = if may_skip_number && rest.starts_with('|') {
            (unnumbered, false)
        } else if may_skip_number && rest.starts_with(self.arrow) && is_unmistakable(self.arrow) {
            (unnumbered + self.arrow.len(), true)
        } else if !is_faulty_rule && (is_indented || content == ";" || content == "." || rule.ends_with_bar(text)) {
            (line.span.start, false)
        } else {
            return Err(self.stray(text, line));
        };
        let last = self.rules.len() - 1;
        self.rules[last].pieces.push(Piece { span: start..line.span.end, is_new_alternative });
        Ok(())
    }

    fn stray(&self, text: &str, line: &Line) -> Remark {
        let (content, arrow) = (&text[line.span.clone()], self.arrow);
        let message = match &line.head {
            Some(Head { arrow: other, .. }) => {
                message!("this rule has `{other}` for its arrow, but the file's arrow is `{arrow}`", other, arrow)
            }
            None if content.contains(arrow) => return bad_left_side(line, arrow),
            None => message!(
                "{line} is not a rule, as it has no `{arrow}`; indent it to continue a rule, or put `//` before it",
                line = quote(content),
                arrow
            ),
        };
        Remark::malformed(&line.span, message)
    }

    fn judge_headings(&self, text: &str, headings: &[Range<usize>], remarks: &mut Vec<Remark>) -> Result<(), Remark> {
        let Some(first) = headings.first() else { return Ok(()) };
        // Any program or letter may end with a line that has a `=` or a `:` in it.
        let is_mostly_headings = headings.len() > self.rules.len() && !text.contains('|');
        if self.rules.is_empty() || !is_unmistakable(self.arrow) && is_mostly_headings {
            return Err(Remark::malformed(first, message!("this is not a grammar; a rule looks like `S -> a S | b`")));
        }
        let line = quote(&text[first.clone()]);
        let message = match headings.len() {
            1 => message!("{line} stands before the first rule, and is skipped", line),
            count => message!("{count} lines from {line} on stand before the first rule, and are skipped", count, line),
        };
        remarks.push(Remark::note(first, message));
        Ok(())
    }
}

impl RuleText {
    pub fn last_piece<'t>(&self, text: &'t str) -> &'t str {
        &text[self.pieces[self.pieces.len() - 1].span.clone()]
    }

    fn ends_with_bar(&self, text: &str) -> bool {
        self.last_piece(text).ends_with('|')
    }

    fn is_unfinished(&self, text: &str) -> bool {
        self.ends_with_bar(text) || self.last_piece(text).is_empty()
    }
}

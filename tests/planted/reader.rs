//! The tokens of a source, for both of the compilers here, and the fault that is planted in them.

/// The error is the line on which the program was refused.
pub type Parsed<T = ()> = Result<T, usize>;

pub struct Reader {
    tokens: Vec<(String, usize)>,
    position: usize,
    keywords: &'static [&'static str],
    fault: String,
}

impl Reader {
    pub fn new(source: &str, keywords: &'static [&'static str], fault: &str) -> Reader {
        let mut tokens = Vec::new();
        for (mut rest, line) in source.lines().map(str::trim).zip(1..) {
            while let Some(first) = rest.chars().next() {
                let length = match first {
                    '0'..='9' => rest.find(|next: char| !next.is_ascii_digit()).unwrap_or(rest.len()),
                    'a'..='z' => rest.find(|next: char| !next.is_ascii_alphanumeric()).unwrap_or(rest.len()),
                    ':' | '<' | '>' | '=' | '!' if rest[1..].starts_with('=') => 2,
                    _ => first.len_utf8(),
                };
                if !(first == '@' && fault == "skips-stray-characters") {
                    let kept =
                        if fault == "names-cut-short" && !keywords.contains(&&rest[..length]) { 8 } else { length };
                    tokens.push((rest[..length.min(kept)].to_owned(), line));
                }
                rest = rest[length..].trim_start();
            }
        }
        Reader { tokens, position: 0, keywords, fault: fault.to_owned() }
    }

    /// Whether this is the fault that is planted.
    pub fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }

    /// The next token, which is empty at the end.
    pub fn peek(&self) -> &str {
        self.tokens.get(self.position).map_or("", |(token, _)| token)
    }

    pub fn line(&self) -> usize {
        self.tokens.get(self.position).or(self.tokens.last()).map_or(1, |&(_, line)| line)
    }

    pub fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.position += usize::from(is_next);
        is_next
    }

    pub fn take_any(&mut self, tokens: &[&'static str]) -> Option<&'static str> {
        tokens.iter().copied().find(|token| self.take(token))
    }

    pub fn expect(&mut self, token: &str) -> Parsed {
        if self.take(token) { Ok(()) } else { Err(self.line()) }
    }

    /// Refuses the program unless a rule is kept, or the planted fault is to skip this check.
    pub fn check(&self, is_kept: bool, fault: &str) -> Parsed {
        if is_kept || self.has(fault) { Ok(()) } else { Err(self.line()) }
    }

    pub fn is_at_name(&self) -> bool {
        self.peek().starts_with(char::is_alphabetic) && !self.keywords.contains(&self.peek())
    }

    pub fn name(&mut self) -> Parsed<String> {
        let name = self.is_at_name().then(|| self.peek().to_owned()).ok_or(self.line())?;
        self.position += 1;
        Ok(name)
    }

    pub fn number(&mut self) -> Parsed<i32> {
        let number = self.peek().parse().map_err(|_| self.line())?;
        self.position += 1;
        Ok(number)
    }
}

//! Quoted terminals and angle names. Each function looks at the start of a text, and gives a content and a length.

/// A quote or a bracket that is not closed within this many characters opens nothing.
const MAX_LENGTH: usize = 100;

const SINGLE_QUOTES: [char; 4] = ['\'', '‘', '’', '`'];
const DOUBLE_QUOTES: [char; 3] = ['"', '“', '”'];

/// A word processor turns the `'` of `E'` into `’`.
pub(super) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '‘' | '′' | '`')
}

/// A name with every kind of prime as `'`.
pub(super) fn with_plain_primes(name: &str) -> String {
    name.replace(is_prime, "'")
}

/// `'+'`, `"if"`, `“if”`, `'\''` or `'''`.
pub(super) fn quoted(text: &str) -> Option<(String, usize)> {
    let opener = text.chars().next()?;
    let quotes = [&SINGLE_QUOTES[..], &DOUBLE_QUOTES].into_iter().find(|quotes| quotes.contains(&opener))?;
    let ahead: Vec<(usize, char)> =
        text.char_indices().skip(1).take(MAX_LENGTH).take_while(|&(_, it)| it != '\n').collect();
    let is_quote = |index: usize| ahead.get(index).is_some_and(|(_, it)| quotes.contains(it));
    let end_of = |index: usize| ahead[index].0 + ahead[index].1.len_utf8();

    // One character between two quotes is itself, even if it is a quote. `'\''` is the exception.
    let is_escaped_quote = is_quote(1) && is_quote(2) && ahead[0].1 == '\\';
    if is_escaped_quote {
        return Some((ahead[1].1.to_string(), end_of(2)));
    }
    if is_quote(1) {
        return Some((visible(&ahead[0].1.to_string()), end_of(1)));
    }
    let closer = (0..ahead.len()).find(|&index| is_quote(index))?;
    let content = &text[opener.len_utf8()..ahead[closer].0];
    // In `string -> " text "` the quotes are terminals.
    if content.starts_with(char::is_whitespace) || content.ends_with(char::is_whitespace) {
        return None;
    }
    Some((if content == r"\\" { r"\".to_owned() } else { visible(content) }, end_of(closer)))
}

fn visible(content: &str) -> String {
    if content == " " { "␣".to_owned() } else { content.replace('\t', r"\t") }
}

/// `<name>`, whose content is given with single spaces. It may be anything, so the caller has to judge it.
pub(super) fn angled(text: &str) -> Option<(String, usize)> {
    let inside = text.strip_prefix(['<', '⟨', '〈', '\u{2329}', '《', '‹'])?;
    let is_bracket = |it: char| matches!(it, '>' | '⟩' | '〉' | '\u{232A}' | '》' | '›' | '<' | '\n');
    let (end, closer) = inside.char_indices().take(MAX_LENGTH).find(|&(_, it)| is_bracket(it))?;
    let words: Vec<&str> = inside[..end].split_whitespace().collect();
    if matches!(closer, '<' | '\n') || words.is_empty() {
        return None;
    }
    let length = text.len() - inside.len() + end + closer.len_utf8();
    let primes = text[length..].chars().take_while(|&it| is_prime(it));
    // `<E>'` is another name than `<E>`, but `<E>'+'` is a name and a terminal.
    let primes: String = primes.take(if quoted(&text[length..]).is_some_and(is_plausible) { 0 } else { 3 }).collect();
    Some((with_plain_primes(&(words.join(" ") + &primes)), length + primes.len()))
}

/// Whether what seems to be quoted right after a name really is, and is not the stretch between two primes.
pub(super) fn is_plausible((content, _): (String, usize)) -> bool {
    let has_name = content.contains(char::is_alphanumeric);
    let is_word = content.chars().all(char::is_alphanumeric);
    !content.is_empty() && content != "␣" && content != "'" && (is_word || !has_name) && !content.contains(' ')
}

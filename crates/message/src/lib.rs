//! A message is a whole sentence with named holes. It is written in English, where it is reported, and that English is
//! also the key to its translations:
//!
//! ```
//! use pl0_message::message;
//!
//! let message = message!("{name} is not declared", name = "`x`");
//! assert_eq!(message.english(), "`x` is not declared");
//! assert_eq!(message.translated(&|_| Some("未声明 {name}")), "未声明 `x`");
//! ```

use std::fmt::Display;

/// Makes a [`Message`], as `format!` makes a string. Each hole must be listed, as `name = value` or just `name`.
///
/// A hole takes anything that can be displayed, or another message, which is then translated too.
#[macro_export]
macro_rules! message {
    ($sentence:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        // The compiler checks that the holes and the names match. With `concat!`, no variable can stand in for a name.
        let _ = format_args!(concat!($sentence) $(, $name = "")*);
        $crate::Message::new($sentence, vec![$((stringify!($name), $crate::message!(@fill $name $($value)?))),*])
    }};
    (@fill $name:ident) => { $crate::Filling::from($name) };
    (@fill $name:ident $value:expr) => { $crate::Filling::from($value) };
}

/// A sentence, and what goes in its holes. It cannot be displayed, so that it is never made English by accident.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    sentence: &'static str,
    holes: Vec<(&'static str, Filling)>,
}

/// What goes in a hole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Filling {
    Text(String),
    Phrase(Message),
}

impl<T: Display> From<T> for Filling {
    fn from(value: T) -> Filling {
        Filling::Text(value.to_string())
    }
}

impl From<Message> for Filling {
    fn from(phrase: Message) -> Filling {
        Filling::Phrase(phrase)
    }
}

impl Message {
    #[doc(hidden)]
    pub fn new(sentence: &'static str, holes: Vec<(&'static str, Filling)>) -> Message {
        Message { sentence, holes }
    }

    /// Text that is the same in every language, such as a piece of a program.
    pub fn verbatim(text: impl Display) -> Message {
        Message::new("{text}", vec![("text", text.into())])
    }

    /// The message as it was written.
    pub fn english(&self) -> String {
        self.translated(&|_| None)
    }

    /// `look_up` gives the translation of an English sentence, with the same holes. Without one, the English stays.
    pub fn translated<'t>(&self, look_up: &dyn Fn(&str) -> Option<&'t str>) -> String {
        let mut text = String::new();
        let mut rest = look_up(self.sentence).unwrap_or(self.sentence);
        while let Some(brace) = rest.find(['{', '}']) {
            text += &rest[..brace];
            rest = &rest[brace..];
            if let Some((filling, after)) = self.hole_at(rest) {
                match filling {
                    Filling::Text(filling) => text += filling,
                    Filling::Phrase(phrase) => text += &phrase.translated(look_up),
                }
                rest = after;
            } else {
                // As in `format!`, a brace that stands for itself is doubled.
                let (brace, after) = rest.split_at(1);
                text += brace;
                rest = after.strip_prefix(brace).unwrap_or(after);
            }
        }
        text + rest
    }

    /// The filling of the hole that a text starts with, and the text after that hole.
    fn hole_at<'r>(&self, text: &'r str) -> Option<(&Filling, &'r str)> {
        let (name, after) = text.strip_prefix('{')?.split_once('}')?;
        let (_, filling) = self.holes.iter().find(|(known, _)| *known == name)?;
        Some((filling, after))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_translation_may_reorder_holes_and_a_phrase_is_translated_too() {
        let found = "`;`";
        let message = message!("expected {wanted}, but found {found}", wanted = message!("a name"), found);
        let look_up = |english: &str| {
            Some(if english == "a name" { "标识符" } else { "遇到 {found}，此处应为{wanted}" })
        };
        assert_eq!(message.translated(&look_up), "遇到 `;`，此处应为标识符");
    }

    #[test]
    fn braces_in_a_filling_stay_text() {
        let message = message!("`{{ }}` holds {first} and {{{second}}}", first = "{second}", second = 2);
        assert_eq!(message.english(), "`{ }` holds {second} and {2}");
    }
}

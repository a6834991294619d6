//! JSON has a message as its English text. These are for serde's `serialize_with`.

use pl0_message::Message;
use serde::{Serialize, Serializer};

pub(crate) fn in_english<S: Serializer>(message: &Message, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&message.english())
}

pub(crate) fn any_in_english<S: Serializer>(message: &Option<Message>, serializer: S) -> Result<S::Ok, S::Error> {
    message.as_ref().map(Message::english).serialize(serializer)
}

pub(crate) fn all_in_english<S: Serializer>(messages: &[Message], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(messages.iter().map(Message::english))
}

//! The fields of a report whose JSON is not just their value.

use std::collections::{BTreeMap, BTreeSet};

use lr_tables::Method;
use serde::{Serialize, Serializer};

use crate::views::grammar::{Set, Text};

/// JSON has FIRST and FOLLOW in the order of their spelling, as it does for a built parser.
pub(super) fn sorted_sets<S: Serializer>(sets: &BTreeMap<Text, Set>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(sets.iter().map(|(name, set)| (name, set.iter().collect::<BTreeSet<&Text>>())))
}

pub(super) fn method<S: Serializer>(method: &Method, serializer: S) -> Result<S::Ok, S::Error> {
    method.key().serialize(serializer)
}

pub(super) fn optional_method<S: Serializer>(method: &Option<Method>, serializer: S) -> Result<S::Ok, S::Error> {
    method.map(Method::key).serialize(serializer)
}

pub(super) fn classes<S: Serializer>(
    classes: &BTreeMap<Method, Option<bool>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(classes.iter().map(|(method, verdict)| (method.key(), verdict)))
}

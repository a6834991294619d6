//! Advice: warnings about a valid file that probably does not do what its author meant. It must nearly always be right.
//!
//! No tree is needed. Some advice is found afterwards, from the symbols or the code. The rest is noticed by an action,
//! which gives it to `Context::advise`.

mod comments;
mod empty_bodies;
mod expressions;
mod names;
mod unreachable;

pub(crate) use comments::statements_in_comments;
pub(crate) use empty_bodies::{empty_statement_of_c, empty_statement_of_pascal};
pub(crate) use expressions::{assignment_as_condition, no_effect};
pub(crate) use names::{never_assigned, never_used};
pub(crate) use unreachable::{has_unreachable_code, unreachable_code};

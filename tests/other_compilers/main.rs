//! Other people's compilers: their listings and machines, `pl0 compare`, and `pl0 grade`.

#[path = "../common/mod.rs"]
mod common;
mod comparing;
// The submissions here are shell scripts.
#[cfg(unix)]
mod grading;
mod listings;
mod setups;

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

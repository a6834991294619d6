//! The p-code machines that other compilers write for. A machine is data: the presets here are TOML files, just as
//! a user's own machine is, and the loader translates a listing by them.

mod description;

use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use pcode_vm::listing::{self, InstructionSet};

use crate::settings::{SettingsError, read_file, unknown_machine};

const PRESETS: [(&str, &str); 4] = [
    ("textbook", include_str!("textbook.toml")),
    ("wirth", include_str!("wirth.toml")),
    ("ustc", include_str!("ustc.toml")),
    ("pm0", include_str!("pm0.toml")),
];

/// The machine that a p-code listing was written for.
///
/// ```
/// use pl0::{Machine, Options, compile};
///
/// let mut options = Options::default();
/// options.machine = Some(Machine::from_toml("mine.toml", b"opr = { 14 = 'write-line' }")?);
/// let compilation = compile("code.pcode", b"LIT 0 7 \n OPR 0 14", &options);
/// assert_eq!(compilation.listing().unwrap(), "0: LIT 0 7\n1: OPR 0 14\n2: OPR 0 15\n");
/// # Ok::<(), pl0::SettingsError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Machine(&'static InstructionSet);

impl Machine {
    /// The names of the presets.
    pub fn preset_names() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|&(name, _)| name)
    }

    /// The preset with this name.
    pub fn preset(name: &str) -> Option<Machine> {
        static READ: [OnceLock<Machine>; PRESETS.len()] = [const { OnceLock::new() }; PRESETS.len()];
        let index = Machine::preset_names().position(|known| known.eq_ignore_ascii_case(name))?;
        let read = || Machine::from_toml(name, PRESETS[index].1.as_bytes()).expect("the presets are valid");
        Some(*READ[index].get_or_init(read))
    }

    /// Reads the description of a machine. `name` is for messages.
    pub fn from_toml(name: &str, bytes: &[u8]) -> Result<Machine, SettingsError> {
        description::read(name, bytes).map(Machine::kept)
    }

    /// The preset with this name, or else the machine in the file of this name, which is looked for in `folder`.
    pub fn find(name: &str, folder: &Path) -> Result<Machine, SettingsError> {
        if let Some(preset) = Machine::preset(name) {
            return Ok(preset);
        }
        let path = folder.join(name);
        if path.extension().is_none() && !path.is_file() {
            return Err(SettingsError::new(unknown_machine(name, Machine::preset_names())));
        }
        Machine::from_toml(&path.to_string_lossy(), &read_file(&path)?)
    }

    /// The machine that a listing's mnemonics show it to be for.
    pub(crate) fn of_listing(text: &str) -> Machine {
        let preset = |name| Machine::preset(name).expect("there is such a preset");
        let textbook = preset("textbook");
        let (mut has_mnemonics, mut has_opcodes) = (false, false);
        for (_, word) in listing::mnemonics(text) {
            if textbook.knows(word) {
                has_mnemonics = true;
            } else if word.starts_with(|first: char| first.is_ascii_digit()) {
                has_opcodes = true;
            } else if let Some(other) = ["wirth", "pm0"].map(preset).into_iter().find(|other| other.knows(word)) {
                return other;
            }
        }
        if has_opcodes && !has_mnemonics { preset("pm0") } else { textbook }
    }

    pub(crate) fn instructions(self) -> &'static InstructionSet {
        self.0
    }

    pub(crate) fn knows(self, mnemonic: &str) -> bool {
        self.0.meaning(mnemonic).is_some()
    }

    /// Keeps each different machine until the process ends, so that a `Machine`, and `Options` with it, can be `Copy`.
    fn kept(set: InstructionSet) -> Machine {
        static KEPT: Mutex<Vec<&'static InstructionSet>> = Mutex::new(Vec::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept.iter().find(|known| ***known == set) {
            return Machine(known);
        }
        let new = Box::leak(Box::new(set));
        kept.push(new);
        Machine(new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_textbook_preset_is_our_own_machine() {
        assert_eq!(*Machine::preset("textbook").unwrap().instructions(), InstructionSet::default());
    }
}

//! Reads the TOML file that describes a machine.

use std::collections::BTreeMap;

use pcode_vm::listing::{Action, InstructionSet, Meaning};
use serde::Deserialize;
use toml::Spanned;

use super::Machine;
use crate::diagnostics::quoted;
use crate::settings::{SettingsError, SettingsFile, nearest, unknown_machine};

/// The value that takes an instruction away from the base.
const NONE: &str = "none";

type Table = BTreeMap<String, Spanned<String>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Description {
    base: Option<Spanned<String>>,
    #[serde(default)]
    opr: Table,
    #[serde(default)]
    sio: Table,
    #[serde(default)]
    mnemonics: Table,
    stores_print: Option<bool>,
    jump_scale: Option<Spanned<i64>>,
    jump_to_zero_halts: Option<bool>,
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<InstructionSet, SettingsError> {
    let file = SettingsFile::new(name, bytes)?;
    let description: Description = file.parse()?;
    let base = match &description.base {
        None => InstructionSet::default(),
        Some(name) => match Machine::preset(name.get_ref()) {
            Some(preset) => preset.instructions().clone(),
            None => return Err(file.error(name, unknown_machine(name.get_ref(), Machine::preset_names()))),
        },
    };
    let mut set = base.clone();
    renumber(&file, &description.opr, &mut set.opr)?;
    renumber(&file, &description.sio, &mut set.sio)?;
    for (mnemonic, value) in &description.mnemonics {
        if !is_mnemonic(mnemonic) {
            return Err(
                file.error(value, format!("{} cannot be a mnemonic: it must be a word or a number", quoted(mnemonic)))
            );
        }
        match meaning(&file, value, &base)? {
            Some(meaning) => set.mnemonics.insert(mnemonic.to_ascii_uppercase(), meaning),
            None => set.mnemonics.remove(&mnemonic.to_ascii_uppercase()),
        };
    }
    if let Some(scale) = &description.jump_scale {
        let in_range = u8::try_from(*scale.get_ref()).ok().filter(|&scale| scale > 0);
        set.jump_scale = in_range.ok_or_else(|| file.error(scale, "`jump_scale` must be from 1 to 255"))?;
    }
    set.stores_print = description.stores_print.unwrap_or(base.stores_print);
    set.jump_to_zero_halts = description.jump_to_zero_halts.unwrap_or(base.jump_to_zero_halts);
    Ok(set)
}

fn is_mnemonic(key: &str) -> bool {
    let is_word = key.starts_with(char::is_alphabetic) && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_word || !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_digit())
}

/// Applies a table such as `{ 14 = "read", 16 = "none" }`.
fn renumber(file: &SettingsFile, table: &Table, actions: &mut BTreeMap<i32, Action>) -> Result<(), SettingsError> {
    for (key, value) in table {
        let number = key.parse().map_err(|_| file.error(value, format!("the key {} must be a number", quoted(key))))?;
        match action(file, value)? {
            Some(action) if action.takes_fields() => {
                let message = format!(
                    "{} needs the A field for itself, so only a mnemonic can stand for it",
                    quoted(value.get_ref())
                );
                return Err(file.error(value, message));
            }
            Some(action) => actions.insert(number, action),
            None => actions.remove(&number),
        };
    }
    Ok(())
}

/// A mnemonic stands for an action, or for one of the base's mnemonics.
fn meaning(
    file: &SettingsFile,
    value: &Spanned<String>,
    base: &InstructionSet,
) -> Result<Option<Meaning>, SettingsError> {
    if let Some(meaning) = base.meaning(value.get_ref()) {
        return Ok(Some(meaning));
    }
    if value.get_ref().eq_ignore_ascii_case("SIO") {
        return Ok(Some(Meaning::Sio));
    }
    Ok(action(file, value)?.map(Meaning::Action))
}

fn action(file: &SettingsFile, value: &Spanned<String>) -> Result<Option<Action>, SettingsError> {
    let written = value.get_ref().to_ascii_lowercase().replace('_', "-");
    let name = match written.as_str() {
        NONE => return Ok(None),
        "+" => "add",
        "-" | "sub" => "subtract",
        "*" | "mul" => "multiply",
        "/" | "div" => "divide",
        "%" | "remainder" => "mod",
        "=" | "==" => "equal",
        "#" | "<>" | "!=" => "not-equal",
        "<" => "less",
        "<=" | "less-or-equal" => "less-equal",
        ">" => "greater",
        ">=" | "greater-or-equal" => "greater-equal",
        name => name,
    };
    if let Some(action) = Action::named(name) {
        return Ok(Some(action));
    }
    let unknown = quoted(value.get_ref());
    let message = match nearest(name, Action::names()) {
        Some(meant) => format!("there is no action {unknown}; did you mean `{meant}`?"),
        None => {
            format!("there is no action {unknown}; the actions are {}", Action::names().collect::<Vec<_>>().join(", "))
        }
    };
    Err(file.error(value, message))
}

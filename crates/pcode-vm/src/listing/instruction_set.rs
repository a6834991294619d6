//! Other compilers' machines, described by what each of their instructions would be on ours.

use std::collections::BTreeMap;

use crate::{Instruction, Op};

/// The instructions of some p-code machine. Start from `InstructionSet::default()`, which is our own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstructionSet {
    /// What each mnemonic, in upper case, stands for. In a listing of bare numbers the opcodes are the mnemonics.
    pub mnemonics: BTreeMap<String, Meaning>,
    /// What `OPR` does for each A.
    pub opr: BTreeMap<i32, Action>,
    /// What `SIO` does for each A.
    pub sio: BTreeMap<i32, Action>,
    /// Whether each `STO` also prints its value on a line.
    pub stores_print: bool,
    /// How many units of a jump's target make one instruction. It is 3 where targets count words.
    pub jump_scale: u8,
    /// Whether a jump to address 0 ends the run.
    pub jump_to_zero_halts: bool,
}

/// What a mnemonic stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// Always this.
    Action(Action),
    /// The entry of [`InstructionSet::opr`] that A selects.
    Opr,
    /// The entry of [`InstructionSet::sio`] that A selects.
    Sio,
}

/// What one instruction does: one of our operations, which gets the line's L and A, with any others around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action {
    pub(super) before: &'static [Instruction],
    pub(super) op: Op,
    pub(super) after: &'static [Instruction],
}

const fn plain(op: Op) -> Instruction {
    Instruction::new(op, 0, 0)
}

const ZERO: Instruction = plain(Op::Literal);

/// The actions that a description of a machine can name.
const NAMED: &[(&str, Action)] = &[
    ("return", Action::of(Op::Return)),
    ("halt", Action::of(Op::Halt)),
    ("nothing", Action::of(Op::Nothing)),
    ("duplicate", Action::of(Op::Duplicate)),
    ("negate", Action::of(Op::Negate)),
    ("add", Action::of(Op::Add)),
    ("subtract", Action::of(Op::Subtract)),
    ("multiply", Action::of(Op::Multiply)),
    ("divide", Action::of(Op::Divide)),
    ("mod", Action::of(Op::Remainder)),
    ("odd", Action::of(Op::Odd)),
    ("even", Action { before: &[], op: Op::Odd, after: &[ZERO, plain(Op::Equal)] }),
    ("equal", Action::of(Op::Equal)),
    ("not-equal", Action::of(Op::NotEqual)),
    ("less", Action::of(Op::Less)),
    ("less-equal", Action::of(Op::LessEqual)),
    ("greater", Action::of(Op::Greater)),
    ("greater-equal", Action::of(Op::GreaterEqual)),
    ("not", Action { before: &[ZERO], op: Op::Equal, after: &[] }),
    ("and", Action::of(Op::BitAnd)),
    ("or", Action::of(Op::BitOr)),
    ("read", Action::of(Op::Read)),
    ("read-into", Action::READ_INTO),
    ("write", Action::of(Op::Write)),
    ("write-line", Action { before: &[], op: Op::Write, after: &[plain(Op::WriteLine)] }),
    ("write-char", Action::of(Op::WriteChar)),
    ("newline", Action::of(Op::WriteLine)),
    ("jump-if-true", Action { before: &[ZERO, plain(Op::Equal)], op: Op::JumpIfZero, after: &[] }),
];

impl Action {
    const READ_INTO: Action = Action { before: &[plain(Op::Read)], op: Op::Store, after: &[] };

    /// It stores with `PUT`, so that a run which traces stores does not print the value twice.
    const STORE_AND_PRINT: Action =
        Action { before: &[plain(Op::Duplicate)], op: Op::Put, after: &[plain(Op::Write), plain(Op::WriteLine)] };

    /// Just one of our operations.
    pub const fn of(op: Op) -> Action {
        Action { before: &[], op, after: &[] }
    }

    /// The action with one of the [`names`](Action::names).
    pub fn named(name: &str) -> Option<Action> {
        NAMED.iter().find(|(known, _)| *known == name).map(|&(_, action)| action)
    }

    /// The names of the actions, such as `add`, `less-equal` and `write-line`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|&(name, _)| name)
    }

    /// Whether it uses L and A.
    pub fn takes_fields(self) -> bool {
        self.op.number().is_none()
    }

    /// How many of our instructions it takes.
    pub(super) fn len(self) -> usize {
        self.before.len() + 1 + self.after.len()
    }
}

impl Default for InstructionSet {
    fn default() -> Self {
        let mut mnemonics = BTreeMap::new();
        let mut opr = BTreeMap::new();
        for &op in Op::ALL {
            if let Some(number) = op.number() {
                opr.insert(number, Action::of(op));
            } else if op != Op::Gap {
                mnemonics.insert(op.mnemonic().to_owned(), Meaning::Action(Action::of(op)));
            }
        }
        mnemonics.insert("OPR".to_owned(), Meaning::Opr);
        mnemonics.insert("INC".to_owned(), Meaning::Action(Action::of(Op::Reserve)));
        let sio = BTreeMap::new();
        InstructionSet { mnemonics, opr, sio, stores_print: false, jump_scale: 1, jump_to_zero_halts: false }
    }
}

impl InstructionSet {
    /// What a mnemonic in any letter case stands for.
    pub fn meaning(&self, mnemonic: &str) -> Option<Meaning> {
        self.mnemonics.iter().find(|(known, _)| known.eq_ignore_ascii_case(mnemonic)).map(|(_, &meaning)| meaning)
    }

    /// Whether some instruction does `op`, alone or among other things.
    pub fn can(&self, op: Op) -> bool {
        let by_mnemonic = self.mnemonics.values().filter_map(|meaning| match meaning {
            Meaning::Action(action) => Some(action),
            _ => None,
        });
        let mut actions = by_mnemonic.chain(self.opr.values()).chain(self.sio.values());
        actions.any(|action| action.op == op || action.before.iter().chain(action.after).any(|other| other.op == op))
    }

    /// What an instruction with this meaning and this A does.
    pub(super) fn action(&self, meaning: Meaning, operand: i32) -> Option<Action> {
        let action = match meaning {
            Meaning::Action(action) => action,
            Meaning::Opr => *self.opr.get(&operand)?,
            Meaning::Sio => *self.sio.get(&operand)?,
        };
        Some(if self.stores_print && action == Action::of(Op::Store) { Action::STORE_AND_PRINT } else { action })
    }
}

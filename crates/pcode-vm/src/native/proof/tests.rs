//! Listings that the proof must refuse. Native code checks no access, so each is a way to reach the wrong memory.

use super::Flaw::{self, *};
use super::prove;
use crate::native::Refusal;
use crate::{Instruction, Op, Program};

/// Each row has the flaw, the address that is blamed, and the listing. In `{a|b}`, `a` is the fault and `b` mends it:
/// the mended listing must pass, which shows that nothing else is wrong.
#[rustfmt::skip]
const REFUSED: &[(Flaw, usize, &str)] = &[
    // Frames and procedures.
    (NoFrame, 0,          "{LIT 0 3|INT 0 3}; OPR 0 0"),
    (NoFrame, 0,          "INT 0 {2|3}; OPR 0 0"),
    (NoFrame, 0,          "INT 0 {2147483647|3}; OPR 0 0"),
    (NoFrame, 0,          "JMP 0 {0|1}; INT 0 3; OPR 0 0"),
    (NoFrame, 1,          "INT 0 3; CAL 0 {4|3}; OPR 0 0; INT 0 3; OPR 0 0"),
    (NoFrame, 1,          "INT 0 3; CAL 0 {99|3}; OPR 0 0; INT 0 3; OPR 0 0"),
    (GrowingFrame, 1,     "INT 0 3; INT 0 {1|0}; OPR 0 0"),
    (TwoParents, 4,       "INT 0 3; CAL 0 3; OPR 0 0; INT 0 3; CAL {0|1} 3; OPR 0 0"),
    (TwoParents, 1,       "INT 0 3; CAL 0 {0|3}; OPR 0 0; INT 0 3; OPR 0 0"),
    (SharedCode, 2,       "INT 0 3; CAL 0 3; OPR 0 0; INT 0 3; JMP 0 {2|5}; OPR 0 0"),

    // Returns.
    (ImpossibleReturn, 0, "INT 0 3; LIT 0 1; {RET|OPR} 0 0"),
    (ImpossibleReturn, 1, "INT 0 3; CAL 0 3; OPR 0 0; INT 0 3; LIT 0 1; RET 0 {-1|0}"),
    (ReturnsDisagree, 8,  "INT 0 3; CAL 0 3; OPR 0 0; INT 0 3; LIT 0 1; OPR 0 16; JPC 0 8; RET 0 0; RET 0 {1|0}"),
    (ReturnsDisagree, 8,  "INT 0 3; CAL 0 3; OPR 0 0; INT 0 3; LIT 0 1; OPR 0 16; JPC 0 8; RET 0 0; {OPR|RET} 0 0"),

    // Control, and the depth of the stack.
    (OutsideCode, 2,      "INT 0 3; OPR 0 {7|0}"),
    (OutsideCode, 1,      "INT 0 3; JMP 0 {-1|2}; OPR 0 0"),
    (Unbalanced, 2,       "INT 0 3; {LIT 0 1|OPR 0 7}; JMP 0 1"),
    (Unbalanced, 4,       "INT 0 3; OPR 0 16; JPC 0 4; {LIT 0 1|OPR 0 7}; OPR 0 0"),
    (MissingOperand, 2,   "INT 0 3; LIT 0 1; OPR 0 {2|1}; OPR 0 0"),
    (MissingOperand, 2,   "INT 0 4; LIT 0 1; INT 0 {-2|-1}; OPR 0 0"),
    (MissingOperand, 2,   "INT 0 3; LIT 0 1; CAL 0 4; OPR 0 0; INT 0 3; LIT 0 1; RET 0 {2|1}"),

    // Variables: a link, an operand, an argument that is not there, and an address past the frame.
    (LevelTooHigh, 1,     "INT 0 4; LOD {1|0} 3; OPR 0 0"),
    (NotAVariable, 2,     "INT 0 4; LIT 0 1; STO 0 {2|3}; OPR 0 0"),
    (NotAVariable, 2,     "INT 0 4; LIT 0 1; LOD 0 {4|3}; OPR 0 0"),
    (NotAVariable, 5,     "INT 0 3; LIT 0 1; CAL 0 4; OPR 0 0; INT 0 3; LOD 0 {-2|-1}; RET 0 1"),
    (NotAVariable, 1,     "INT 0 4; LDA 0 {4|3}; OPR 0 0"),

    // Addresses: a mere number, the result of arithmetic, and one that differs between two paths.
    (DoubtfulAddress, 2,  "INT 0 4; {LIT|LDA} 0 3; OPR 0 27; OPR 0 0"),
    (DoubtfulAddress, 4,  "INT 0 4; LDA 0 3; OPR 0 {1|7}; LIT 0 1; OPR 0 28; OPR 0 0"),
    (DoubtfulAddress, 6,  "INT 0 4; LDA 0 3; OPR 0 16; JPC 0 6; INT 0 -1; {LIT|LDA} 0 3; OPR 0 27; OPR 0 0"),
    // Arrays: too long, of an unknown or a negative length, of a size that overflows, and cleared too far.
    (DoubtfulAddress, 4,  "INT 0 8; LDA 0 3; LIT 0 {6|5}; OPR 0 16; IDX 0 1; OPR 0 0"),
    (DoubtfulAddress, 4,  "INT 0 8; LDA 0 3; {OPR 0 16|LIT 0 5}; OPR 0 16; IDX 0 1; OPR 0 0"),
    (DoubtfulAddress, 4,  "INT 0 8; LDA 0 3; LIT 0 {-1|1}; OPR 0 16; IDX 0 {-1|1}; OPR 0 0"),
    (DoubtfulAddress, 4,  "INT 0 8; LDA 0 3; LIT 0 4; OPR 0 16; IDX 0 {1073741825|1}; OPR 0 0"),
    (DoubtfulAddress, 2,  "INT 0 8; LDA 0 3; CLR 0 {6|5}; OPR 0 0"),
    (DoubtfulAddress, 5,  "INT 0 7; LDA 0 3; LIT 0 2; OPR 0 16; IDX 0 2; CLR 0 {3|2}; OPR 0 0"),
    // Arguments: a caller passes a mere number, and the callee overwrites an address directly or through another.
    (DoubtfulAddress, 6,  "INT 0 4; {LIT|LDA} 0 3; CAL 0 4; OPR 0 0; INT 0 3; LOD 0 -1; OPR 0 27; RET 0 1"),
    (ChangedArgument, 8,  "INT 0 4; LDA 0 3; CAL 0 4; OPR 0 0;
                           INT 0 4; LIT 0 9; STO 0 {-1|3}; LOD 0 -1; OPR 0 27; RET 0 1"),
    (ChangedArgument, 8,  "INT 0 4; LDA 0 3; CAL 0 4; OPR 0 0;
                           INT 0 4; LDA 0 {-1|3}; CLR 0 1; LOD 0 -1; OPR 0 27; RET 0 1"),

    // Functions: a forged entry, one that differs between two paths, the wrong number of arguments, and no result.
    (DoubtfulFunction, 4, "INT 0 3; LDF 0 6; {INT 0 -1|OPR 0 7}; {LIT 0 6|OPR 0 7}; CAI 0 0; OPR 0 0;
                           INT 0 3; LIT 0 1; RET 0 0"),
    (DoubtfulFunction, 6, "INT 0 3; LDF 0 8; OPR 0 16; JPC 0 6; {INT 0 -2|OPR 0 7}; {LDF 0 8|OPR 0 7}; CAI 0 0; OPR 0 0;
                           INT 0 3; LIT 0 1; RET 0 0"),
    (DoubtfulFunction, 2, "INT 0 3; LDF 0 4; CAI 0 0; OPR 0 0; INT 0 3; LIT 0 1; RET 0 {1|0}"),
    (DoubtfulFunction, 2, "INT 0 3; LDF 0 4; CAI 0 0; OPR 0 0; INT 0 3; LIT 0 1; {OPR|RET} 0 0"),
];

/// `a{b|c}d` gives `abd` and `acd`.
fn faulty_and_mended(row: &str) -> (String, String) {
    let Some((before, rest)) = row.split_once('{') else { return (row.to_owned(), row.to_owned()) };
    let (choice, after) = rest.split_once('}').unwrap();
    let (fault, mend) = choice.split_once('|').unwrap();
    let (faulty, mended) = faulty_and_mended(after);
    (format!("{before}{fault}{faulty}"), format!("{before}{mend}{mended}"))
}

/// The loader would refuse some of these listings itself, but a library's user can build any program.
fn instruction(text: &str) -> Instruction {
    let fields: Vec<&str> = text.split_whitespace().collect();
    let operand = fields[2].parse().unwrap();
    let is_meant = |op: &&Op| op.mnemonic() == fields[0] && op.number().is_none_or(|number| number == operand);
    Instruction::new(*Op::ALL.iter().find(is_meant).unwrap(), fields[1].parse().unwrap(), operand)
}

fn refusal(listing: &str) -> Option<Refusal> {
    prove(&Program::new(listing.split(';').map(instruction).collect())).err()
}

#[test]
fn each_flaw_is_refused_for_its_reason() {
    for &(flaw, address, row) in REFUSED {
        let (faulty, mended) = faulty_and_mended(row);
        assert_eq!(refusal(&faulty), Some(Refusal::Unproven(address, flaw)), "{faulty}");
        assert_eq!(refusal(&mended), None, "{mended}");
    }
}

#[test]
fn an_operation_that_only_the_interpreter_knows_is_refused_if_it_can_be_reached() {
    assert_eq!(refusal("INT 0 3; OPR 0 25; OPR 0 0"), Some(Refusal::UnknownOperation(1)));
    assert_eq!(refusal("INT 0 3; OPR 0 0; OPR 0 25"), None);
}

#[test]
fn too_many_operands_are_refused() {
    let pushing = |operands| format!("INT 0 3; {} OPR 0 0", "LIT 0 1;".repeat(operands));
    assert_eq!(refusal(&pushing(1024)), None);
    assert_eq!(refusal(&pushing(1025)), Some(Refusal::Unproven(1026, TooManyOperands)));
}

#[test]
fn a_proof_that_would_take_quadratic_time_is_given_up() {
    // Each procedure is an `INT` and a loop, so the search for its first return runs through all the later ones.
    let procedures = |count: usize| {
        let entries = (0..count).map(|index| count + 2 + 2 * index);
        let calls: String = entries.clone().map(|entry| format!("CAL 0 {entry};")).collect();
        let bodies: String = entries.map(|entry| format!("; INT 0 3; JMP 0 {}", entry + 1)).collect();
        format!("INT 0 3; {calls} OPR 0 0 {bodies}")
    };
    assert_eq!(refusal(&procedures(10)), None);
    assert!(matches!(refusal(&procedures(1000)), Some(Refusal::Unproven(_, TooMuchWork))));
}

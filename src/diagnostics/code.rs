//! The error codes. Each has a section in `docs/errors.md`, which is what `pl0 explain` prints.

use std::fmt;

macro_rules! codes {
    ($($number:literal $name:ident)*) => {
        /// A kind of diagnostic. Numbers below 100 are the textbook's, those from 200 are run-time faults, and those
        /// from 300 are advice.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("Number ", $number, ".")] $name = $number,)*
        }

        impl Code {
            /// Every code, in order.
            pub const ALL: &[Code] = &[$(Code::$name),*];
        }
    };
}

codes! {
    1 ConstantAssigned
    2 NumberExpected
    3 EqualsExpected
    4 NameExpected
    5 DeclarationSeparator
    7 StatementExpected
    9 PeriodMissing
    10 SemicolonMissing
    11 Undeclared
    12 NotAssignable
    13 BecomesExpected
    14 CallNameExpected
    15 NotCallable
    16 ThenExpected
    17 EndExpected
    18 DoExpected
    20 RelationExpected
    21 ProcedureAsValue
    22 ParenthesisMissing
    24 ExpressionExpected
    30 NumberTooLarge
    32 ProceduresTooDeep

    100 StrayCharacter
    101 CommentNotClosed
    102 UnexpectedToken
    103 DeclaredTwice
    104 AmbiguousName
    105 NotStrict
    106 LookAlike
    107 SemicolonBeforeElse
    108 TextAfterProgram
    109 NotText
    110 SourceTooLarge
    111 NestingTooDeep
    112 FrameTooLarge
    113 ArgumentCount
    114 ArgumentKind
    115 Subscripts
    116 Dimension
    117 Initialiser
    118 OutOfPlace
    119 RepeatedCase
    120 UndefinedLabel
    121 VoidValue
    122 ReturnMismatch
    123 Main
    124 MissingReturn
    125 BadInstruction
    126 BadAddress
    127 TooLongForTm
    128 NeverDefined
    129 NotSupported
    130 Text

    150 NotAGrammar
    151 NoRule
    152 DoubtfulGrammar
    153 GrammarTooLarge
    154 NotATable

    200 DivisionByZero
    201 Overflow
    202 StackOverflow
    203 SubscriptRange
    204 Input
    205 RandomBound
    206 DataAccess
    207 CodeAccess
    208 StepLimit
    209 OutputLimit
    210 ZeroStep
    211 NotACharacter

    300 StatementsInComment
    301 NoEffect
    302 EmptyBody
    303 NeverAssigned
    304 AssignmentAsCondition
    305 ChainedComparison
    306 ReadBeforeAssignment
    307 FoundToBePl0Plus
    308 HidesPredeclared
    310 WrongMachine
    311 JumpToZero
    320 NeverUsed
    321 Unreachable
}

const FIRST_ADVICE: u16 = 300;

impl Code {
    /// Reads `E011`, `e11` or `11`.
    pub fn parse(text: &str) -> Option<Code> {
        let number: u16 = text.strip_prefix(['E', 'e']).unwrap_or(text).parse().ok()?;
        Code::ALL.iter().copied().find(|&code| code as u16 == number)
    }

    /// Whether this is advice: a warning about a valid file, which is never an error and can be silenced.
    pub fn is_advice(self) -> bool {
        self as u16 >= FIRST_ADVICE
    }
}

/// A set of codes of advice, with a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AdviceSet(u128);

impl AdviceSet {
    pub fn insert(&mut self, code: Code) {
        self.0 |= AdviceSet::bit(code);
    }

    pub fn contains(self, code: Code) -> bool {
        self.0 & AdviceSet::bit(code) != 0
    }

    fn bit(code: Code) -> u128 {
        if code.is_advice() { 1 << (code as u16 - FIRST_ADVICE) } else { 0 }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "E{:03}", *self as u16)
    }
}

//! The kinds of diagnostic. `docs/diagnostics.md` says what each one means.

use serde::{Serialize, Serializer};

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// What a diagnostic is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// As results have it. A name that was released never changes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Ambiguous = "ambiguous",
    AnswerChanged = "answer-changed",
    AssumedAccepting = "assumed-accepting",
    AssumedBlank = "assumed-blank",
    AssumedFile = "assumed-file",
    AssumedSpelling = "assumed-spelling",
    AssumedStart = "assumed-start",
    BrokenCorrection = "broken-correction",
    BrokenDocument = "broken-document",
    BrokenXml = "broken-xml",
    CannotOpen = "cannot-open",
    CodeFence = "code-fence",
    Corrected = "corrected",
    DoesNotHalt = "does-not-halt",
    DoubtfulReading = "doubtful-reading",
    EmptyFile = "empty-file",
    EmptyMove = "empty-move",
    Encoding = "encoding",
    ForbiddenMove = "forbidden-move",
    ForeignSymbol = "foreign-symbol",
    GradedLines = "graded-lines",
    ImpossiblePop = "impossible-pop",
    ImpossibleRead = "impossible-read",
    Incomplete = "incomplete",
    JflapLiteral = "jflap-literal",
    JflapRange = "jflap-range",
    MoveFromFinalState = "move-from-final-state",
    NoAcceptLine = "no-accept-line",
    NoAcceptingState = "no-accepting-state",
    NoStartState = "no-start-state",
    Nondeterministic = "nondeterministic",
    NotAnAnswer = "not-an-answer",
    NotInForm = "not-in-form",
    NotMinimal = "not-minimal",
    NotText = "not-text",
    NotUnderstood = "not-understood",
    PlusReading = "plus-reading",
    ProseNotRead = "prose-not-read",
    RegexLabel = "regex-label",
    RepeatedName = "repeated-name",
    SeveralAnswers = "several-answers",
    SeveralFiles = "several-files",
    SeveralPictures = "several-pictures",
    SeveralStarts = "several-starts",
    ShadowedRule = "shadowed-rule",
    SimilarNames = "similar-names",
    SkippedTitle = "skipped-title",
    StillRunning = "still-running",
    Syntax = "syntax",
    TooLarge = "too-large",
    TooManyStates = "too-many-states",
    TooManyTapes = "too-many-tapes",
    UnambiguousSoFar = "unambiguous-so-far",
    UndefinedVariable = "undefined-variable",
    UnitRule = "unit-rule",
    UnknownFormat = "unknown-format",
    UnlabelledArrow = "unlabelled-arrow",
    UnmarkedStates = "unmarked-states",
    UnproductiveVariable = "unproductive-variable",
    UnreachableState = "unreachable-state",
    UnreachableVariable = "unreachable-variable",
    UnsupportedType = "unsupported-type",
    WrongKind = "wrong-kind",
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

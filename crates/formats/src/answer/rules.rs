//! The rules by which an answer is found in a section, each with the habit of students that it is for.
//!
//! Every rule has a case in `cases.txt` that is read otherwise while the rule is suspended. A rule for which
//! there is no such case is deleted.

use crate::named_variants::named_variants;

named_variants! {
    pub enum Rule {
        // What stands on a line beside the answer: `remarks.rs`.
        /// A line starts with `#`, as a comment in a script does.
        HashComment,
        /// A comment follows `%`, as in LaTeX.
        PercentComment,
        /// The line keeps its number or letter from the sheet.
        ListNumber,
        /// Words and a colon come first, as in `My second try:`.
        Label,
        /// The label says that this is the answer.
        AnswerLabel,
        /// The label says that this is the final answer, after other attempts.
        FinalLabel,
        /// The label says that an example or a remark follows.
        RemarkLabel,
        /// Words follow a rule after `#`.
        RemarkAfterHash,
        /// Words or a number follow in brackets, as in `(base case)`.
        RemarkInBrackets,
        /// Words follow after a dash or an arrow that points back.
        RemarkAfterDash,
        /// Words stand in a column to the right of the rules.
        RemarkInColumn,
        /// The answer is part of a sentence, and ends with its full stop or comma.
        ClosingPunctuation,

        // What a line is: `classifying.rs`, `statements.rs`, `section.rs` and `arrowless.rs`.
        /// A heading has notation in it, which is no answer.
        HeadingIsComment,
        /// The result is put in a box.
        BoxIsFinal,
        /// The type of the transition function is stated before its values.
        Signature,
        /// A title names a conversion with an arrow, as in `NFA -> DFA`.
        ConversionTitle,
        /// A move is a triple, as in `(p, a, q)`.
        Triple,
        /// All moves are one set of triples.
        SetOfTriples,
        /// The rules stand in a set, as in `P = {S -> a}`.
        SetOfRules,
        /// The grammar's name stands before its first rule, as in `G1: S -> a`.
        NamedRules,
        /// The empty word is written out.
        EmptyWordInWords,
        /// "Or" stands for `|`.
        OrBetweenChoices,
        /// Several rules or moves share a line.
        SeveralOnALine,
        /// A part of a regex has a name that a machine's header has too, as in `F = a|b`.
        HeaderNamesAPart,
        /// States and variables are named with words, such as `even`.
        WordsAsNames,
        /// A sentence mentions a rule, and is none.
        RuleInSentence,
        /// A sentence is spelled with the letters of a large alphabet.
        SentenceOfSymbols,
        /// Rules have `=` or `:` where the arrow belongs.
        RuleWithoutArrow,
        /// A variable stands above its colon, as for yacc.
        VariableAboveColon,
        /// The question is copied above the answer.
        RestatedQuestion,
        /// "TODO" or "your answer here" is left where the answer belongs.
        Placeholder,

        // Which lines make a candidate: `grouping.rs` and the files that it uses.
        /// A sample derivation or run follows the rules.
        Derivation,
        /// An expression goes on in the next line.
        ContinuedExpression,
        /// One rule among others lacks its arrow, and must not be skipped in silence.
        BrokenRule,
        /// A table is malformed, and its author should be told how.
        BrokenTable,
        /// A second start state begins a second machine.
        SecondStart,
        /// Words such as "the grammar is" lead up to the answer.
        Announcement,
        /// The answer stands inside a sentence.
        QuotedInSentence,
        /// A language is stated as a set, which is no regex.
        Mathematics,
        /// An expression is built from parts that have names.
        NamedParts,
        /// Prose cuts one grammar or machine in two.
        Rejoining,
        /// A machine without moves is handed in as its headers alone.
        OnlyHeaders,
        /// A whole file is in a notation that we do not know.
        UnknownNotation,

        // Where the start and the accepting states are named: `declarations.rs`.
        /// The machine is defined as a tuple.
        Tuple,
        /// `F = {q2}` or `q0 = p` stands inside a sentence.
        UsualNames,
        /// A sentence names them.
        DeclaredInWords,
        /// A header goes on as a sentence.
        HeaderIsSentence,

        // Which candidate counts: `choice.rs`.
        /// The exercise's own machine or expression is copied beside the answer.
        CopiedFromQuestion,
        /// A step on the way is of another kind, as an NFA before the DFA is.
        KindAskedFor,
        /// An explanation repeats a piece of the answer.
        RepeatedPiece,
        /// What follows the word "answer" goes before the workings above it.
        AfterAnswerMark,
        /// A draft that cannot be read stands beside an answer that can.
        ReadableFirst,

        // Why a person may have to look: `doubts.rs`.
        /// The only candidate is inside a sentence, which may not claim it.
        DoubtQuoted,
        /// The only candidate is one word, which may be a sample.
        DoubtSample,
        /// The candidate ends a chain of equations, which may be unfinished.
        DoubtWorkedOut,
        /// An expression has letters that may name parts defined elsewhere.
        DoubtForeignNames,
        /// Neither the kind nor the alphabet fits, so the notation may be another.
        DoubtOtherNotation,
        /// The place for the answer is below the candidate.
        DoubtAboveAnswer,
        /// A later candidate may correct the winner, or add to it.
        DoubtLeftOut,
        /// A rule has an explanation that nothing sets off.
        RuleWithWords,
        /// The answer is a picture, and the typed text only a step towards it.
        DoubtPicture,
        /// A move is given inside a sentence.
        DoubtMoveInSentence,
        /// A sentence covers all the other moves.
        DoubtUnlistedMoves,
        /// A move is described in words among the others.
        DoubtMoveInWords,
        /// An expression is broken where nothing shows that it goes on.
        DoubtRestOfExpression,
        /// Rules are written with the arrows of a derivation.
        DoubtDerivationOrRules,
        /// Accepting states are marked in a way that we do not know.
        DoubtNoAcceptingState,
        /// A sentence names the bottom of the stack or the blank.
        DoubtConventionInWords,
        /// The start variable `S` does not have the first rule.
        DoubtStartVariable,
        /// A header has words among its states.
        DoubtWordsInHeader,
    }
}

#[cfg(test)]
thread_local! {
    pub static SUSPENDED: std::cell::Cell<Option<Rule>> = const { std::cell::Cell::new(None) };
}

impl Rule {
    /// Whether the rule applies, given whether its condition holds.
    pub fn when(self, condition: bool) -> bool {
        #[cfg(test)]
        let condition = condition && SUSPENDED.get() != Some(self);
        condition
    }

    /// What the rule finds, if it applies.
    pub fn finds<T>(self, found: Option<T>) -> Option<T> {
        found.filter(|_| self.when(true))
    }
}

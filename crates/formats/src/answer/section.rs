//! A section's lines, each classified in the light of the others: which words are names, and which prose.

use rustc_hash::FxHashSet;

use super::classifying::classified;
use super::line::{LineKind, Mark, SectionLine};
use super::question::Question;
use super::rules::Rule;
use super::statements::is_statement;
use super::{arrowless, remarks};
use crate::context::Context;
use crate::kind::Kind;
use crate::lexical::prose::is_small_word;
use crate::lexical::scan::has_second_arrow;
use crate::lexical::tidy::{Tidier, with_ascii_double_arrows, without_subscripts};
use crate::lexical::tokens::{Phrase, names_in};
use crate::lexical::vocabulary::Term;
use crate::markup::page::Block;
use crate::notation::text::entry;
use crate::notation::text::header::Key;
use theory::alphabet::Alphabet;

/// A rule or a move with more names than this, beside its first and its target, may be a sentence.
const MOST_OTHER_NAMES: usize = 5;
/// A rule may have this many words that are defined nowhere, and is then refused for them. With more, it is prose.
const MOST_STRAY_WORDS: usize = 2;
/// The same for an expression where no alphabet tells symbols from words.
const MOST_WORDS_IN_EXPRESSION: usize = 3;
/// So many of a line's spans, and of its words, are compared.
const MOST_SPANS: usize = 20;
const MOST_WORDS: usize = 50;

pub struct Section<'a> {
    pub lines: Vec<SectionLine<'a>>,
    /// The words that the answer uses as names.
    pub names: FxHashSet<String>,
    pub context: &'a Context,
    pub question: &'a Question,
    /// It is cut from a sheet, and is not a whole file that was handed in as this answer.
    pub is_in_sheet: bool,
    /// The first line that says that the answer comes; 0 if none does.
    pub answer_start: usize,
}

impl<'a> Section<'a> {
    pub fn new(
        blocks: &'a [Block],
        context: &'a Context,
        question: &'a Question,
        is_in_sheet: bool,
    ) -> Self {
        let (mut lines, names) = lines_of(blocks, context);
        for line in &mut lines {
            if Rule::RestatedQuestion.when(question.is_restated_by(line)) {
                (line.is_restated, line.kind, line.mark) = (true, LineKind::Aside, Mark::None);
            }
        }
        let answer_start = lines.iter().position(|line| line.mark == Mark::Answer).unwrap_or(0);
        Self { lines, names, context, question, is_in_sheet, answer_start }
    }

    pub fn alphabet(&self) -> &'a Alphabet {
        &self.context.alphabet
    }
}

/// A line for each block, and the words that the answer uses as names.
pub fn lines_of<'a>(
    blocks: &'a [Block],
    context: &Context,
) -> (Vec<SectionLine<'a>>, FxHashSet<String>) {
    let alphabet = &context.alphabet;
    let expects_grammar = context.kinds.iter().any(|kind| kind.is_grammar());
    let texts = || blocks.iter().map(Block::as_str);
    let uses_hash = texts().any(|text| !text.trim_start().starts_with('#') && text.contains('#'));
    let drops_subscripts = !expects_grammar && blocks.iter().any(Block::has_maths);
    let defined = texts().filter_map(|text| names_in(text).next()).collect();
    let mut tidier = Tidier::of(texts(), alphabet);
    let line = |block: &'a Block| {
        let written = if block.is_written() { block.as_str() } else { "" };
        let text = with_ascii_double_arrows(remarks::uncommented(written, alphabet, uses_hash));
        let text = tidier.tidy(&text, None, alphabet);
        let text = if drops_subscripts { without_subscripts(&text) } else { text };
        classified(block, Phrase::new(text, alphabet), &defined, alphabet)
    };
    let mut lines: Vec<SectionLine> = blocks.iter().map(line).collect();
    for line in lines.iter_mut().filter(|_| context.kinds == [Kind::Regex]) {
        let is_header = matches!(&line.kind, LineKind::Headers(all) if all[0].key != Key::Alphabet);
        if Rule::HeaderNamesAPart.when(is_header && line.text.contains('=')) {
            line.kind = LineKind::Formula;
        }
    }
    let names =
        lines.iter().flat_map(|line| names_used_in(line, alphabet)).map(str::to_owned).collect();
    for line in &mut lines {
        if is_prose(line, &names, alphabet) {
            line.kind = if line.is_title() { LineKind::Layout } else { LineKind::Prose };
        }
    }
    let has_arrow = |line: &SectionLine| matches!(&line.kind, LineKind::Statements(all) if !has_second_arrow(&all[0]));
    if expects_grammar && !context.kinds.contains(&Kind::Regex) && !lines.iter().any(has_arrow) {
        arrowless::give_arrows(&mut lines, alphabet);
    }
    (lines, names)
}

/// A name stands in a header's list, beside an arrow, or before the `=` of an expression.
fn names_used_in<'a>(line: &'a SectionLine, alphabet: &Alphabet) -> Vec<&'a str> {
    let defines_part = |(name, value): &(&str, &str)| {
        !name.trim().contains(' ') && value.contains(['|', '*', '+', '['])
    };
    match &line.kind {
        LineKind::Headers(headers) => {
            let pieces = headers.iter().flat_map(|header| header.value.split(','));
            pieces.filter(|piece| names_in(piece).count() == 1).flat_map(names_in).collect()
        }
        LineKind::Statements(all) => {
            let sides = all.iter().filter_map(|text| entry::sides(text));
            sides.flat_map(|(left, right)| names_beside_arrow(left, right, alphabet)).collect()
        }
        LineKind::Formula => {
            let definitions = line.text.split(';').filter_map(|piece| piece.split_once('='));
            definitions.filter(defines_part).map(|(name, _)| name.trim()).collect()
        }
        _ => Vec::new(),
    }
}

fn names_beside_arrow<'a>(left: &'a str, right: &'a str, alphabet: &Alphabet) -> Vec<&'a str> {
    let (first, target) = (names_in(left).next(), names_in(right).next());
    let others = names_in(left).skip(1).chain(names_in(right).skip(1));
    let joins_sentence =
        |word: &str| is_small_word(word) && word != "on" && alphabet.split(word).is_none();
    let lists_targets = right.split(',').all(|piece| names_in(piece).count() == 1);
    let is_plain_move =
        lists_targets && names_in(left).count() <= 2 && !first.is_some_and(joins_sentence);
    if !is_plain_move && others.clone().any(joins_sentence) {
        return Vec::new();
    }
    let are_others_names = lists_targets || others.clone().count() <= MOST_OTHER_NAMES;
    // "Then S → a" starts with a word, but so does a move of the state `no`.
    let reads_symbol =
        left.split(' ').nth(1).is_none_or(|next| !next.starts_with(char::is_uppercase));
    let first = first.filter(|first| reads_symbol || !is_small_word(first));
    first.into_iter().chain(target).chain(others.filter(|_| are_others_names)).collect()
}

/// Whether a line of notation has words that are no names of the answer, and so is prose after all.
fn is_prose(line: &SectionLine, names: &FxHashSet<String>, alphabet: &Alphabet) -> bool {
    let text = &line.text;
    let is_name = |word: &str| Rule::WordsAsNames.when(names.contains(word));
    let is_stray = |word: &&str| !is_name(word) && *word != "on";
    match line.kind {
        LineKind::Formula => {
            let may_be_symbols = text.contains(['|', '*', '∪', '"']) && alphabet.declared() == 0;
            let most_words = if may_be_symbols { MOST_WORDS_IN_EXPRESSION } else { 0 };
            text.words().filter(is_stray).count() > most_words
                || text.len() > 3 && Term::Placeholder.has(text)
                || Rule::SentenceOfSymbols.when(reads_as_sentence(text))
        }
        LineKind::Statements(_) | LineKind::Continuation => {
            let left = text.sides().map_or(text.part(""), |(left, _)| left);
            let starts_sentence = left
                .split_once(' ')
                .is_some_and(|(first, _)| is_small_word(first) && !is_name(first))
                && alphabet.split(&left).is_none();
            // Without an alphabet, any word on the right may be a terminal.
            let checked = if alphabet.declared() == 0 { &left } else { text };
            let strays: Vec<&str> = checked.words().filter(is_stray).collect();
            let has_many_strays = strays.len() > MOST_STRAY_WORDS
                || strays.len() > 1 && strays.iter().any(|word| is_small_word(word))
                || left.words().filter(is_stray).count() > 1;
            Rule::RuleInSentence
                .when(starts_sentence || has_many_strays || has_words_around_rule(line, alphabet))
        }
        _ => false,
    }
}

/// Whether a rule is set as maths or as code, and the line has words outside that.
fn has_words_around_rule(line: &SectionLine, alphabet: &Alphabet) -> bool {
    if !line.text.has_words() && !line.text.contains('_') {
        return false;
    }
    let spans: Vec<String> =
        line.block.spans().iter().take(MOST_SPANS).map(|span| without_subscripts(span)).collect();
    // A typeset `⇒` may be the arrow of a rule, which must not be skipped as prose.
    let is_rule =
        |span: &Phrase| is_statement(span) && (!span.has_only_double_arrows() || span.is_ascii());
    let is_outside = |word: &str| !spans.iter().any(|span| span.contains(word));
    spans.iter().any(|span| is_rule(&Phrase::new(span, alphabet)))
        && Phrase::new(without_subscripts(&line.text), alphabet)
            .words()
            .take(MOST_WORDS)
            .any(is_outside)
}

/// Whether a text has several small words and several long ones, whatever the alphabet is.
fn reads_as_sentence(text: &str) -> bool {
    let is_long = |piece: &&str| piece.len() > 3 && piece.chars().all(char::is_alphabetic);
    text.split(' ').filter(is_long).count() > 1
        && text.split(' ').filter(|piece| is_small_word(piece)).count() > 1
}

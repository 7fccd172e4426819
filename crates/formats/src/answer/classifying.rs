//! What a line is, taken by itself and with its words taken for names: a header, rules, or other notation.

use rustc_hash::FxHashSet;

use super::line::{LineKind, Mark, SectionLine};
use super::remarks::{self, mark_of, without_punctuation};
use super::rules::Rule;
use super::statements::{self, is_statement};
use crate::lexical::keywords::is_among;
use crate::lexical::tokens::Phrase;
use crate::lexical::vocabulary::Term;
use crate::markup::page::{Block, Content, Role};
use crate::notation::text::header::Header;
use theory::alphabet::Alphabet;

const KINDS: &str = "dfa nfa pda cfg cnf gnf tm regex";
/// A line may have this many labels, as `Problem 2: Answer: a*` does.
const MOST_LABELS: usize = 2;
/// `P_1 = {` is the longest that opens a set of rules and says nothing else.
const LONGEST_OPENING: usize = 7;

/// `whole` is the block's text, tidied and without its comment. `defined` has the first word of each line.
pub fn classified<'a>(
    block: &'a Block,
    whole: Phrase,
    defined: &FxHashSet<&str>,
    alphabet: &Alphabet,
) -> SectionLine<'a> {
    let mut line = SectionLine {
        block,
        text: whole.part(""),
        whole,
        labels: Vec::new(),
        remark: None,
        kind: LineKind::Layout,
        mark: Mark::None,
        lacks_arrow: false,
        closes_set: false,
        is_restated: false,
    };
    match block.content {
        Content::SolutionMark { .. } => line.mark = Mark::Answer,
        _ if !block.is_written() => line.kind = LineKind::Attachment,
        _ => take_apart(&mut line, defined, alphabet),
    }
    if Rule::BoxIsFinal.when(block.is_boxed() && !line.is_prose()) {
        line.mark = Mark::FinalAnswer;
    }
    let is_heading = matches!(block.role(), Some(Role::Heading { .. }));
    if Rule::HeadingIsComment.when(is_heading && !line.is_marked_as_answer()) {
        let is_final = mark_of(&line.whole) == Mark::FinalAnswer;
        line.mark = if is_final { Mark::FinalAnswer } else { Mark::None };
        (line.kind, line.whole) = (LineKind::Layout, line.whole.part(""));
        (line.labels, line.remark) = (Vec::new(), None);
    }
    line
}

fn take_apart(line: &mut SectionLine, defined: &FxHashSet<&str>, alphabet: &Alphabet) {
    let (text, number) = remarks::after_number(&line.whole.part(line.whole.trim()), alphabet);
    line.labels.extend(number.filter(|_| !is_statement(&text)));
    let (mut text, remark) = remarks::split_remark(&text, alphabet);
    let mut headers = Header::all_in(&text, line.number());
    for _ in 0..MOST_LABELS {
        let Some((label, rest)) =
            remarks::split_label(&text, alphabet).filter(|_| headers.is_empty())
        else {
            break;
        };
        line.mark = line.mark.max(mark_of(&label));
        line.labels.push(label);
        (headers, text) = (Header::all_in(&rest, line.number()), rest);
    }
    (line.text, line.remark) = (without_punctuation(&text, alphabet), remark);
    let is_aside = line.mark == Mark::Remark
        || Rule::Signature.when(text.contains('×') && text.contains(['Σ', 'Q']))
        || Rule::ConversionTitle.when(names_a_conversion(&text));
    line.kind = match () {
        () if is_aside => LineKind::Aside,
        () if let Some(moves) = statements::triples(&line.text, alphabet) => {
            LineKind::Statements(moves)
        }
        () if !headers.is_empty() && !is_statement(&text) => LineKind::Headers(headers),
        () if is_layout(&line.text, alphabet) => LineKind::Layout,
        () => notation(line, defined, alphabet),
    };
}

/// `NFA -> DFA` is a title, but `Regex -> Regex + Term` is a rule.
fn names_a_conversion(text: &Phrase) -> bool {
    let kind = |side: &str| {
        let words = side.split(' ').filter(|word| word.len() > 1);
        words.map(str::to_lowercase).find(|word| is_among(KINDS, word))
    };
    let kinds = text.sides().and_then(|(left, right)| Some((kind(&left)?, kind(&right)?)));
    kinds.is_some_and(|(left, right)| left != right)
}

/// Whether a line only rules off, or opens or closes a set.
fn is_layout(text: &str, alphabet: &Alphabet) -> bool {
    let is_stroke = |c: char| "-=".contains(c) && text.len() > 2;
    let is_drawn = |c: char| {
        "-=_:;,{}()+|─│┼\" \t".contains(c) && (!alphabet.declares_char(c) || is_stroke(c))
    };
    let opens_set =
        text.ends_with(['{', '=']) && text.len() <= LONGEST_OPENING && !alphabet.declares("{");
    opens_set || text.chars().all(is_drawn) && !matches!(text, "|" | "()")
}

fn notation(line: &mut SectionLine, defined: &FxHashSet<&str>, alphabet: &Alphabet) -> LineKind {
    let text = line.text.clone();
    let is_continued =
        text.starts_with('|') || text.sides().is_some_and(|(left, _)| left.is_empty());
    if !is_continued && !is_statement(&text) {
        return LineKind::Formula;
    }
    let [before, inside, after] = statements::inside_set(&text, alphabet);
    line.closes_set = !after.is_empty();
    if before.has_words() && (line.closes_set || !before.contains('=')) {
        return LineKind::Prose;
    }
    let is_named = |(name, rest): &(&str, &str)| {
        name.len() <= 3 && name.starts_with(['G', 'P', 'R', 'δ']) && is_statement(&text.part(rest))
    };
    let named = Rule::NamedRules.finds(inside.split_once(": ").filter(is_named));
    let rules = text.part(named.map_or(&inside, |(_, rest)| rest));
    line.text = with_words_as_signs(without_punctuation(&rules, alphabet), defined, alphabet);
    if is_continued {
        return LineKind::Continuation;
    }
    let statements = statements::statements(&line.text, alphabet);
    LineKind::Statements(statements.into_iter().map(str::to_owned).collect())
}

/// `S -> aS or empty string` as `S -> aS | ε`.
fn with_words_as_signs(
    mut rules: Phrase,
    defined: &FxHashSet<&str>,
    alphabet: &Alphabet,
) -> Phrase {
    let mut backwards = rules.rsplitn(3, ' ');
    if let Some((noun, adjective)) = backwards.next().zip(backwards.next())
        && let Some(lead) = adjective.strip_suffix("empty")
        && Rule::EmptyWordInWords.when(Term::Word.has(noun))
    {
        let kept = rules.len() - noun.len() - 1 - adjective.len() + lead.len();
        rules = Phrase::new(format!("{}ε", &rules[..kept]), alphabet);
    }
    let is_variable = |left: &str| left.len() == 1 && left.starts_with(char::is_uppercase);
    let is_or = |word: &&str| {
        let is_free = !defined.contains(word) && alphabet.split(word).is_none();
        Term::Or.has(word) && is_free && !word.contains(char::is_uppercase)
    };
    let is_choice = rules.split(' ').next().is_some_and(is_variable)
        && rules.says(Term::Or)
        && rules.words().all(|word| is_or(&word));
    if Rule::OrBetweenChoices.when(is_choice) {
        let pieces: Vec<&str> =
            rules.split(' ').map(|piece| if is_or(&piece) { "|" } else { piece }).collect();
        return Phrase::new(pieces.join(" "), alphabet);
    }
    rules
}

//! What each line of a section is, taken by itself: prose, a header, a rule, or other notation.

use rustc_hash::FxHashSet;

use super::remarks::{self, Mark};
use super::statements::{self, is_statement, sides_without_arrow};
use crate::context::Context;
use crate::kind::Kind;
use crate::lexical::keywords::is_among;
use crate::lexical::prose::{self, has_words, is_small_word};
use crate::lexical::scan::{has_second_arrow, split_at_arrow};
use crate::lexical::tidy::{Tidier, without_subscripts};
use crate::lexical::vocabulary::Term;
use crate::markup::page::{Block, Content, Role};
use crate::notation::text::entry;
use crate::notation::text::header::{Header, Key};
use theory::alphabet::Alphabet;

const KINDS: &str = "dfa nfa pda cfg cnf gnf tm regex";

#[derive(Clone)]
pub enum Gist {
    /// A comment, a ruled line, a brace, or a label with nothing after it.
    Layout,
    Prose,
    /// Prose that calls itself an example or a remark, or that restates the question.
    Aside,
    Headers(Vec<Header>),
    /// Rules or moves.
    Statements(Vec<String>),
    /// It starts with `|` or an arrow.
    Continuation,
    /// Notation without an arrow: an expression, a table's row, a word.
    Formula,
    /// A picture, a link, or a place that could not be read.
    Attachment,
}

pub struct Clause<'a> {
    pub line: &'a Block,
    /// The line, tidied and without its comment.
    pub whole: String,
    /// The same without its label and its remark.
    pub text: String,
    pub gist: Gist,
    pub mark: Mark,
    /// What was left out of `text`, and what it was taken for.
    pub skipped: Vec<(String, &'static str)>,
    /// Its arrow was written as `=` or `:`.
    pub lacks_arrow: bool,
    /// It ends a set of rules.
    pub closes_set: bool,
}

impl Clause<'_> {
    pub fn number(&self) -> Option<u32> {
        Some(self.line.place.line)
    }

    pub fn has_header(&self, key: Key) -> bool {
        matches!(&self.gist, Gist::Headers(all) if all.iter().any(|header| header.key == key))
    }

    /// Whether it may name a start state: as a header, in a tuple or in words.
    pub fn speaks_of_start(&self) -> bool {
        let is_notation = matches!(self.gist, Gist::Statements(_));
        self.has_header(Key::Start)
            || !is_notation && self.whole.contains("= (")
            || self.is_prose() && Term::Start.is_in(&self.whole)
    }

    pub fn is_prose(&self) -> bool {
        matches!(self.gist, Gist::Prose | Gist::Aside)
    }
}

/// The names in a line of notation.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).filter(|name| !name.is_empty())
}

/// The lines as clauses, and the names that the answer uses.
pub fn clauses<'a>(lines: &'a [Block], context: &Context) -> (Vec<Clause<'a>>, FxHashSet<String>) {
    let alphabet = &context.alphabet;
    let expects_grammar = context.kinds.iter().any(|kind| kind.is_grammar());
    let uses_hash = lines
        .iter()
        .any(|line| !line.as_str().trim_start().starts_with('#') && line.as_str().contains('#'));
    let drops_subscripts = !expects_grammar && lines.iter().any(|line| line.has_maths());
    let mut tidier = Tidier::of(lines.iter().map(|line| line.as_str()), alphabet);
    let mut tidied = |line: &Block| {
        // A derivation is told by its double arrow, which tidying would make a single one.
        let text = remarks::uncommented(line.as_str(), alphabet, uses_hash);
        let text = tidier.tidy(&text.replace(['⇒', '⟹'], "=>"), None, alphabet);
        if drops_subscripts { without_subscripts(&text) } else { text }
    };
    let clause = |line: &'a Block| {
        Clause::of(line, if line.is_written() { tidied(line) } else { String::new() }, alphabet)
    };
    let mut clauses: Vec<Clause> = lines.iter().map(clause).collect();
    // Where a regex is asked for, `F = …` names a part of it.
    for clause in clauses
        .iter_mut()
        .filter(|clause| context.kinds == [Kind::Regex] && clause.text.contains('='))
    {
        if matches!(&clause.gist, Gist::Headers(all) if all[0].key != Key::Alphabet) {
            clause.gist = Gist::Formula;
        }
    }
    let names = names(&clauses, alphabet);
    clauses.iter_mut().for_each(|clause| clause.settle(&names, alphabet));
    let has_arrows = clauses
        .iter()
        .any(|clause| matches!(&clause.gist, Gist::Statements(all) if !has_second_arrow(&all[0])));
    if expects_grammar && !context.kinds.contains(&Kind::Regex) && !has_arrows {
        give_arrows(&mut clauses, alphabet);
    }
    (clauses, names)
}

/// The words that the answer uses as names: each stands beside an arrow, or in a header.
fn names(clauses: &[Clause], alphabet: &Alphabet) -> FxHashSet<String> {
    let mut names = FxHashSet::<&str>::default();
    for clause in clauses {
        let texts = match &clause.gist {
            Gist::Headers(headers) => {
                let lists = headers.iter().flat_map(|own| own.value.split(','));
                names.extend(lists.filter(|piece| names_in(piece).count() == 1).flat_map(names_in));
                continue;
            }
            Gist::Statements(all) => all,
            Gist::Formula => {
                let defined = clause.text.split(';').filter_map(|piece| piece.split_once('='));
                let is_part = |(name, value): &(&str, &str)| {
                    !name.trim().contains(' ') && value.contains(['|', '*', '+', '['])
                };
                names.extend(defined.filter(is_part).map(|(name, _)| name.trim()));
                continue;
            }
            _ => continue,
        };
        for (left, right) in texts.iter().filter_map(|text| entry::sides(text)) {
            let (first, target) = (names_in(left).next(), names_in(right).next());
            let others = names_in(left).skip(1).chain(names_in(right).skip(1));
            let is_sentence =
                |word: &str| is_small_word(word) && word != "on" && alphabet.split(word).is_none();
            let is_list = right.split(',').all(|piece| names_in(piece).count() == 1);
            if is_list && names_in(left).count() < 3 && !is_sentence(first.unwrap_or(""))
                || !others.clone().any(is_sentence)
            {
                let is_short = others.clone().count() < 6;
                names.extend(target.into_iter().chain(others.filter(|_| is_short || is_list)));
                // "Then S → a" starts with a word, but so does a move of the state `no`.
                let reads_symbol =
                    left.split(' ').nth(1).is_none_or(|next| !next.starts_with(char::is_uppercase));
                names.extend(first.filter(|first| reads_symbol || !is_small_word(first)));
            }
        }
    }
    names.into_iter().map(str::to_owned).collect()
}

/// Reads `S = aSb | ε` as a rule, in a section that has no arrows.
fn give_arrows(clauses: &mut [Clause], alphabet: &Alphabet) {
    let sides = |clause: &Clause| {
        let (text, _) = remarks::after_number(&clause.whole, alphabet);
        let text = if clause.mark >= Mark::Answer { &clause.text } else { text };
        let text = &text[..remarks::trailing_remark(text, alphabet).unwrap_or(text.len())];
        let (left, right) =
            sides_without_arrow(remarks::without_punctuation(text.trim(), alphabet))?;
        let is_header = matches!(clause.gist, Gist::Headers(_)) && left.len() > 1;
        (!is_header && clause.mark != Mark::Remark).then(|| (left.to_owned(), right.to_owned()))
    };
    let mut all: Vec<Option<(String, String)>> = clauses.iter().map(sides).collect();
    // As for yacc, a variable may stand above its colon.
    for index in 1..clauses.len() {
        let joined = format!("{} {}", clauses[index - 1].text, clauses[index].text);
        if let Some((left, right)) =
            sides_without_arrow(&joined).filter(|_| clauses[index].text.starts_with(": "))
        {
            all[index] = Some((left.to_owned(), right.to_owned()));
            clauses[index - 1].gist = Gist::Layout;
        }
    }
    let lefts: FxHashSet<&str> = all.iter().flatten().map(|(left, _)| &left[..]).collect();
    let used: FxHashSet<&str> =
        all.iter().flatten().flat_map(|(_, right)| names_in(right)).collect();
    let is_rule = |(left, right): &(String, String)| {
        let is_capital = left.starts_with(|c: char| c.is_ascii_uppercase())
            && !left.contains(char::is_lowercase);
        let is_variable = is_capital
            || left.starts_with('<')
            || used.contains(&left[..])
            || names_in(right).any(|name| lefts.contains(name));
        is_variable
            && prose::words(right, alphabet)
                .all(|word| lefts.contains(word) || right.contains('\''))
    };
    let is_telling = |(left, right): &(String, String)| {
        right.contains(char::is_uppercase)
            || right.contains(['|', '\''])
            || used.contains(&left[..])
    };
    if !all.iter().flatten().any(|rule| is_rule(rule) && is_telling(rule)) {
        return;
    }
    for (clause, rule) in clauses.iter_mut().zip(&all) {
        if clause.text.starts_with('|') {
            clause.gist = Gist::Continuation;
        }
        if let Some((left, right)) = rule.as_ref().filter(|rule| is_rule(rule)) {
            clause.text = format!("{left} -> {right}");
            clause.gist = Gist::Statements(vec![clause.text.clone()]);
            clause.lacks_arrow = true;
            clause.skipped.retain(|(_, what)| *what != "label");
            clause.mark = if clause.mark == Mark::Named { Mark::None } else { clause.mark };
        }
    }
}

/// `NFA -> DFA` is a title, but `Regex -> Regex + Term` is a rule.
fn is_title(text: &str) -> bool {
    let kind = |side: &str| {
        side.split(' ')
            .filter(|word| word.len() > 1)
            .map(str::to_lowercase)
            .find(|word| is_among(KINDS, word))
    };
    let kinds = split_at_arrow(text).and_then(|(left, right)| Some((kind(left)?, kind(right)?)));
    kinds.is_some_and(|(left, right)| left != right)
}

impl<'a> Clause<'a> {
    fn of(line: &'a Block, whole: String, alphabet: &Alphabet) -> Self {
        let mut clause = Self {
            line,
            whole,
            text: String::new(),
            gist: Gist::Layout,
            mark: Mark::None,
            skipped: Vec::new(),
            lacks_arrow: false,
            closes_set: false,
        };
        match line.content {
            Content::SolutionMark { .. } => clause.mark = Mark::Answer,
            _ if !line.is_written() => clause.gist = Gist::Attachment,
            _ => clause.take_apart(alphabet),
        }
        if line.is_boxed() && !clause.is_prose() {
            clause.mark = Mark::FinalAnswer;
        }
        // A heading is a comment, unless it says that the answer comes.
        let leads_on = matches!(clause.mark, Mark::Answer | Mark::FinalAnswer);
        if matches!(line.role(), Some(Role::Heading { .. })) && !leads_on {
            let mark = remarks::mark_of(&clause.whole);
            clause.mark = if mark == Mark::FinalAnswer { mark } else { Mark::None };
            (clause.gist, clause.whole, clause.skipped) = (Gist::Layout, String::new(), Vec::new());
        }
        clause
    }

    fn take_apart(&mut self, alphabet: &Alphabet) {
        let whole = self.whole.clone();
        let (mut text, number) = remarks::after_number(whole.trim(), alphabet);
        self.skipped.extend(
            number.filter(|_| !is_statement(text)).map(|number| (number.to_owned(), "label")),
        );
        if let Some(at) = remarks::trailing_remark(text, alphabet) {
            self.skipped.push((text[at..].to_owned(), "remark"));
            text = text[..at].trim_end();
        }
        let mut headers = Header::all_in(text, self.number());
        for _ in 0..2 {
            let Some((label, rest)) =
                remarks::split_label(text, alphabet).filter(|_| headers.is_empty())
            else {
                break;
            };
            self.mark = self.mark.max(remarks::mark_of(label));
            self.skipped.push((label.to_owned(), "label"));
            (text, headers) = (rest, Header::all_in(rest, self.number()));
        }
        self.text = remarks::without_punctuation(text, alphabet).to_owned();
        let is_signature = text.contains('×') && text.contains(['Σ', 'Q']);
        self.gist = match () {
            () if self.mark == Mark::Remark || is_signature || is_title(text) => Gist::Aside,
            () if let Some(moves) = statements::triples(&self.text, alphabet) => {
                Gist::Statements(moves)
            }
            () if !headers.is_empty() && !is_statement(text) => Gist::Headers(headers),
            () => self.notation(alphabet),
        };
    }

    /// What the line is if its words are names.
    fn notation(&mut self, alphabet: &Alphabet) -> Gist {
        let is_layout = |c: char| {
            "-=_:;,{}()+|─│┼\" \t".contains(c)
                && (!alphabet.declares_char(c) || self.text.len() > 2 && "-=".contains(c))
        };
        let opens_set =
            self.text.ends_with(['{', '=']) && self.text.len() < 8 && !alphabet.declares("{");
        if self.text.chars().all(is_layout) && self.text != "|" && self.text != "()" || opens_set {
            return Gist::Layout;
        }
        let is_continued = self.text.starts_with('|')
            || split_at_arrow(&self.text).is_some_and(|(left, _)| left.is_empty());
        if !is_continued && !is_statement(&self.text) {
            return Gist::Formula;
        }
        let [before, inside, after] = statements::inside_set(&self.text, alphabet);
        self.closes_set = !after.is_empty();
        // A name such as `G1:` or `δ:` may stand before the first rule.
        let named = inside.split_once(": ").filter(|(name, rest)| {
            name.len() <= 3 && (name.starts_with(['G', 'P', 'R', 'δ'])) && is_statement(rest)
        });
        let inside = remarks::without_punctuation(named.map_or(inside, |(_, rest)| rest), alphabet)
            .to_owned();
        if has_words(before, alphabet) && (self.closes_set || !before.contains('=')) {
            return Gist::Prose;
        }
        let inside = ["empty string", "empty word"].iter().fold(inside, |text, phrase| {
            if text.ends_with(phrase) { text.replace(phrase, "ε") } else { text }
        });
        let is_variable = inside
            .split(' ')
            .next()
            .is_some_and(|left| left.len() == 1 && left.starts_with(char::is_uppercase));
        let is_choice = is_variable && prose::words(&inside, alphabet).all(|word| word == "or");
        self.text = if is_choice && alphabet.split("or").is_none() {
            inside.replace(" or ", " | ")
        } else {
            inside
        };
        if is_continued {
            return Gist::Continuation;
        }
        Gist::Statements(
            statements::statements(&self.text, alphabet).into_iter().map(str::to_owned).collect(),
        )
    }

    /// Makes the line prose if it has words that are no names of the answer.
    fn settle(&mut self, names: &FxHashSet<String>, alphabet: &Alphabet) {
        let unknown = |text: &'_ str| -> Vec<bool> {
            let words =
                prose::words(text, alphabet).filter(|word| !names.contains(*word) && *word != "on");
            words.map(is_small_word).collect()
        };
        let is_prose = match &self.gist {
            Gist::Formula => {
                let has_operators =
                    self.text.contains(['|', '*', '∪', '"']) && alphabet.declared() == 0;
                let is_shouted = self.text.len() > 3 && Term::Placeholder.has(&self.text);
                unknown(&self.text).len() > if has_operators { 3 } else { 0 }
                    || is_shouted
                    || self.is_sentence()
            }
            Gist::Statements(_) | Gist::Continuation => {
                let left = split_at_arrow(&self.text).map_or("", |(left, _)| left);
                let starts_small = left.contains(' ')
                    && left
                        .split(' ')
                        .next()
                        .is_some_and(|first| is_small_word(first) && !names.contains(first));
                let words = unknown(if alphabet.declared() == 0 { left } else { &self.text });
                let spans: Vec<String> = self
                    .line
                    .spans()
                    .iter()
                    .take(20)
                    .map(|span| without_subscripts(span))
                    .collect();
                let is_outside = |word: &str| !spans.iter().any(|span| span.contains(word));
                let is_quoted = spans.iter().any(|span| is_statement(span))
                    && prose::words(&without_subscripts(&self.text), alphabet)
                        .take(50)
                        .any(is_outside);
                let has_own_words = words.len() > 2
                    || words.len() > 1 && words.contains(&true)
                    || unknown(left).len() > 1;
                starts_small && alphabet.split(left).is_none() || is_quoted || has_own_words
            }
            _ => false,
        };
        if is_prose {
            self.gist =
                if self.line.role() == Some(Role::Title) { Gist::Layout } else { Gist::Prose };
        }
    }

    /// Whether the line reads as a sentence even where the alphabet has all its letters.
    fn is_sentence(&self) -> bool {
        let tokens = || self.text.split(' ');
        tokens().filter(|token| is_small_word(token)).count() > 1
            && tokens()
                .filter(|token| token.len() > 3 && token.chars().all(char::is_alphabetic))
                .count()
                > 1
    }
}

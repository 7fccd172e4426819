//! The rules and expressions that stand inside a sentence.

use super::candidate::{Body, Candidate, Prominence};
use super::expressions;
use super::line::SectionLine;
use super::rules::Rule;
use super::statements::{self, is_statement};
use crate::lexical::scan::has_second_arrow;
use crate::lexical::tidy::{Tidier, with_ascii_double_arrows, without_subscripts};
use crate::lexical::tokens::Phrase;
use crate::lexical::vocabulary::Term;
use theory::alphabet::Alphabet;

/// "The final answer is" has as many words as an announcement may have.
const LONGEST_ANNOUNCEMENT: usize = 4;

/// What the words before a quoted piece make of it: "the answer is", "the grammar is".
pub fn announced(before: &Phrase) -> Option<Prominence> {
    let near = before.letter_runs().rev().take(LONGEST_ANNOUNCEMENT);
    let says =
        |wanted: &[Term]| near.clone().any(|(terms, word)| terms.has_any(wanted) && word.len() > 2);
    let leads_on = before.trim_end().ends_with(':')
        || near.clone().next().is_some_and(|(terms, _)| terms.has(Term::Is));
    match Rule::Announcement.when(leads_on && !says(&Term::DENIALS)) {
        true if says(&[Term::Last]) && says(&[Term::Answer, Term::Subject]) => {
            Some(Prominence::Final)
        }
        true if says(&[Term::Answer]) => Some(Prominence::Marked),
        true if says(&[Term::Subject, Term::Rules]) => Some(Prominence::Introduced),
        _ => None,
    }
}

/// The block's spans, spelled as its line is.
fn spans(line: &SectionLine, alphabet: &Alphabet) -> Vec<String> {
    let tidied = |span: &String| {
        let span = Tidier::default().tidy(&with_ascii_double_arrows(span), None, alphabet);
        if line.whole.contains('_') { span } else { without_subscripts(&span) }
    };
    line.block.spans().iter().map(tidied).collect()
}

/// Each expression that a sentence quotes, and all of its rules together. `index` is the line's.
pub fn quoted_in(line: &SectionLine, index: usize, alphabet: &Alphabet) -> Vec<Candidate> {
    let (mut candidates, mut rules, mut of_rules) = (Vec::<Candidate>::new(), Vec::new(), None);
    for (before, quote) in expressions::quotes(&line.whole, &spans(line, alphabet), alphabet) {
        let (before, quote) = (line.whole.part(before), line.whole.part(quote));
        // In "the answer is this or that", both are claimed.
        let is_alternative =
            before.tokens().next_back().is_some_and(|(last, _)| last.terms.has(Term::Or));
        let as_before = candidates.last().filter(|_| is_alternative).map(|other| other.prominence);
        let claimed = announced(&before).or(as_before).unwrap_or(Prominence::Quoted);
        if is_statement(&quote) && !quote.has_only_double_arrows() {
            let [_, inside, _] = statements::inside_set(&quote, alphabet);
            let statements = statements::statements(&inside, alphabet).into_iter();
            rules.extend(
                statements.filter(|text| !has_second_arrow(text)).map(|text| line.as_source(text)),
            );
            let is_set = inside.len() < quote.len();
            of_rules.get_or_insert(if is_set {
                claimed.max(Prominence::Introduced)
            } else {
                claimed
            });
        } else if let Some(by_shape) = expressions::prominence(&quote, alphabet) {
            let is_claimed = by_shape == Prominence::Plain || claimed >= Prominence::Marked;
            if is_claimed || quote.contains('=') {
                let prominence = if is_claimed { claimed } else { by_shape };
                candidates.push(Candidate::new(
                    Body::Expression(quote.to_string()),
                    index,
                    prominence,
                ));
            }
        }
    }
    if let Some(prominence) = of_rules.filter(|_| !rules.is_empty()) {
        candidates.push(Candidate::new(Body::Statements(rules), index, prominence));
    }
    Rule::QuotedInSentence.finds(Some(candidates)).unwrap_or_default()
}

//! The rules and expressions that stand inside a sentence.

use super::candidate::{Candidate, Contents, Standing};
use super::clause::Clause;
use super::expressions;
use super::statements::{self, has_double_arrow, is_statement};
use crate::lexical::scan::has_second_arrow;
use crate::lexical::tidy::{Tidier, without_subscripts};
use crate::lexical::vocabulary::{self, Term};
use crate::notation::text::source::SourceLine;
use theory::alphabet::Alphabet;

/// What the words before a quoted piece make of it: "the answer is", "the grammar is".
pub fn announced(before: &str) -> Option<Standing> {
    let words =
        vocabulary::words(&before[before.ceil_char_boundary(before.len().saturating_sub(80))..]);
    let near = &words[words.len().saturating_sub(4)..];
    let has = |term: Term| near.iter().any(|word| term.has(word) && word.len() > 2);
    let is_said =
        before.trim_end().ends_with(':') || near.last().is_some_and(|word| Term::Is.has(word));
    match is_said && !has(Term::Not) && !has(Term::Except) {
        true if has(Term::Last) && (has(Term::Answer) || has(Term::Subject)) => {
            Some(Standing::Final)
        }
        true if has(Term::Answer) => Some(Standing::Marked),
        true if has(Term::Subject) || has(Term::Rules) => Some(Standing::Introduced),
        _ => None,
    }
}

/// The line's spans, spelled as its clause is.
fn spans(clause: &Clause, alphabet: &Alphabet) -> Vec<String> {
    let keeps_subscripts = clause.whole.contains('_');
    let tidied = |span: &String| {
        let span = Tidier::default().tidy(&span.replace('⇒', "=>"), None, alphabet);
        if keeps_subscripts { span } else { without_subscripts(&span) }
    };
    clause.line.spans().iter().map(tidied).collect()
}

/// Each expression that a sentence quotes, and all of its rules together. `index` is the clause's.
pub fn quoted_in(clause: &Clause, index: usize, alphabet: &Alphabet) -> Vec<Candidate> {
    let (mut candidates, mut rules, mut of_rules) = (Vec::new(), Vec::new(), None);
    for (before, quote) in expressions::quotes(&clause.whole, &spans(clause, alphabet), alphabet) {
        // In "the answer is this or that", both are claimed.
        let other = candidates
            .last()
            .filter(|_| before.trim_end().ends_with(" or"))
            .map(|own: &Candidate| own.standing);
        let standing = announced(before).or(other).unwrap_or(Standing::Quoted);
        if is_statement(quote) && !has_double_arrow(quote) {
            let [_, inside, _] = statements::inside_set(quote, alphabet);
            let own = statements::statements(inside, alphabet)
                .into_iter()
                .filter(|text| !has_second_arrow(text));
            rules.extend(
                own.map(|text| SourceLine { number: clause.number(), text: text.to_owned() }),
            );
            let is_set = inside.len() < quote.len();
            of_rules.get_or_insert(if is_set {
                standing.max(Standing::Introduced)
            } else {
                standing
            });
        } else if let Some(own) = expressions::standing(quote, alphabet) {
            let is_claimed = own == Standing::Plain || standing >= Standing::Marked;
            let body = Contents::Expression(quote.to_owned());
            if is_claimed || quote.contains('=') {
                candidates.push(Candidate::new(
                    body,
                    index,
                    if is_claimed { standing } else { own },
                ));
            }
        }
    }
    let standing = of_rules.filter(|_| !rules.is_empty());
    candidates
        .extend(standing.map(|standing| Candidate::new(Contents::Lines(rules), index, standing)));
    candidates
}

//! Derivations: chains of sentential forms.

use formats::lexical::empty_word::is_any_spelling;
use formats::lexical::signs::Sign;
use formats::notation::steps::chain::{Chain, ChainLink, ChainReader};
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{StepLine, doubt};
use theory::alphabet::{Alphabet, Symbol};
use theory::context_free::grammar::{Grammar, Item, Variable};
use theory::stepwise::forms::Sentential;

/// A variable may stand in angle brackets, and a terminal in quotes. Dots may group the letters.
pub fn items(grammar: &Grammar, alphabet: &Alphabet) -> Lexicon<Item> {
    let variables =
        || grammar.names.iter().zip(Variable::all(grammar.names.len()).map(Item::Variable));
    let terminals = || alphabet.names().iter().zip(Symbol::all(alphabet.len()).map(Item::Terminal));
    let plain = variables().chain(terminals()).map(|(name, item)| (name.clone(), item));
    let bracketed = variables().flat_map(|(name, item)| {
        let bare = name.trim_matches(['<', '>']);
        [(format!("<{bare}>"), item), (format!("< {bare} >"), item), (bare.to_owned(), item)]
    });
    let quoted = terminals()
        .flat_map(|(name, item)| [(format!("'{name}'"), item), (format!("\"{name}\""), item)]);
    let mut empty = [Sign::Concatenation.spellings(), &[".", "$"]].concat();
    empty.extend(["e", "*e*", "_"].into_iter().filter(|_| is_any_spelling("e", alphabet)));
    Lexicon::new(plain.chain(bracketed).chain(quoted)).with_empty(&empty)
}

/// Each starts with the start variable, whether or not that was written, and has no idle step. Rules that
/// are only copied from the grammar are left out.
pub fn read(lines: &[StepLine], grammar: &Grammar, alphabet: &Alphabet) -> Vec<Chain<Sentential>> {
    let lexicon = items(grammar, alphabet);
    let is_rule_list = |line: &&StepLine| {
        line.text.match_indices('|').any(|(at, _)| !Sign::Turnstile.starts(&line.text[at..]))
            && !alphabet.declares("|")
            && !line.text.trim_start().starts_with('|')
            && !line.text.contains('⇒')
    };
    let lines: Vec<StepLine> = lines.iter().filter(|line| !is_rule_list(line)).cloned().collect();
    let read = |text: &str| lexicon.split(text).filter(|_| text.contains(|c| !". ".contains(c)));
    let reader = ChainReader {
        read: &read,
        step: "made of the grammar's variables and terminals",
        has_labels: false,
        alphabet,
    };
    let mut chains = joined(reader.chains(&lines), grammar);
    if chains.len() > 1 {
        chains.retain(|chain| !is_quoted_rule(chain, grammar));
    }
    chains.retain(|chain| {
        (chain.links.len() > 1 || chain.error.is_some()) && chain.links.iter().any(has_variables)
    });
    chains.iter_mut().for_each(|chain| begin_at_the_start(chain, grammar));
    chains
}

fn has_variables(link: &ChainLink<Sentential>) -> bool {
    link.value.iter().any(|item| item.variable().is_some())
}

/// `S => aS` and then `S => aaS`, where each line names the start again, are one chain.
fn joined(pieces: Vec<Chain<Sentential>>, grammar: &Grammar) -> Vec<Chain<Sentential>> {
    let mut chains: Vec<Chain<Sentential>> = Vec::new();
    for mut piece in pieces {
        let goes_on = match &piece.links[..] {
            [first, next] => {
                first.value == [Item::Variable(grammar.start)]
                    && !grammar.has_rule(grammar.start, &next.value)
            }
            _ => false,
        };
        match chains
            .last_mut()
            .filter(|last| goes_on && last.links.last().is_some_and(has_variables))
        {
            Some(last) => last.links.extend(piece.links.pop()),
            None => chains.push(piece),
        }
    }
    chains
}

/// A rule that takes the start variable to a word is a derivation too.
fn is_quoted_rule(chain: &Chain<Sentential>, grammar: &Grammar) -> bool {
    let [left, right] = &chain.links[..] else { return false };
    let [Item::Variable(variable)] = left.value[..] else { return false };
    grammar.has_rule(variable, &right.value) && (variable != grammar.start || has_variables(right))
}

/// Adds the start variable where it was left out, and drops a form that is only repeated.
fn begin_at_the_start(chain: &mut Chain<Sentential>, grammar: &Grammar) {
    let (start, first) = (vec![Item::Variable(grammar.start)], chain.links[0].clone());
    if first.value != start {
        if !grammar.has_rule(grammar.start, &first.value) {
            chain.doubt = doubt(
                first.line,
                "The steps do not begin with the start variable, so some may have been missed.",
            );
        }
        chain.links.insert(
            0,
            ChainLink { value: start, text: grammar.name(grammar.start).to_owned(), ..first },
        );
    }
    chain.links.dedup_by(|next, before| {
        next.value == before.value && grammar.single_steps(&before.value, &next.value).is_empty()
    });
}

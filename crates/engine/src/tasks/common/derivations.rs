//! Checks a derivation or a parse tree against a grammar, for the tasks that ask for one.

use super::written_trees::WrittenTree;
use super::{written_derivations, written_trees};
use crate::exercise::step_task::Material;
use crate::outcome::assessment::{Assessed, Assessment, Slip, Unassessed};
use crate::outcome::figure::{Branch, Figure, marked};
use formats::notation::steps::chain::{Chain, ChainLink};
use formats::notation::steps::line::StepLine;
use formats::wording::{code, counted};
use formats::write::text;
use theory::context_free::grammar::{Grammar, Item, Variable};
use theory::stepwise::forms::{self, DerivationOrder, ParseTree, Sentential};

const MOST_ATTEMPTS: usize = 20;
const MOST_STEPS: usize = 400;

pub struct DerivationChecker<'a> {
    pub on: Material<'a>,
    pub grammar: &'a Grammar,
    pub order: DerivationOrder,
    pub skips: bool,
}

/// One derivation or tree, checked by itself.
pub struct Attempt {
    pub assessed: Assessed,
    /// What it ends in, and on which line.
    pub last: Sentential,
    pub line: u32,
    pub forms: Vec<Sentential>,
    /// The trees that it may stand for.
    pub trees: Vec<ParseTree>,
    pub is_tree: bool,
}

impl DerivationChecker<'_> {
    pub fn shown(&self, form: &[Item]) -> String {
        code(&text::items(&self.grammar.names, form, &self.on.machine.alphabet))
    }

    pub fn attempts(&self, lines: &[StepLine]) -> Vec<Attempt> {
        let alphabet = &self.on.machine.alphabet;
        let trees = written_trees::read(lines, self.grammar, alphabet);
        // The rows of a tree also read as forms without arrows.
        let is_drawn = !trees.is_empty()
            || lines.iter().any(|line| line.text.contains('/') && line.text.contains('\\'));
        let are_rows = is_drawn && !lines.iter().any(|line| line.text.contains(['>', '→', '⇒']));
        let chains = written_derivations::read(lines, self.grammar, alphabet);
        let of_chains = chains.iter().filter(|_| !are_rows).map(|chain| self.chain(chain));
        of_chains.chain(trees.iter().map(|tree| self.tree(tree))).take(MOST_ATTEMPTS).collect()
    }

    fn is_step(&self, from: &[Item], to: &[Item]) -> bool {
        let is_single = self
            .grammar
            .single_steps(from, to)
            .into_iter()
            .any(|place| self.order.allows(from, place));
        is_single || self.skips && self.grammar.leads_to(from, to, self.order)
    }

    /// A step is right if it follows from the form before it as that was written, or as it should have been.
    fn chain(&self, chain: &Chain<Sentential>) -> Attempt {
        let links = &chain.links[..chain.links.len().min(MOST_STEPS)];
        let (mut slips, mut figure, mut meant) =
            (Vec::new(), vec![links[0].text.clone()], Vec::new());
        for pair in links.windows(2) {
            let is_right = std::mem::take(&mut meant)
                .iter()
                .chain([&pair[0].value])
                .any(|from| self.is_step(from, &pair[1].value));
            figure.push(marked(&format!("⇒ {}", pair[1].text), !is_right));
            if !is_right {
                slips.push(self.slip(&pair[0].value, &pair[1]));
                meant = self.grammar.next_forms(&pair[0].value, self.order);
            }
        }
        let (steps, last) = (links.len() - 1, &links[links.len() - 1]);
        let assessment = Assessment {
            tally: Some((steps - slips.len(), steps, "step")),
            slips,
            figure: Some(Figure::Steps(figure)),
            doubt: chain.doubt.clone(),
            ..Assessment::default()
        };
        let forms: Vec<Sentential> = links.iter().map(|link| link.value.clone()).collect();
        let assessed = match &chain.error {
            Some(error) => Err(error.clone().into()),
            None if links.len() < chain.links.len() => {
                Err(Unassessed::Open(format!("The derivation has more than {MOST_STEPS} steps.")))
            }
            None => Ok(assessment),
        };
        Attempt {
            assessed,
            last: last.value.clone(),
            line: last.line,
            trees: self.grammar.trees_of(&forms),
            is_tree: false,
            forms,
        }
    }

    fn slip(&self, from: &[Item], to: &ChainLink<Sentential>) -> Slip {
        let (source, target) = (self.shown(from), self.shown(&to.value));
        let next = self
            .order
            .next_in(from)
            .map(|place| self.shown(&from[place..=place]))
            .unwrap_or_default();
        let side = if self.order == DerivationOrder::Rightmost { "rightmost" } else { "leftmost" };
        let replaced = forms::replacements(from, &to.value)
            .min_by_key(|&(place, ..)| !self.order.allows(from, place));
        let reason = match (
            self.grammar.single_steps(from, &to.value).first(),
            self.grammar.rules_between(from, &to.value),
            replaced,
        ) {
            (Some(&place), ..) => format!(
                "In {source} the {side} variable is {next}, but the step to {target} replaces {}.",
                self.shown(&from[place..=place])
            ),
            (_, Some(_), _) if self.skips => format!(
                "{source} leads to {target}, but not if the {side} variable is always replaced first."
            ),
            (_, Some(rules), Some((_, left, right))) if !to.is_skip => format!(
                "{}. That takes {}: show each.",
                self.no_rule(left, right),
                counted(rules.len(), "rule")
            ),
            (_, Some(rules), _) => format!(
                "From {source} to {target} it takes {}, and each needs a step of its own.",
                counted(rules.len(), "rule")
            ),
            (_, None, Some((_, left, right))) => {
                format!("{}, so {target} does not follow from {source}.", self.no_rule(left, right))
            }
            _ => format!(
                "{target} does not follow from {source}: a step replaces a variable, and keeps all that stands around it."
            ),
        };
        let mut options = self.grammar.next_forms(from, self.order);
        options.retain(|form| {
            self.on.words.first().is_none_or(|word| {
                self.grammar.rules_between(form, &forms::terminals(word)).is_some()
            })
        });
        let best =
            options.iter().min_by_key(|form| self.grammar.rules_between(form, &to.value).is_none());
        Slip {
            remedy: best.map(|form| format!("The next form can be {}.", self.shown(form))),
            ..Slip::new(to.line, reason)
        }
    }

    fn no_rule(&self, left: Variable, right: &[Item]) -> String {
        format!("No rule takes {} to {}", code(self.grammar.name(left)), self.shown(right))
    }

    fn tree(&self, written: &WrittenTree) -> Attempt {
        let (mut nodes, mut slips, mut branches) = (written.nodes.clone(), Vec::new(), Vec::new());
        let mut line = written.lines[0].1;
        if written.root != self.grammar.start {
            slips.push(Slip::new(
                line,
                format!(
                    "The root must be the start variable {}.",
                    code(self.grammar.name(self.grammar.start))
                ),
            ));
        }
        let mut open = vec![(Item::Variable(written.root), Vec::new())];
        while let Some((item, path)) = open.pop() {
            line = written
                .lines
                .iter()
                .find(|(node, _)| *node == path)
                .map_or(line, |(_, line)| *line);
            // An ε leaf may be left out.
            let is_erased = item
                .variable()
                .is_some_and(|left| !nodes.contains_key(&path) && self.grammar.has_rule(left, &[]));
            nodes.extend(is_erased.then(|| (path.clone(), Vec::new())));
            let fault = item
                .variable()
                .zip(nodes.get(&path))
                .filter(|&(left, right)| !self.grammar.has_rule(left, right));
            slips.extend(
                fault.map(|(left, right)| Slip::new(line, self.no_rule(left, right) + ".")),
            );
            branches.push(Branch {
                label: marked(
                    &text::items(&self.grammar.names, &[item], &self.on.machine.alphabet),
                    fault.is_some(),
                ),
                depth: path.len(),
            });
            let children = nodes.get(&path).map_or(&[][..], Vec::as_slice).iter().enumerate().rev();
            open.extend(children.map(|(child, &item)| (item, [&path[..], &[child]].concat())));
        }
        let forms = forms::derived(written.root, &nodes, DerivationOrder::Leftmost);
        let tally = Some((nodes.len().saturating_sub(slips.len()), nodes.len(), "node"));
        let figure = (branches.len() <= 120).then_some(Figure::Tree(branches));
        Attempt {
            assessed: Ok(Assessment { tally, slips, figure, ..Assessment::default() }),
            last: forms[forms.len() - 1].clone(),
            line,
            trees: vec![nodes],
            is_tree: true,
            forms,
        }
    }
}

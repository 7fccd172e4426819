//! Parse trees: in brackets, as TikZ's nested children, with one node a line, or drawn with slashes.

use super::written_derivations::items;
use formats::lexical::latex::line::{self as latex, LineKind};
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{Fixed, StepLine, fixed, without_commands};
use theory::alphabet::Alphabet;
use theory::context_free::grammar::{Grammar, Item, Variable};
use theory::stepwise::forms::{ParseTree, Sentential};

const DEEPEST: usize = 200;
const MOST_NODES: usize = 1000;

static TIKZ_PART: Fixed =
    Fixed::new(|| fixed(r"node\s*(?:\[[^\]]*\]\s*|\([^)]*\)\s*)*\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]"));

pub struct WrittenTree {
    pub root: Variable,
    pub nodes: ParseTree,
    /// Each inner node's path and line, in pre-order.
    pub lines: Vec<(Vec<usize>, u32)>,
}

/// A label in pre-order: its depth, what it stands for, and its line.
type TreeLabel = (usize, Sentential, u32);

pub fn read(lines: &[StepLine], grammar: &Grammar, alphabet: &Alphabet) -> Vec<WrittenTree> {
    let lexicon = items(grammar, alphabet);
    let mut outlines: Vec<Vec<TreeLabel>> = lines
        .iter()
        .filter(|line| line.is_drawing)
        .filter_map(|line| drawn(line, &lexicon))
        .collect();
    for brackets in
        [['[', ']'], ['(', ')']].into_iter().filter(|[open, _]| !alphabet.declares_char(*open))
    {
        outlines.extend(bracketed(lines, brackets, &lexicon));
    }
    outlines.extend(listed(lines, &lexicon));
    outlines
        .iter()
        .filter(|labels| labels.len() > 1)
        .filter_map(|labels| built(labels))
        .chain(sketched(lines, grammar, &lexicon))
        .collect()
}

/// `None` if a terminal has children, or a node has no parent.
fn built(labels: &[TreeLabel]) -> Option<WrittenTree> {
    let [Item::Variable(root)] = labels[0].1[..] else { return None };
    let mut tree = WrittenTree { root, nodes: ParseTree::new(), lines: Vec::new() };
    // The nodes above the next label, each with its depth; a path only where it is a variable.
    let mut open = vec![(labels[0].0, Some(Vec::new()), labels[0].2)];
    for (depth, items, line) in &labels[1..] {
        while open.pop_if(|(open_depth, ..)| *open_depth >= *depth).is_some() {}
        let (_, parent, parent_line) = open.last().filter(|_| open.len() < DEEPEST)?;
        let parent = parent.clone()?;
        if !tree.nodes.contains_key(&parent) {
            tree.lines.push((parent.clone(), *parent_line));
        }
        let children = tree.nodes.entry(parent.clone()).or_default();
        let path = matches!(items[..], [Item::Variable(_)])
            .then(|| [&parent[..], &[children.len()]].concat());
        children.extend(items);
        open.push((*depth, path, *line));
    }
    Some(tree)
}

/// `[S a [S ε] b]`, with qtree's dots or forest's brackets round the leaves; or `S(a, S(ε), b)`. Brackets
/// without a label only push a leaf down.
fn bracketed(
    lines: &[StepLine],
    [open, close]: [char; 2],
    lexicon: &Lexicon<Item>,
) -> Vec<Vec<TreeLabel>> {
    let read = |name: &str| {
        lexicon.split(name).or_else(|| lexicon.split(name.trim_matches([',', '{', '}'])))
    };
    let spaced = |line: &StepLine| {
        without_commands(&line.text)
            .replace(open, &format!("{open} "))
            .replace(close, &format!(" {close} "))
    };
    let (mut trees, mut labels): (Vec<Vec<TreeLabel>>, Option<Vec<TreeLabel>>) = (Vec::new(), None);
    // For each open bracket, whether it has a label yet. In `S(a)` that comes before it.
    let (mut brackets, mut is_applied): (Vec<bool>, bool) = (Vec::new(), false);
    for line in lines.iter().filter(|line| !line.is_drawing) {
        for token in spaced(line).split_whitespace() {
            let (name, opens) = (token.trim_end_matches(open), token.ends_with(open));
            if brackets.is_empty() && opens {
                (is_applied, labels) =
                    (matches!(read(name).as_deref(), Some([Item::Variable(_)])), Some(Vec::new()));
            }
            let is_label = read(name).is_some_and(|items| !items.is_empty())
                || !name.trim_matches([',', '.']).is_empty();
            if token.starts_with(close) {
                trees.extend(
                    (brackets.pop().is_some() && brackets.is_empty())
                        .then(|| labels.take())
                        .flatten(),
                );
            } else if is_label && (!brackets.is_empty() || is_applied && opens) {
                let depth = brackets.iter().filter(|&&is_labelled| is_labelled).count();
                brackets.iter_mut().rev().take(1).for_each(|is_labelled| *is_labelled = true);
                labels = labels
                    .zip(read(name))
                    .map(|(labels, items)| [labels, vec![(depth, items, line.number)]].concat())
                    .filter(|all| all.len() < MOST_NODES);
            }
            brackets.extend(opens.then_some(is_applied));
        }
    }
    trees
}

/// A tree that is drawn with `/`, `|` and `\`. Its edges often miss their nodes, so each row is shared out
/// among the variables above it by the grammar's rules. One that cannot be is left to a person.
fn sketched(lines: &[StepLine], grammar: &Grammar, lexicon: &Lexicon<Item>) -> Vec<WrittenTree> {
    let is_edges = |line: &StepLine| {
        line.text.contains(['/', '|', '\\']) && line.text.chars().all(|c| "/|\\_ ".contains(c))
    };
    let is_root = |at: usize| {
        lexicon.one(&lines[at].text) == Some(Item::Variable(grammar.start))
            && lines.get(at + 1).is_some_and(is_edges)
            && (at == 0 || !is_edges(&lines[at - 1]))
    };
    let tree = |root: usize| {
        let mut tree = WrittenTree {
            root: grammar.start,
            nodes: ParseTree::new(),
            lines: vec![(Vec::new(), lines[root].number)],
        };
        let mut above = vec![(grammar.start, Vec::new())];
        for pair in lines[root..]
            .windows(2)
            .skip(1)
            .take_while(|pair| is_edges(&pair[0]) || is_edges(&pair[1]) && !pair[1].follows_gap)
            .filter(|pair| !is_edges(&pair[1]))
            .take(DEEPEST)
        {
            let parents: Vec<Variable> = above.iter().map(|node| node.0).collect();
            let rights =
                shared_out(&lexicon.split(&pair[1].text)?, &parents, grammar, &mut 10_000)?;
            for ((_, path), right) in std::mem::take(&mut above).into_iter().zip(rights) {
                above.extend(right.iter().enumerate().filter_map(|(child, item)| {
                    Some((item.variable()?, [&path[..], &[child]].concat()))
                }));
                tree.nodes.insert(path, right);
            }
        }
        Some(tree)
    };
    (0..lines.len()).filter(|&at| is_root(at)).take(20).filter_map(tree).collect()
}

/// A right side for each of the parents, which together are the row. `tries` bounds the search.
fn shared_out(
    row: &[Item],
    parents: &[Variable],
    grammar: &Grammar,
    tries: &mut usize,
) -> Option<Vec<Sentential>> {
    let Some((&first, others)) = parents.split_first().filter(|_| parents.len() < DEEPEST) else {
        return (row.is_empty() && parents.is_empty()).then(Vec::new);
    };
    grammar.rules.iter().filter(|rule| rule.left == first).find_map(|rule| {
        *tries = tries.checked_sub(1)?;
        Some(
            [
                vec![rule.right.clone()],
                shared_out(row.strip_prefix(&rule.right[..])?, others, grammar, tries)?,
            ]
            .concat(),
        )
    })
}

/// `\node {S} child {node {a}} child {node {b}};`
fn drawn(line: &StepLine, lexicon: &Lexicon<Item>) -> Option<Vec<TreeLabel>> {
    let (mut labels, mut depth) = (Vec::new(), 0usize);
    for part in TIKZ_PART.captures_iter(&line.text) {
        match (part.get(1), &part[0]) {
            (Some(label), _) => labels.push((
                depth,
                lexicon.split(&latex::plain(label.as_str(), LineKind::Step).replace('$', ""))?,
                line.number,
            )),
            (_, "{") => depth += 1,
            _ => depth = depth.saturating_sub(1),
        }
    }
    Some(labels)
}

/// One node a line, under its parent with lines such as `├──` or with a deeper bullet.
fn listed(lines: &[StepLine], lexicon: &Lexicon<Item>) -> Vec<Vec<TreeLabel>> {
    let mut trees: Vec<Vec<TreeLabel>> = Vec::new();
    for line in lines {
        let name = line.text.trim_start_matches([' ', '│', '|', '├', '└', '─']);
        let name = ["+--", "-- ", "- ", "* "]
            .iter()
            .find_map(|twig| name.strip_prefix(twig))
            .unwrap_or(name)
            .trim_start();
        let depth = line.text[..line.text.len() - name.len()].chars().count();
        let label = lexicon
            .split(name)
            .filter(|_| !name.contains("  "))
            .map(|items| (depth, items, line.number));
        match trees
            .last_mut()
            .filter(|tree| label.is_some() && tree.first().is_some_and(|root| root.0 < depth))
        {
            Some(tree) => tree.extend(label),
            None => trees.push(label.into_iter().collect()),
        }
    }
    trees.retain(|tree| tree.iter().all(|(_, items, _)| items.len() <= 1));
    trees
}

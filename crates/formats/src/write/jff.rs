//! Machines as JFLAP 7 files. JFLAP has less notation than we read, so some are rewritten first.

use maud::{Markup, html};

use super::drawn::{add_start, start_on};
use super::names::name_variables;
use super::regex::Printer;
use super::turing::letter;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::budget::{Budget, Effort};
use theory::context_free::grammar::{Grammar, Item, Variable};
use theory::context_free::pda::Pda;
use theory::language::Language;
use theory::machine::{Graph, Machine, Model};
use theory::place::Point;
use theory::regular::automaton::{Automaton, Label, Transition};
use theory::regular::dfa::Dfa;
use theory::regular::eliminate::to_regex;
use theory::regular::regex::Regex;
use theory::state::StateId;
use theory::turing::machine::{Read, TuringMachine};
use theory::turing::rewriting::Unrestricted;
use theory::turing::standard::standardised;

/// Rewriting a Turing machine for JFLAP may add about this many instructions.
const MOST_ADDED: usize = 10_000;

/// On failure, why JFLAP cannot hold the machine. `place` gives each state a position.
/// A Turing machine must have been spelled out.
pub fn machine(
    machine: &Machine,
    place: impl Fn(&Machine) -> Vec<Point>,
) -> Result<String, String> {
    let alphabet = &machine.alphabet;
    if alphabet.has_long_symbols() {
        return Err(
            "JFLAP's symbols are single characters, and this alphabet has longer ones".into()
        );
    }
    let writer = JffWriter { machine, place: &place };
    Ok(match &machine.model {
        Model::Automaton(automaton) => document("fa", writer.automaton(automaton)?),
        Model::Regex(regex) => document("re", writer.expression(regex)?),
        Model::Grammar(grammar) => document("grammar", productions(grammar, alphabet)?),
        Model::Unrestricted(grammar) => document("grammar", unrestricted(grammar, alphabet)?),
        Model::Pda(pda) => document("pda", writer.pda(pda)?),
        Model::Turing(turing) => document("turing", writer.turing(turing)?),
        Model::Set(_) => return Err("JFLAP has no sets".into()),
    })
}

struct JffWriter<'a> {
    machine: &'a Machine,
    place: &'a dyn Fn(&Machine) -> Vec<Point>,
}

impl JffWriter<'_> {
    fn dfa(&self) -> Result<Dfa, &'static str> {
        let language = Language::of(self.machine, &Effort::default()).ok();
        language.and_then(|language| language.dfa().cloned()).ok_or("its DFA is too large to build")
    }

    /// `fields` gives the label of each arrow.
    fn drawn(&self, model: Model, fields: &dyn Fn(usize) -> Markup) -> Markup {
        let rewritten = self.machine.with_model(model);
        let graph = rewritten.model.graph();
        graph.map(|graph| diagram(&graph, &(self.place)(&rewritten), fields)).unwrap_or_default()
    }

    fn automaton(&self, automaton: &Automaton) -> Result<Markup, String> {
        let alphabet = &self.machine.alphabet;
        let is_beyond_jflap = |transition: &Transition| match &transition.label {
            Label::Regex(_) => true,
            Label::Word(word) => alphabet.spell(word).contains('['),
            Label::Empty | Label::Symbol(_) => false,
        };
        let needs_dfa = automaton.transitions.iter().any(is_beyond_jflap);
        let automaton = with_one_start(if needs_dfa {
            Automaton::from_dfa(&self.dfa()?)
        } else {
            automaton.clone()
        });
        let read = |index: usize| match &automaton.transitions[index].label {
            Label::Empty => String::new(),
            // JFLAP takes any label with a `[` for a range.
            Label::Symbol(symbol) if alphabet.name(*symbol) == "[" => "[[-[]".to_owned(),
            label => super::text::label(label, alphabet),
        };
        Ok(self
            .drawn(Model::Automaton(automaton.clone()), &|index| html! { read { (read(index)) } }))
    }

    fn expression(&self, regex: &Regex) -> Result<Markup, String> {
        let alphabet = &self.machine.alphabet;
        if alphabet.names().iter().any(|name| !name.chars().all(|c| c.is_ascii_alphanumeric())) {
            return Err("JFLAP's expressions cannot escape a sign; convert to a DFA first".into());
        }
        let plain = if is_plain(regex) {
            Ok(regex.clone())
        } else {
            to_regex(&self.dfa()?, &mut Budget::new(200_000))
        };
        let refusal =
            "JFLAP's expressions have no sign for ∅, and none for counts; convert to a DFA first";
        let plain = plain.ok().filter(is_plain).ok_or(refusal)?;
        let text = Printer { alphabet, union: "+" }.print(&plain).replace('ε', "!");
        Ok(html! { expression { (text) } })
    }

    fn pda(&self, pda: &Pda) -> Result<Markup, String> {
        let pda = starting_with_z(pda)?;
        let (alphabet, stack) = (&self.machine.alphabet, &pda.stack_alphabet);
        let fields = |index: usize| {
            let step = &pda.moves[index];
            html! {
                read { (alphabet.spell(&step.read)) }
                pop { (stack.spell(&step.pop)) }
                push { (stack.spell(&step.push)) }
            }
        };
        Ok(self.drawn(Model::Pda(pda.clone()), &fields))
    }

    fn turing(&self, machine: &TuringMachine) -> Result<Markup, String> {
        let is_free = |name: &String| machine.tape_alphabet.find(name).is_none();
        let marker = "<$@%".chars().chain('A'..='Z').map(String::from).find(is_free);
        let refusal = "JFLAP's tapes are two-way, its head starts on the input, \
            and it accepts in a final state; a machine that is very large, \
            or has several one-way tapes, cannot be rewritten for that";
        let machine =
            &marker.and_then(|marker| standardised(machine, &marker, MOST_ADDED)).ok_or(refusal)?;
        let has_special_symbols = machine.tape_alphabet.has_long_symbols()
            || machine.tape_alphabet.names().iter().any(|name| "~!}".contains(&name[..]));
        if machine.starts.len() > 1 || machine.tapes > 5 || has_special_symbols {
            return Err("JFLAP's Turing machines have one start state, at most five tapes, and single characters other than `~`, `!` and `}` as symbols".into());
        }
        let name = |symbol: Option<&Symbol>| {
            symbol
                .filter(|&&symbol| symbol != machine.blank)
                .map_or("", |&symbol| machine.tape_alphabet.name(symbol))
        };
        let fields = |index: usize| {
            html! {
                @for (tape, action) in (1..).zip(&machine.instructions[index].actions) {
                    @let (Read::OneOf(symbols) | Read::NoneOf(symbols)) = &action.read;
                    read tape=(tape) { (name(symbols.first())) }
                    write tape=(tape) { (name(action.write.as_ref())) }
                    move tape=(tape) { (letter(action.shift)) }
                }
            }
        };
        let diagram = self.drawn(Model::Turing(machine.clone()), &fields);
        Ok(html! { @if machine.tapes > 1 { tapes { (machine.tapes) } } (diagram) })
    }
}

fn document(kind: &str, body: Markup) -> String {
    let structure = html! { structure { "\n" type { (kind) } "\n" (body) "\n" } };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n{}\n",
        structure.into_string()
    )
}

fn diagram(graph: &Graph, positions: &[Point], fields: &dyn Fn(usize) -> Markup) -> Markup {
    html! { automaton { "\n"
        @for ((id, state), at) in graph.states.iter().enumerate().zip(positions) {
            state id=(id) name=(state.name) {
                x { (format!("{:.1}", at.x)) } y { (format!("{:.1}", at.y)) }
                @if graph.starts.contains(&StateId(id as u32)) { initial {} }
                @if state.accepting { final {} }
            } "\n"
        }
        @for (index, (from, to, _)) in graph.arrows.iter().enumerate() {
            transition { from { (from.0) } to { (to.0) } (fields(index)) } "\n"
        }
    } }
}

fn is_plain(regex: &Regex) -> bool {
    let has_operator = matches!(
        regex,
        Regex::Empty
            | Regex::Symbol(_)
            | Regex::Concat(_)
            | Regex::Union(_)
            | Regex::Repeat { min: 0, max: None, .. }
    );
    // JFLAP's `!` may only stand alone or in a union.
    let has_bare_empty =
        !matches!(regex, Regex::Union(_)) && regex.children().contains(&Regex::Empty);
    has_operator && !has_bare_empty && regex.children().iter().all(is_plain)
}

fn with_one_start(mut automaton: Automaton) -> Automaton {
    if automaton.starts.len() > 1 {
        let (from, old) = add_start(&mut automaton.states, &mut automaton.starts, "start");
        let empty_move = |to| Transition { from, label: Label::Empty, to, line: None };
        automaton.transitions.extend(old.into_iter().map(empty_move));
    }
    automaton
}

/// The same machine with one start state, one character a stack symbol, and `Z` on the stack.
fn starting_with_z(pda: &Pda) -> Result<Pda, String> {
    let mut pda = pda.clone();
    let old = pda.stack_alphabet.names();
    let mut spare = ('A'..='Z')
        .chain('0'..='9')
        .chain('a'..='z')
        .map(String::from)
        .filter(|name| !old.contains(name));
    let short =
        |name: &String| if name.chars().count() == 1 { Some(name.clone()) } else { spare.next() };
    let names: Option<Vec<String>> = old.iter().map(short).collect();
    pda.stack_alphabet =
        Alphabet::new(names.ok_or("it has more stack symbols than JFLAP has characters for")?);
    let z: Word = vec![pda.stack_alphabet.intern("Z")];
    if pda.initial_stack != z || pda.starts.len() > 1 {
        start_on(&mut pda, z, "start");
    }
    Ok(pda)
}

fn productions(grammar: &Grammar, alphabet: &Alphabet) -> Result<Markup, String> {
    let mut grammar = grammar.reduced();
    name_variables(&mut grammar, alphabet, |name| {
        name.len() == 1 && name.starts_with(char::is_uppercase)
    });
    let lefts: Vec<[Item; 1]> =
        Variable::all(grammar.names.len()).map(|variable| [Item::Variable(variable)]).collect();
    let mut rows: Vec<(&[Item], &[Item])> =
        grammar.rules.iter().map(|rule| (&lefts[rule.left.index()][..], &rule.right[..])).collect();
    rows.extend(rows.is_empty().then(|| (&lefts[0][..], &lefts[0][..])));
    rows_of(&grammar.names, &rows, alphabet)
}

/// JFLAP takes the first row's left side as the start variable.
fn unrestricted(grammar: &Unrestricted, alphabet: &Alphabet) -> Result<Markup, String> {
    let start = [Item::Variable(grammar.start)];
    let mut rows: Vec<(&[Item], &[Item])> =
        grammar.rules.iter().map(|rule| (&rule.left[..], &rule.right[..])).collect();
    rows.sort_by_key(|&(left, _)| left != start);
    rows_of(&grammar.names, &rows, alphabet)
}

fn rows_of(
    names: &[String],
    rows: &[(&[Item], &[Item])],
    alphabet: &Alphabet,
) -> Result<Markup, String> {
    let is_capital =
        |name: &String| name.chars().count() == 1 && name.starts_with(char::is_uppercase);
    if !names.iter().all(is_capital)
        || alphabet.names().iter().any(|name| is_capital(name) || name == "|")
    {
        return Err(
            "JFLAP's variables are single capitals, and no terminal is `|` or a capital of any script".into()
        );
    }
    let name = |item: &Item| match *item {
        Item::Terminal(symbol) => alphabet.name(symbol),
        Item::Variable(variable) => &names[variable.index()],
    };
    let side = |items: &[Item]| items.iter().map(name).collect::<String>();
    Ok(html! {
        @for (left, right) in rows {
            production { left { (side(left)) } right { (side(right)) } } "\n"
        }
    })
}

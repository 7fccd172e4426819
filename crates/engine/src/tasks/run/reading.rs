//! Runs: tuples, paths of states, tapes with the state inside, tables, and equations with δ.

use formats::diagnostic::Diagnostic;
use formats::lexical::scan::split;
use formats::lexical::signs::{Sign, USUAL_BLANKS, USUAL_BOTTOMS, is_arrowhead, with_arrows};
use formats::lexical::table::{Row, Table};
use formats::lexical::vocabulary::Term;
use formats::notation::steps::chain::{Chain, ChainLink, ChainReader};
use formats::notation::steps::grid::grids;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{Fixed, StepLine, doubt, fixed};
use formats::wording::code;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::state::{State, StateId};
use theory::stepwise::runs::{RunConfiguration, Stepper};

/// What heads a table's column for the input or the tape, the surest first.
const INPUT_HEADINGS: [Term; 6] =
    [Term::Unread, Term::Tape, Term::Input, Term::Word, Term::Symbol, Term::Read];

static EQUATION: Fixed = Fixed::new(|| {
    fixed(r"^[^(=]*[δΔdf][^(=]{0,6}\(\s*(\{[^}]*\}|[^,()]+),([^(),]*)\)\s*=(?:.*=)?([^=]+)$")
});
static LABEL_AFTER: Fixed = Fixed::new(|| with_arrows(r"→_?(\w) +([^\s\u2192.-]+)"));
static DELTA: Fixed = Fixed::new(|| fixed(r"[δΔ][*^'_{}\w]{0,5}\s*\("));

/// A configuration as it was written. A path leaves the input out, and a tape may be read in several ways.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenConfiguration {
    pub readings: Vec<RunConfiguration>,
    pub has_input: bool,
    pub is_set: bool,
}

/// Which columns of a run's table hold what.
struct RunColumns {
    /// The state, and then the next one if the table has it.
    states: Vec<usize>,
    input: Option<usize>,
    stack: Option<usize>,
}

pub struct RunReader<'a> {
    stepper: &'a Stepper<'a>,
    alphabet: &'a Alphabet,
    states: Lexicon<StateId>,
    input: Lexicon<Symbol>,
    /// The symbols of the stack or of the tape.
    store: Lexicon<Symbol>,
    /// The length of the run's word.
    length: usize,
}

/// An alphabet's own names, and then other names for one symbol that it leaves free.
fn with_synonyms(
    alphabet: &Alphabet,
    symbol: Option<Symbol>,
    synonyms: &[&str],
) -> Lexicon<Symbol> {
    let symbols = alphabet.names().iter().cloned().zip(Symbol::all(alphabet.len()));
    Lexicon::new(
        symbols.chain(synonyms.iter().filter_map(|&name| Some((name.to_owned(), symbol?)))),
    )
    .with_empty(&["e", ",", "·", "[", "]", "-"])
}

impl<'a> RunReader<'a> {
    pub fn new(
        stepper: &'a Stepper<'a>,
        states: &[State],
        alphabet: &'a Alphabet,
        length: usize,
    ) -> Self {
        let store = match stepper {
            Stepper::Pda(pda) => with_synonyms(
                &pda.stack_alphabet,
                pda.initial_stack.last().copied(),
                &USUAL_BOTTOMS,
            ),
            Stepper::Turing(program) => {
                let blanks = [Sign::Blank.spellings(), &USUAL_BLANKS, &["blank"]].concat();
                with_synonyms(&program.machine.tape_alphabet, Some(program.machine.blank), &blanks)
            }
            _ => Lexicon::of_symbols(alphabet),
        };
        Self {
            stepper,
            alphabet,
            states: Lexicon::of_states(states),
            input: Lexicon::of_symbols(alphabet).with_empty(&["-"]),
            store,
            length,
        }
    }

    fn is_finite(&self) -> bool {
        matches!(self.stepper, Stepper::Path(_) | Stepper::Sets(_))
    }

    pub fn word(&self, text: &str) -> Option<Word> {
        self.input.split(text.trim().trim_matches(['"', '\'']))
    }

    /// The runs in the lines. Tables and equations come first, since their parts also read as short chains.
    pub fn runs(&self, lines: &[StepLine]) -> Vec<Chain<WrittenConfiguration>> {
        let mut runs: Vec<_> = grids(lines).iter().filter_map(|grid| self.table(grid)).collect();
        runs.extend(self.equations(lines));
        if runs.is_empty() {
            let step =
                "a configuration of this machine, such as `(p, ab, Z)`, `p -a-> q` or `aq0b`";
            let reader = ChainReader {
                read: &|text| self.configuration(text),
                step,
                has_labels: self.is_finite(),
                alphabet: self.alphabet,
            };
            let plain: Vec<StepLine> = lines
                .iter()
                .map(|line| StepLine { text: self.with_turnstiles(line), ..line.clone() })
                .collect();
            runs = reader.chains(&plain);
        }
        runs.retain(|run| !run.links.is_empty());
        runs
    }

    /// A list of states or tuples, or `δ(p, ab) = δ(q, b) = r`, with `⊢` between its parts.
    fn with_turnstiles(&self, line: &StepLine) -> String {
        let text = line.unlisted().trim_end_matches('.');
        if self.is_finite()
            && text.contains('=')
            && !Sign::DoubleArrow.is_in(text)
            && (DELTA.is_match(text) || text.starts_with('='))
        {
            // A side that only works out the next one is no configuration.
            let plain = DELTA.replace_all(text, "(");
            let is_working = |side: &str| side.contains('∪') || side.matches('(').count() > 1;
            return plain
                .split('=')
                .map(|side| if is_working(side) { "" } else { side })
                .collect::<Vec<_>>()
                .join(" ⊢ ");
        }
        // `p →a q`
        let is_labelled = |found: regex_lite::Captures| {
            self.alphabet.find(&found[1]).is_some() && self.states.one(&found[2]).is_some()
        };
        if self.is_finite()
            && LABEL_AFTER.is_match(text)
            && LABEL_AFTER.captures_iter(text).all(is_labelled)
        {
            return LABEL_AFTER.replace_all(text, " -$1-> $2").into_owned();
        }
        let list = text.rsplit_once(':').map_or(text, |(_, list)| list);
        let is_part = |part: &&str| {
            self.configuration(part).is_some_and(|configuration| {
                !configuration.has_input || !self.is_finite() || part.starts_with('(')
            })
        };
        let listed = [",;", ",; ", "- "].into_iter().find_map(|walls| {
            let parts: Vec<&str> = split(list, |c| walls.contains(c), |_| true)
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect();
            (parts.len() > 1 && parts.iter().all(is_part)).then(|| parts.join(" ⊢ "))
        });
        listed.unwrap_or_else(|| {
            DELTA
                .find(&line.text)
                .map_or(&line.text[..], |found| &line.text[..found.start()])
                .to_owned()
        })
    }

    fn configuration(&self, text: &str) -> Option<WrittenConfiguration> {
        let inside = [('(', ')'), ('<', '>'), ('[', ']')]
            .into_iter()
            .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
        let tuple = inside.and_then(|inside| {
            self.tuple(&split(
                inside,
                |c| c == ',' || c == ';',
                |c| "{}[]".contains(c) && !self.alphabet.declares_char(c),
            ))
        });
        tuple.or_else(|| match self.stepper {
            Stepper::Turing(_) => self.tape(text),
            Stepper::Pda(_) => self.tuple(&text.split(',').collect::<Vec<_>>()),
            _ => self.tuple(&[text]).or_else(|| self.state_before_word(text)),
        })
    }

    fn tuple(&self, fields: &[&str]) -> Option<WrittenConfiguration> {
        let (first, fields) = fields.split_first()?;
        let is_set = self.states.one(first).is_none();
        let states = self
            .states
            .states(first)
            .filter(|_| !is_set || self.is_finite() && first.trim().starts_with(['{', '∅']))?;
        let mut at = RunConfiguration { states, ..RunConfiguration::default() };
        match (self.stepper, fields) {
            (Stepper::Pda(_), [rest, stack @ ..]) if !stack.is_empty() => {
                (at.rest, at.stack) = (self.word(rest)?, self.store.split(&stack.concat())?)
            }
            (Stepper::Turing(_), [tape]) => {
                let (left, rest) = tape.split_once('[').unwrap_or(("", tape));
                (at.left, at.rest) = (self.store.split(left)?, self.store.split(rest)?);
            }
            (Stepper::Turing(_), [left, rest @ ..]) => {
                (at.left, at.rest) = (self.store.split(left)?, self.store.split(&rest.concat())?)
            }
            (Stepper::Path(_) | Stepper::Sets(_), [rest]) => at.rest = self.word(rest)?,
            (Stepper::Path(_) | Stepper::Sets(_), []) => {}
            _ => return None,
        }
        Some(WrittenConfiguration { readings: vec![at], has_input: !fields.is_empty(), is_set })
    }

    /// `p ab`: the word is what is unread, or what the arrow after it reads.
    fn state_before_word(&self, text: &str) -> Option<WrittenConfiguration> {
        let spaced = text.rsplit_once(' ').and_then(|(state, word)| self.tuple(&[state, word]));
        let joined = |at: usize| {
            self.states.prefixes(&text[at..]).find_map(|(_, rest)| {
                self.tuple(&[&text[at..text.len() - rest.len()], rest])
                    .filter(|_| self.word(&text[..at]).is_some())
            })
        };
        spaced.or_else(|| text.char_indices().take(100).find_map(|(at, _)| joined(at)))
    }

    /// `ab q0 c`, with the state perhaps in brackets. `q10` may be `q1` before a `0`.
    fn tape(&self, text: &str) -> Option<WrittenConfiguration> {
        let mut readings = Vec::new();
        for (at, _) in text.char_indices().take(1000) {
            for (state, after) in
                self.states.prefixes(&text[at..]).filter_map(|(state, after)| Some((state?, after)))
            {
                let wrapped =
                    [('(', ')'), ('<', '>'), ('{', '}')].into_iter().find_map(|(open, close)| {
                        text[..at]
                            .trim_end()
                            .strip_suffix(open)
                            .zip(after.trim_start().strip_prefix(close))
                    });
                let (left, rest) = wrapped.unwrap_or((&text[..at], after));
                let halves =
                    self.store.split(left).and_then(|left| Some((left, self.store.split(rest)?)));
                readings.extend(halves.map(|(left, rest)| RunConfiguration {
                    states: [state].into(),
                    left,
                    rest,
                    stack: Word::new(),
                }));
            }
        }
        (!readings.is_empty()).then_some(WrittenConfiguration {
            readings,
            has_input: true,
            is_set: false,
        })
    }

    /// A row for each configuration, under headings; or for an automaton, a row for each transition.
    fn table(&self, grid: &Table) -> Option<Chain<WrittenConfiguration>> {
        let top = grid.iter().position(|row| {
            row.cells.len() > 1
                && row.cells.iter().any(|cell| cell.len() < 30 && Term::State.is_in(cell))
        })?;
        let (head, rows) = (&grid[top], &grid[top + 1..]);
        let columns = self.columns(&head.cells, rows);
        let links = self.links_in(rows, &columns).filter(|links| !links.is_empty())?;
        let doubt = self.doubt_about_input(head, rows, &columns);
        Some(Chain { doubt, ..Chain::of(self.with_symbols_as_labels(links)) })
    }

    fn columns(&self, headings: &[String], rows: &[Row]) -> RunColumns {
        let headed_by = |term: &'static Term| {
            (0..headings.len()).filter(move |&at| term.is_within(&headings[at]))
        };
        let inputs: Vec<usize> = INPUT_HEADINGS.iter().flat_map(headed_by).collect();
        let has_states = |&at: &usize| {
            let heading = &headings[at];
            let is_next = Term::To.has(heading)
                && rows.iter().any(|row| self.states.one(row.cell(at)).is_some());
            is_next || Term::State.is_in(heading) && !Term::Symbol.is_in(heading)
        };
        RunColumns {
            states: (0..headings.len()).filter(has_states).collect(),
            input: inputs
                .iter()
                .find(|&&at| !self.repeats_the_word(rows, at))
                .or(inputs.first())
                .copied(),
            stack: headings.iter().position(|heading| Term::Stack.is_in(heading)),
        }
    }

    /// A column that has the whole word in every row says nothing of the steps.
    fn repeats_the_word(&self, rows: &[Row], column: usize) -> bool {
        rows.len() > 2
            && self.is_finite()
            && rows[0].cell(column).chars().count() > 1
            && rows.iter().all(|row| row.cell(column) == rows[0].cell(column))
    }

    /// `None` if a row cannot be read.
    fn links_in(
        &self,
        rows: &[Row],
        columns: &RunColumns,
    ) -> Option<Vec<ChainLink<WrittenConfiguration>>> {
        let (&first_state, next_states) = columns.states.split_first()?;
        let names_no_state =
            |cell: &String| self.states.states(cell).is_none_or(|states| states.is_empty());
        let mut links = Vec::new();
        for row in rows {
            let link = |fields: &[&str], label: Option<&str>| {
                Some(ChainLink {
                    value: self.tuple(fields)?,
                    text: fields.join(", "),
                    line: row.line,
                    label: label.map(str::to_owned),
                    is_skip: false,
                })
            };
            let state = row.cell(first_state);
            let [input, stack] = [columns.input, columns.stack].map(|at| Some(row.cell(at?)));
            match (next_states, input) {
                ([next], Some(symbol)) if self.is_finite() && symbol.chars().count() == 1 => {
                    links.extend(links.is_empty().then(|| link(&[state], None)).flatten());
                    links.push(link(&[row.cell(*next)], Some(symbol))?);
                }
                _ if !links.is_empty() && row.cells.iter().all(names_no_state) => break,
                _ => {
                    let fields: Vec<&str> =
                        [Some(state), input, stack].into_iter().flatten().collect();
                    links.push(link(&fields, None)?);
                }
            }
        }
        Some(links)
    }

    /// Of two columns of words, only "unread" or the like says for sure which is meant.
    fn doubt_about_input(
        &self,
        head: &Row,
        rows: &[Row],
        columns: &RunColumns,
    ) -> Option<Diagnostic> {
        let input = columns.input.filter(|&at| !Term::Unread.is_within(head.cell(at)))?;
        let is_unused =
            |at: &usize| *at != input && !columns.states.contains(at) && Some(*at) != columns.stack;
        let has_words = |&at: &usize| {
            !self.repeats_the_word(rows, at)
                && rows.iter().all(|row| self.word(row.cell(at)).is_some())
                && rows.iter().any(|row| row.cell(at).len() > 1)
        };
        (0..head.cells.len()).filter(is_unused).find(has_words)?;
        doubt(head.line, format!("The column {} was taken as the input.", code(head.cell(input))))
    }

    /// A column of single symbols says what is read: on the way to its row if the first is blank, and else
    /// on the way from it.
    fn with_symbols_as_labels(
        &self,
        mut links: Vec<ChainLink<WrittenConfiguration>>,
    ) -> Vec<ChainLink<WrittenConfiguration>> {
        let mut symbols: Vec<Word> =
            links.iter().map(|link| link.value.readings[0].rest.clone()).collect();
        let is_single = |link: &ChainLink<WrittenConfiguration>| {
            link.value.has_input && link.value.readings[0].rest.len() <= 1
        };
        if matches!(self.stepper, Stepper::Turing(_))
            || !links.iter().all(is_single)
            || symbols.concat().len() <= 1
            || self.length <= 1
        {
            return links;
        }
        if !symbols[0].is_empty() {
            symbols.insert(0, Word::new());
        }
        for (link, symbol) in links.iter_mut().zip(symbols) {
            (link.value.has_input, link.label) = (false, Some(self.alphabet.show(&symbol)));
        }
        links
    }

    /// A line for each transition, as `δ(p, a) = q`, or for each prefix, as `δ*(p, ab) = … = r`.
    fn equations(&self, lines: &[StepLine]) -> Option<Chain<WrittenConfiguration>> {
        let mut joined: Vec<StepLine> = Vec::new();
        for line in lines {
            match joined.last_mut().filter(|_| line.unlisted().starts_with('=')) {
                Some(last) => last.text += line.unlisted(),
                None => joined.push(line.clone()),
            }
        }
        let (mut links, mut so_far): (Vec<ChainLink<WrittenConfiguration>>, Word) =
            (Vec::new(), Word::new());
        for line in joined.iter().filter(|_| self.is_finite()) {
            let Some(found) = EQUATION.captures(line.unlisted()) else { continue };
            let result = found[3].trim().trim_end_matches(['.', ',']);
            let result = result
                .split_inclusive('}')
                .next()
                .filter(|_| !result.contains('∪'))
                .unwrap_or(result);
            let link = |text: &str, label: Option<String>| {
                Some(ChainLink {
                    value: self
                        .tuple(&[text])
                        .or_else(|| self.tuple(&[text.split(' ').next()?]))?,
                    text: text.trim().to_owned(),
                    line: line.number,
                    label,
                    is_skip: false,
                })
            };
            let word = self.word(&found[2])?;
            let is_prefix = word.len() == so_far.len() + 1 && word.starts_with(&so_far);
            let read = if is_prefix { &word[so_far.len()..] } else { &word[..] };
            match (read.len(), links.is_empty()) {
                (0, true) => links.push(link(result, None)?),
                (1, is_first) => {
                    links.extend(is_first.then(|| link(&found[1], None)).flatten());
                    links.push(link(result, Some(self.alphabet.spell(read)))?);
                    so_far.extend(read.to_vec());
                }
                _ => {}
            }
        }
        let has_chain = lines.iter().any(|line| {
            Sign::Turnstile.is_in(&line.text) || line.text.matches(is_arrowhead).count() > 1
        });
        (links.len() > 1 && !has_chain).then(|| Chain::of(links))
    }
}

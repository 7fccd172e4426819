//! What a teacher can learn from a whole class's answers to one exercise.

use std::collections::BTreeMap;

use crate::class::results::{AnswerResult, Results};
use engine::{Exercise, Grouping, HeldAgainst, Verdict, spelled_out};
use formats::wording::code;
use formats::write::{regex, text};
use theory::compare::compare;
use theory::finding::Finding;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::regular::automaton::Automaton;
use theory::regular::eliminate::short_regex;

/// Students whose answers have the same language. Numbers are places in [`Results::students`].
pub struct Group<'a> {
    pub students: Vec<usize>,
    pub answer: &'a AnswerResult,
    pub grouping: &'a Grouping,
}

pub struct Overview<'a> {
    pub exercise: &'a Exercise,
    /// The incorrect answers, largest group first.
    pub wrong: Vec<Group<'a>>,
    /// With examples alone: the answers that pass, largest group first.
    pub passing: Vec<Group<'a>>,
    /// How many answers have the target's language.
    pub right: usize,
    /// Students whose drawings have the same coordinates.
    pub same_drawings: Vec<Vec<usize>>,
}

impl<'a> Overview<'a> {
    pub fn of(index: usize, exercise: &'a Exercise, results: &'a Results) -> Self {
        let answers = || results.students.iter().map(|student| &student.answers[index]).enumerate();
        let groups = |is_wrong: bool| {
            let mut groups = BTreeMap::new();
            for (student, answer) in
                answers().filter(|(_, answer)| (answer.verdict() == Verdict::Incorrect) == is_wrong)
            {
                if let Some(grouping) = answer.grade.judgement.grouping.as_deref() {
                    groups
                        .entry(grouping.fingerprint)
                        .or_insert_with(|| Group { students: Vec::new(), answer, grouping })
                        .students
                        .push(student);
                }
            }
            let mut groups: Vec<Group> = groups.into_values().collect();
            groups
                .sort_by_key(|group| (std::cmp::Reverse(group.students.len()), group.students[0]));
            groups
        };
        let mut drawings = BTreeMap::<_, Vec<usize>>::new();
        for (student, answer) in answers() {
            answer
                .drawing
                .iter()
                .for_each(|drawing| drawings.entry(drawing).or_default().push(student));
        }
        // The members of a team share one file.
        let has_two_files = |students: &Vec<usize>| {
            students.iter().any(|&other| {
                results.students[other].answers[index].file
                    != results.students[students[0]].answers[index].file
            })
        };
        let mut same_drawings: Vec<Vec<usize>> =
            drawings.into_values().filter(has_two_files).collect();
        same_drawings.sort();
        let right = answers()
            .filter(|(_, answer)| matches!(answer.verdict(), Verdict::Correct | Verdict::WrongForm))
            .count();
        Self { exercise, wrong: groups(true), passing: groups(false), right, same_drawings }
    }

    /// A warning if more students agree on one wrong language than on the target.
    pub fn doubt(&self) -> Option<String> {
        let group = self.wrong.first().filter(|group| !group.grouping.is_foreseen)?;
        let largest = group.students.len();
        let (fault, what) = match group.grouping.held_against {
            HeldAgainst::Examples => ("wrong language", "pass the examples. Check the examples"),
            HeldAgainst::Steps(_) => ("mistake", "are right. Check the task"),
            _ => ("wrong language", "have the target's. Check the model solution"),
        };
        (largest > self.right.max(1)).then(|| {
            format!(
                "{largest} students agree on one {fault}, and {} {what} and the wording of {}.",
                self.right,
                code(&self.exercise.id)
            )
        })
    }

    /// A word that tells a passing group from the largest, and whether that group accepts it.
    pub fn telling_word(&self, group: &Group) -> Option<(String, bool)> {
        let usual = self.passing.first()?.grouping.machine.as_ref()?;
        let unusual = group.grouping.machine.clone()?.over(usual.alphabet.clone());
        let compile = |machine| Language::of(machine, &self.exercise.settings.effort).ok();
        let Finding::Differ(difference) = compare(&compile(&unusual)?, &compile(usual)?) else {
            return None;
        };
        difference.first().map(|(word, accepts)| (unusual.alphabet.show(word), accepts))
    }

    /// A `[[mistakes]]` entry for a group's language, unless the exercise has one.
    pub fn mistake_entry(&self, group: &Group) -> Option<String> {
        let machine = group.grouping.machine.as_ref().filter(|_| !group.grouping.is_foreseen)?;
        if group.grouping.held_against == HeldAgainst::Outputs {
            return None;
        }
        let machine = &spelled_out(machine, 300)?;
        let language = Language::of(machine, &self.exercise.settings.effort.brief()).ok()?;
        let dfa = language.dfa().filter(|dfa| dfa.len() <= 40);
        let short = dfa.and_then(|dfa| short_regex(dfa, 24));
        let block = |key: &str, machine: &Machine| {
            format!("{key} = {}", toml::Value::from(text::machine(machine)))
        };
        let language = match (short, dfa, &machine.model) {
            (Some(short), ..) => {
                format!("regex = {}", toml::Value::from(regex::regex(&short, &machine.alphabet)))
            }
            (_, _, Model::Grammar(_) | Model::Unrestricted(_)) => block("grammar", machine),
            (_, Some(dfa), _) => {
                block("automaton", &machine.with_model(Model::Automaton(Automaton::from_dfa(dfa))))
            }
            (_, _, Model::Set(_)) => return None,
            (_, _, Model::Regex(_)) => block("regex", machine),
            (_, _, Model::Automaton(_) | Model::Pda(_) | Model::Turing(_)) => {
                block("automaton", machine)
            }
        };
        Some(format!("[[mistakes]]\n{language}\nmessage = \"Say what went wrong.\""))
    }
}

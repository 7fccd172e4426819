//! `nerode run`

use std::path::PathBuf;

use super::loose_file::{ReadingArguments, compile};
use super::{CommandResult, print};
use crate::report::plain;
use engine::trace_of;
use formats::notation::spelling;
use formats::wording::printable;
use theory::alphabet::Alphabet;
use theory::budget::Effort;
use theory::outcome::Outcome;

#[derive(clap::Args)]
pub struct RunArguments {
    /// A file in any format that students may use
    file: PathBuf,
    /// The words; "" or eps is the empty word
    #[arg(required = true, value_name = "WORD")]
    words: Vec<String>,
    /// The steps that a Turing machine may take on each word
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    steps: u64,
    #[command(flatten)]
    reading: ReadingArguments,
}

pub fn run(arguments: RunArguments) -> CommandResult {
    let machine = arguments.reading.read(&arguments.file)?.machine;
    // A word may have symbols that the machine never mentions.
    let mut alphabet = Alphabet::new(&machine.alphabet.names()[..machine.alphabet.sigma()]);
    machine.alphabet.names().iter().for_each(|name| _ = alphabet.intern(name));
    for text in &arguments.words {
        if spelling::word(text, &Alphabet::new(alphabet.names())).is_none() {
            text.chars()
                .filter(|c| !c.is_whitespace())
                .for_each(|c| _ = alphabet.intern(&c.to_string()));
        }
    }
    let all_symbols = Alphabet::new(alphabet.names());
    let machine = machine.over(alphabet);
    let longest = arguments.words.iter().map(|word| word.chars().count()).max().unwrap_or(0);
    let effort = Effort {
        word_steps: Some(arguments.steps),
        max_length: longest.min(Effort::LONGEST),
        ..Effort::default()
    };
    let language = compile(&machine, &effort, &arguments.file)?;
    let mut blocks = Vec::new();
    for text in &arguments.words {
        let word = spelling::word(text, &all_symbols)
            .ok_or_else(|| format!("{} has too many different symbols", printable(text)))?;
        let trace = trace_of(&machine, &language, &word);
        let outcome = match trace.outcome {
            Outcome::Accepts => "accepted",
            Outcome::Rejects => "rejected",
            Outcome::Loops => "never halts",
            Outcome::Hopeless => "never accepted",
            Outcome::Unknown => "undecided",
        };
        let details =
            [trace.caption].into_iter().chain(trace.figures.iter().flat_map(plain::figure));
        blocks.push(
            format!("{}: {outcome}\n", printable(&machine.alphabet.show(&word)))
                + &details.map(|line| format!("  {line}\n")).collect::<String>(),
        );
    }
    print(&blocks.join("\n"))?;
    Ok(true)
}

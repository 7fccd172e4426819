//! `nerode compare`

use std::path::PathBuf;

use super::loose_file::ReadingArguments;
use super::{CommandResult, print};
use engine::{Verdict, compare_machines, shown_word};
use formats::wording::ShownPath;
use theory::budget::Effort;

#[derive(clap::Args)]
pub struct CompareArguments {
    /// A file in any format that students may use; it plays the answer
    a: PathBuf,
    /// Another; it plays the target
    b: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Where nothing can be proved, compare every word up to this length
    #[arg(long, value_name = "N", default_value_t = Effort::default().max_length as u8)]
    #[arg(value_parser = clap::value_parser!(u8).range(..=Effort::LONGEST as i64))]
    max_length: u8,
    #[command(flatten)]
    reading: ReadingArguments,
}

pub fn run(arguments: CompareArguments) -> CommandResult {
    let (a, b) = (arguments.reading.read(&arguments.a)?, arguments.reading.read(&arguments.b)?);
    let effort = Effort { max_length: arguments.max_length.into(), ..Effort::default() };
    let comparison = compare_machines(&a.machine, &b.machine, &effort);
    let only_in = |path: &PathBuf, words: &[String]| {
        let words: Vec<String> = words.iter().map(|word| shown_word(word)).collect();
        if words.is_empty() {
            String::new()
        } else {
            format!("Only {} accepts: {}\n", path.shown(), words.join(", "))
        }
    };
    print(&match comparison.verdict {
        _ if arguments.json => {
            serde_json::to_string_pretty(&comparison).map_err(|error| error.to_string())? + "\n"
        }
        Verdict::Correct if comparison.method.is_some() => {
            format!("The languages are equal. {}\n", comparison.summary)
        }
        Verdict::Correct => format!("No difference was found. {}\n", comparison.summary),
        Verdict::Incorrect
            if comparison.wrongly_accepted.len() + comparison.wrongly_rejected.len() > 0 =>
        {
            format!(
                "The languages differ.\n{}{}",
                only_in(&arguments.a, &comparison.wrongly_accepted),
                only_in(&arguments.b, &comparison.wrongly_rejected)
            )
        }
        _ => format!("{}\n", comparison.summary),
    })?;
    Ok(comparison.verdict == Verdict::Correct)
}

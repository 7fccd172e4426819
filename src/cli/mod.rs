//! The command line: arguments, progress and exit status. Each command has a file.

mod bundle;
mod check;
mod compare;
mod convert;
mod elf;
mod failure;
mod grade;
mod gradebook;
mod handout;
mod init;
mod loose_file;
mod review;
mod run;
mod seal;
mod summary;
mod validate;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::failure::Failure;

/// Grades automata-theory homework: automata, regular expressions, grammars and Turing machines.
#[derive(Parser)]
#[command(name = "nerode", bin_name = "nerode", version, max_term_width = 100, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "To start, run `nerode init my-course` and then `nerode grade my-course`.

Exit status: 0 when the job was done; 1 when `check` or `compare` found something wrong; 2 for a bad call, a broken course or a failed write.";

#[derive(Subcommand)]
enum Command {
    /// Grade a class and write the reports
    Grade(grade::GradeArguments),
    /// Settle what needs a person, on a page in your browser
    Review(review::ReviewArguments),
    /// Grade one student's files, at a terminal or in CI
    Check(check::CheckArguments),
    /// Check the exercises themselves
    Validate(validate::ValidateArguments),
    /// Compare the languages of two files of any kinds
    Compare(compare::CompareArguments),
    /// Accept or reject words, and show each run
    Run(run::RunArguments),
    /// Write a machine in another representation or format, or draw it
    Convert(convert::ConvertArguments),
    /// Write a small course to start from, or the CI workflow for students' repositories
    Init(init::InitArguments),
    /// Write the questions to print, and a template for the answers
    Handout(handout::HandoutArguments),
    /// Write a course without its solutions, to hand to students
    Seal(seal::SealArguments),
    /// Write an autograder to upload to Gradescope
    Bundle(bundle::BundleArguments),
    /// Fill the grades into an LMS's own gradebook export
    Gradebook(gradebook::GradebookArguments),
    /// Print a script that completes commands in a shell
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

const STACK_SIZE: usize = 16 << 20;

/// Whether all was right. Only `check` and `compare` ever say no.
type CommandResult = Result<bool, Failure>;

/// Prints to standard output. A reader that has gone away, such as `head`, is not a failure.
fn print(text: &str) -> Result<(), Failure> {
    use std::io::Write;
    match anstream::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Runs work with a pool of threads: `jobs` of them, or one for each core.
fn on_threads<T: Send>(
    jobs: Option<NonZeroUsize>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, usize::from))
        .stack_size(STACK_SIZE);
    threads.build().map_err(|error| format!("cannot start the threads: {error}"))?.install(work)
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    // The main thread's stack is small on some systems, and expressions are walked recursively.
    let worker = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| dispatch(command));
    match worker.map(|worker| worker.join()) {
        Ok(Ok(status)) => status,
        _ => ExitCode::from(2),
    }
}

fn dispatch(command: Command) -> ExitCode {
    let outcome = match command {
        Command::Grade(arguments) => grade::run(arguments),
        Command::Review(arguments) => review::run(arguments),
        Command::Validate(arguments) => validate::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Run(arguments) => run::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Gradebook(arguments) => gradebook::run(arguments),
        Command::Check(arguments) => on_threads(None, || check::run(arguments)),
        Command::Handout(arguments) => handout::run(arguments),
        Command::Seal(arguments) => seal::run(arguments),
        Command::Bundle(arguments) => bundle::run(arguments),
        Command::Init(arguments) => init::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "nerode", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| true)
        }
    };
    match outcome {
        Ok(all_right) => ExitCode::from(u8::from(!all_right)),
        Err(failure) => {
            failure.print();
            ExitCode::from(2)
        }
    }
}

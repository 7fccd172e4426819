//! `nerode review`

use super::failure::{Failure, load_course};
use super::grade::{self, ClassArguments};
use super::{CommandResult, on_threads, print};
use crate::class::grader::ClassGrader;
use crate::review::routes::Routes;
use crate::review::server::Server;
use crate::review::state::ReviewState;
use formats::wording::counted;

#[derive(clap::Args)]
pub struct ReviewArguments {
    #[command(flatten)]
    class: ClassArguments,
    /// The port to listen on, at 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
}

pub fn run(arguments: ReviewArguments) -> CommandResult {
    on_threads(None, || review(&arguments))?;
    Ok(true)
}

fn review(arguments: &ReviewArguments) -> Result<(), Failure> {
    let course = load_course(&arguments.class.course)?;
    let server = Server::open(arguments.port.unwrap_or(0))?;
    let grader = ClassGrader::new(&course)?;
    let submissions = arguments.class.submissions.as_ref().unwrap_or(&course.submissions);
    let class = grader.gather(submissions, arguments.class.layout)?;
    let students = counted(class.students.len(), "student");
    let review = ReviewState::open(grader, class, submissions)?;
    let left = counted(review.left(), "answer");
    let write_reports = || match grade::write_reports(&arguments.class) {
        Ok(outcome) if outcome.open == 0 => Ok(outcome.places),
        Ok(outcome) => Ok(format!(
            "{}Still open in them: {}.",
            outcome.places,
            counted(outcome.open, "answer")
        )),
        Err(failure) => Err(format!("The reports were not written: {}", failure.into_text())),
    };
    let mut routes = Routes::new(review, &write_reports)?;
    print(&format!(
        "{}: {students}, {left} for a person.\n\n  {}\n\nEach decision is saved at once. Press Ctrl+C here when you are done, or to start again with new files.\n",
        course.title, server.address
    ))?;
    if !arguments.no_open && open::that_detached(&server.address).is_err() {
        print("No browser could be started, so open the address yourself.\n")?;
    }
    server.answer(|call| routes.respond(call));
    Ok(())
}

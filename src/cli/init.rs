//! `nerode init`

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::{Outcome, print};
use crate::report::folder::write_whole;

macro_rules! starter {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("starter/", $path)))),*] };
}

const COURSE: &[(&str, &str)] = starter![
    "grader.toml",
    "exercises/q1.toml",
    "exercises/q2.toml",
    "submissions/example-student/q1.txt",
    "submissions/example-student/q2.txt"
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write to; it is made if need be
    #[arg(default_value = ".")]
    dir: PathBuf,
}

/// Writes files that do not exist yet, or none if one does.
fn write_new(folder: &Path, files: &[(&str, &str)]) -> Result<(), Failure> {
    if let Some(taken) =
        files.iter().map(|(name, _)| folder.join(name)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(format!(
            "{} already exists, and `init` never overwrites; remove it or name another folder",
            taken.display()
        )
        .into());
    }
    for (name, text) in files {
        write_whole(&folder.join(name), text.as_bytes())?;
        print(&format!("Wrote {}\n", folder.join(name).display()))?;
    }
    Ok(())
}

pub fn run(arguments: Arguments) -> Outcome {
    write_new(&arguments.dir, COURSE)?;
    print(&format!("\nNext: nerode grade {}\n", arguments.dir.display()))?;
    Ok(true)
}

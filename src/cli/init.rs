//! `nerode init`

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::failure::Failure;
use super::{CommandResult, elf, print};
use crate::report::folder::write_whole;
use engine::hex;
use formats::wording::ShownPath;

macro_rules! starter {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("templates/course/", $path)))),*] };
}

const COURSE: &[(&str, &str)] = starter![
    "grader.toml",
    "exercises/q1.toml",
    "exercises/q2.toml",
    "submissions/example-sheet/answers.md",
    "submissions/example-student/q1.txt",
    "submissions/example-student/q2.txt"
];

#[derive(clap::Args)]
pub struct InitArguments {
    /// The folder to write to; it is made if need be
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// In place of a course, write the workflow that checks a student's repository
    #[arg(long, requires = "program")]
    ci: Option<Service>,
    /// A static Nerode binary for x86-64 Linux, to put beside the sealed course
    #[arg(long, value_name = "FILE", requires = "ci", group = "program")]
    binary: Option<PathBuf>,
    /// In place of a binary, the address of the git repository that the workflow builds Nerode from
    #[arg(long, value_name = "URL", requires = "ci", group = "program")]
    source: Option<String>,
    /// The commit or tag to install, so that all students run one version [default: the newest]
    #[arg(long, requires = "source", conflicts_with = "binary")]
    rev: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Service {
    Github,
    Gitlab,
}

impl Service {
    fn path(self) -> &'static str {
        match self {
            Self::Github => ".github/workflows/nerode.yml",
            Self::Gitlab => ".gitlab-ci.yml",
        }
    }
}

/// Where the workflows in `templates` look for the binary.
const BINARY: &str = ".nerode/nerode";

fn with_binary(folder: &Path, service: Service, path: &Path) -> Result<(), Failure> {
    let binary = elf::read_portable(path, "a CI runner")?;
    let workflow = match service {
        Service::Github => include_str!("templates/github-binary.yml"),
        Service::Gitlab => include_str!("templates/gitlab-binary.yml"),
    };
    write_new(folder, &[(service.path(), workflow.as_bytes()), (BINARY, &binary)])?;
    // The workflow sets this too, since Windows has no such bit to commit.
    #[cfg(unix)]
    std::fs::set_permissions(
        folder.join(BINARY),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .map_err(|error| format!("cannot make {BINARY} executable: {error}"))?;
    Ok(())
}

fn with_source(folder: &Path, service: Service, source: &str, rev: &str) -> Result<(), Failure> {
    if !source.contains("://") || [source, rev].iter().any(|text| text.contains(['$', '\n'])) {
        return Err("--source must be an address that git can clone, with its scheme, such as https or ssh; neither it nor --rev may hold a `$`".to_owned().into());
    }
    let template = match service {
        Service::Github => include_str!("templates/github.yml"),
        Service::Gitlab => include_str!("templates/gitlab.yml"),
    };
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let key = hex(&Sha256::digest(format!("{source}\n{rev}"))[..8]);
    let workflow = template
        .replace("@KEY@", &key)
        .replace("@REV@", &quoted(rev))
        .replace("@SOURCE@", &quoted(source));
    write_new(folder, &[(service.path(), workflow)])
}

/// Writes files that do not exist yet, or none if one does.
fn write_new(folder: &Path, files: &[(&str, impl AsRef<[u8]>)]) -> Result<(), Failure> {
    if let Some(taken) =
        files.iter().map(|(name, _)| folder.join(name)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(format!(
            "{} already exists, and `init` never overwrites; remove it or name another folder",
            taken.shown()
        )
        .into());
    }
    for (name, text) in files {
        write_whole(&folder.join(name), text.as_ref())?;
        print(&format!("Wrote {}\n", folder.join(name).shown()))?;
    }
    Ok(())
}

pub fn run(arguments: InitArguments) -> CommandResult {
    let InitArguments { dir, ci, binary, source, rev } = arguments;
    let Some(service) = ci else {
        write_new(&dir, COURSE)?;
        print(&format!("\nNext: nerode grade {}\n", dir.shown()))?;
        return Ok(true);
    };
    match binary {
        Some(path) => with_binary(&dir, service, &path)?,
        None => with_source(&dir, service, &source.unwrap_or_default(), &rev.unwrap_or_default())?,
    }
    print(&format!("\nNext: nerode seal COURSE --out {}\n", dir.join(".nerode").shown()))?;
    Ok(true)
}

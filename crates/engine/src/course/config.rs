//! `grader.toml`: a course's title, where its files are, and the settings of all its exercises.

use std::path::Path;

use super::fields::TomlFile;
use super::problem::Problem;
use super::settings::Settings;
use crate::files::Files;

/// The keys of `grader.toml`. Paths are as they were written, and `None` where they are left out.
#[derive(Default)]
pub struct CourseConfig {
    pub title: Option<String>,
    pub exercises: Option<String>,
    pub submissions: Option<String>,
    pub reports: Option<String>,
    pub roster: Option<String>,
    pub overrides: Option<String>,
    pub settings: Settings,
    /// The file's tables as they were written.
    pub tables: toml::Table,
}

impl CourseConfig {
    /// What could be read, and all that is wrong with the file.
    pub fn load(path: &Path, files: &dyn Files) -> (Self, Vec<Problem>) {
        let file = TomlFile::read(path, files);
        let mut top = file.parse();
        let [title, exercises, submissions, reports, roster, overrides] =
            ["title", "exercises", "submissions", "reports", "roster", "overrides"]
                .map(|key| top.text(key).map(|text| text.value));
        let settings = Settings::default().with(&mut top);
        top.finish();
        let mut tables: toml::Table = file.text.parse().unwrap_or_default();
        tables.retain(|_, value| value.is_table());
        let config =
            Self { title, exercises, submissions, reports, roster, overrides, settings, tables };
        (config, file.into_problems())
    }

    /// The settings alone. The file's other keys are not checked.
    pub fn load_settings(path: &Path, files: &dyn Files) -> (Settings, Vec<Problem>) {
        let file = TomlFile::read(path, files);
        let settings = Settings::default().with(&mut file.parse());
        (settings, file.into_problems())
    }
}

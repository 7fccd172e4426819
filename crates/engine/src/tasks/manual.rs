//! `manual`: an answer that only a person grades.

use super::common::keys::TaskTable;
use crate::exercise::step_task::{Checking, Material, Needs, StepTask, Steps};
use crate::outcome::assessment::{Assessed, Unassessed};
use theory::machine::Model;

#[derive(Debug)]
struct Manual;

pub fn read(_: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Manual))
}

impl StepTask for Manual {
    fn needs(&self) -> Option<Needs> {
        None
    }

    fn checking(&self) -> Checking {
        Checking::ByAPerson
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        "A person reads this answer. A PDF or a photo will do too.".to_owned()
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "your answer here, or hand in a file for it"
    }

    fn assess(&self, _: Steps, _: Option<Material>) -> Assessed {
        Err(Unassessed::ForTheTeacher)
    }

    fn solution(&self, _: Option<Material>) -> Option<String> {
        None
    }
}

//! One row of the table: our job, and the jobs that it is compared with.

use super::jobs::{Form, Job};

/// Jobs that each convert the same characters.
pub struct Comparison {
    pub ours: Job,
    pub baseline: Job,
    pub simdutf: Option<Job>,
}

/// Takes a row's name, and a way to make its jobs for one text.
pub type Row<'a> = &'a mut dyn FnMut(String, &dyn Fn() -> Comparison);

pub const FORMS: [(Form, &str); 2] = [(Form::Utf8, "UTF-8"), (Form::Utf16, "UTF-16")];

pub fn pair(ours: Job, baseline: Job) -> Comparison {
    Comparison { ours, baseline, simdutf: None }
}

/// The words of `text`, each with the space or the line feed after it.
pub fn words(text: &str) -> Vec<String> {
    text.split_inclusive([' ', '\n']).map(String::from).collect()
}

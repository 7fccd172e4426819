//! A typed machine or grammar as tidy lines, and its `key: value` headers.

use super::header::{Header, Key};
use theory::place::Line;

#[derive(Clone, Debug)]
pub struct SourceLine {
    pub number: Line,
    pub text: String,
}

pub struct Source {
    pub headers: Vec<Header>,
    pub lines: Vec<SourceLine>,
}

impl Source {
    pub fn header(&self, key: Key) -> Option<&Header> {
        self.all(key).next()
    }

    pub fn all(&self, key: Key) -> impl Iterator<Item = &Header> {
        self.headers.iter().filter(move |header| header.key == key)
    }
}

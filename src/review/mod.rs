//! `nerode review`: a local page on which the teacher settles what needs a person.
//!
//! `server` checks who is asking, and hands each request to `routes`, one at a time. They read the `state`,
//! draw it with `page`, and change the course's files through `saving`.

mod draft;
mod files;
mod page;
mod queue;
pub mod routes;
mod saving;
pub mod server;
pub mod state;

//! Results as HTML, Markdown, CSV and JSON. Each report is a function of the results alone, so
//! the same class gives the same bytes.

pub mod archive;
pub mod ci;
pub mod csv;
pub mod folder;
pub mod gradebook;
pub mod html;
pub mod json;
pub mod markdown;
pub mod overview;
pub mod plain;
pub mod template;
pub mod view;

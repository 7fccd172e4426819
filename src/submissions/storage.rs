//! Where a file's bytes are, and which names are listed at all.

use std::io::{Read, Seek};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;

pub trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

pub type OpenZip = ZipArchive<Box<dyn Seekable>>;

#[derive(Clone)]
pub enum Storage {
    Disk(PathBuf),
    Entry(Arc<Mutex<OpenZip>>, usize),
    Memory(Arc<[u8]>),
    /// Why it is not read, as the end of a sentence.
    Refused(String),
}

pub const LINK: &str = "it is a link or a device, and only real files are read";

pub fn composed(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}

/// What operating systems, editors and tools leave behind.
pub fn is_litter(name: &str) -> bool {
    (name.starts_with('.') && name != "..")
        || name.starts_with("~$")
        || ["__MACOSX", "Thumbs.db", "desktop.ini", "node_modules", "__pycache__"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}

//! The files in a folder or a zip. Nothing is ever unpacked to disk and no link is followed, so
//! no name in a submission can lead outside it.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;
use zip::ZipArchive;

use super::Upload;
use crate::formats::context::Sizes;
use crate::formats::decode::decode;
use crate::lms::system::Downloaded;

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

type OpenZip = ZipArchive<Box<dyn Seekable>>;

#[derive(Clone)]
enum Storage {
    Disk(PathBuf),
    Entry(Arc<Mutex<OpenZip>>, usize),
    /// Why it is not read, as the end of a sentence.
    Refused(String),
}

#[derive(Clone)]
pub struct File {
    /// Relative to what was listed, with `/` between its parts.
    pub path: String,
    source: Storage,
}

const LINK: &str = "it is a link or a device, and only real files are read";

impl File {
    /// A file that was named on the command line.
    pub fn named(path: &Path) -> Self {
        let is_real = path.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
        let source = if is_real {
            Storage::Disk(path.to_owned())
        } else {
            Storage::Refused(LINK.to_owned())
        };
        Self { path: composed(&path.to_string_lossy().replace('\\', "/")), source }
    }

    /// The contents, cut off one byte past `limit`. On failure, the cause.
    pub fn read(&self, limit: usize) -> Result<Vec<u8>, String> {
        let slurp = |source: &mut dyn Read| {
            let mut bytes = Vec::with_capacity(8192);
            source.take(limit as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
        };
        let bytes = match &self.source {
            Storage::Disk(path) => std::fs::File::open(path).and_then(|mut file| slurp(&mut file)),
            Storage::Entry(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                archive
                    .by_index(*index)
                    .map_err(io::Error::other)
                    .and_then(|mut entry| slurp(&mut entry))
            }
            Storage::Refused(cause) => return Err(cause.clone()),
        };
        bytes.map_err(|error| error.to_string())
    }

    pub fn is_zip(&self) -> bool {
        zip_stem(&self.path).is_some()
    }

    /// An empty folder near the top is listed too, since it may be a student who handed in nothing.
    pub fn is_folder(&self) -> bool {
        self.path.ends_with('/')
    }

    pub(super) fn refused(self, cause: &str) -> Self {
        Self { source: Storage::Refused(cause.to_owned()), ..self }
    }

    /// What is inside, if this is a zip on disk.
    pub(super) fn contents(&self) -> Option<Vec<File>> {
        match &self.source {
            Storage::Disk(path) if self.is_zip() => list(path).ok(),
            _ => None,
        }
    }

    pub fn refusal(&self) -> Option<&str> {
        if let Storage::Refused(cause) = &self.source { Some(cause) } else { None }
    }
}

impl Downloaded for File {
    fn path(&self) -> &str {
        &self.path
    }

    fn text(&self, limit: usize) -> Result<String, String> {
        decode(&self.read(limit)?).map(|(text, _)| text).map_err(|error| error.message)
    }
}

/// The name without its extension, if that is `.zip`.
pub(super) fn zip_stem(name: &str) -> Option<&str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extension.eq_ignore_ascii_case("zip").then_some(stem)
}

fn composed(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}

/// What operating systems, editors and tools leave behind.
fn is_litter(name: &str) -> bool {
    (name.starts_with('.') && name != "..")
        || name.starts_with("~$")
        || ["__MACOSX", "Thumbs.db", "desktop.ini", "node_modules", "__pycache__"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}

/// All files of a folder or zip, sorted by path.
pub fn list(path: &Path) -> Result<Vec<File>, String> {
    let mut files = if path.is_dir() {
        let entries = std::fs::read_dir(path)
            .and_then(Iterator::collect::<io::Result<Vec<_>>>)
            .map_err(|error| error.to_string())?;
        entries.par_iter().flat_map_iter(|entry| walk(path, &entry.path())).collect()
    } else {
        entries(open_on_disk(path)?, "")
    };
    files.par_sort_by(|a: &File, b: &File| a.path.cmp(&b.path));
    // A folder gives way to what is in it.
    files.dedup_by(|next, above| {
        let is_inside = above.is_folder() && next.path.starts_with(&above.path);
        if is_inside {
            std::mem::swap(next, above);
        }
        is_inside
    });
    Ok(files)
}

/// Whether a folder below `path`, which may be a zip, is a git repository.
pub(super) fn clones(path: &Path) -> impl Fn(&str) -> bool {
    let in_zip = std::cell::LazyCell::new(move || {
        let archive = open_on_disk(path).ok();
        let names = archive.iter().flat_map(|archive| archive.file_names()).flatten();
        names
            .filter_map(|name| Some(composed(name.split_once("/.git/")?.0)))
            .collect::<BTreeSet<_>>()
    });
    move |folder| path.join(folder).join(".git").exists() || in_zip.contains(folder)
}

fn open_on_disk(path: &Path) -> Result<OpenZip, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
    open(Box::new(io::BufReader::new(file)))
        .map_err(|cause| format!("it is neither a folder nor a zip ({cause})"))
}

fn folder(path: &str) -> File {
    File { path: format!("{path}/"), source: Storage::Refused("it is a folder".to_owned()) }
}

fn walk(root: &Path, start: &Path) -> Vec<File> {
    let relative = |path: &Path| {
        let inside = path.strip_prefix(root).unwrap_or(path).to_string_lossy();
        composed(&if cfg!(windows) { inside.replace('\\', "/").into() } else { inside })
    };
    let refused =
        |path: &Path, cause: String| File { path: relative(path), source: Storage::Refused(cause) };
    let entries = WalkDir::new(start).follow_root_links(false).into_iter();
    let mut files = Vec::new();
    for entry in entries.filter_entry(|entry| !is_litter(&entry.file_name().to_string_lossy())) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                files.extend((entry.depth() < 2).then(|| folder(&relative(entry.path()))))
            }
            Ok(entry) if entry.file_type().is_file() => files.push(File {
                path: relative(entry.path()),
                source: Storage::Disk(entry.into_path()),
            }),
            Ok(entry) => files.push(refused(entry.path(), LINK.to_owned())),
            Err(error) => files
                .push(refused(error.path().unwrap_or(start), "it could not be listed".to_owned())),
        }
    }

    files
}

fn open(source: Box<dyn Seekable>) -> Result<OpenZip, String> {
    ZipArchive::new(source).map_err(|error| error.to_string())
}

fn entries(mut archive: OpenZip, prefix: &str) -> Vec<File> {
    let count = archive.len();
    let describe = |index: usize| {
        let entry = archive.by_index_raw(index).ok()?;
        // macOS writes UTF-8 names without saying so.
        let raw = std::str::from_utf8(entry.name_raw()).map(str::to_owned);
        let name = raw.or_else(|_| entry.name().map(|name| name.into_owned())).ok()?;
        let parts: Vec<&str> =
            name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
        let refusal = match () {
            () if parts.is_empty() || parts.iter().any(|part| is_litter(part)) => return None,
            () if entry.is_dir() => {
                let is_listed = prefix.is_empty() && parts.len() <= 2 && !parts.contains(&"..");
                return is_listed.then(|| (index, composed(&parts.join("/")) + "/", None));
            }
            () if parts.contains(&"..") => Some("its path in the zip leads out of its folder"),
            () => entry.is_symlink().then_some(LINK),
        };
        Some((index, format!("{prefix}{}", composed(&parts.join("/"))), refusal))
    };
    let described: Vec<_> = (0..count).filter_map(describe).collect();
    let archive = Arc::new(Mutex::new(archive));
    let file = |(index, path, refusal): (usize, String, Option<&str>)| File {
        path,
        source: refusal.map_or_else(
            || Storage::Entry(archive.clone(), index),
            |cause| Storage::Refused(cause.to_owned()),
        ),
    };
    described.into_iter().map(file).collect()
}

/// Replaces each zip among a student's uploads by what it holds, within the limits. A zip
/// that is refused stays, with the reason.
pub fn unpack(uploads: Vec<Upload>, sizes: &Sizes) -> Vec<Upload> {
    let (mut bytes_left, mut entries_left) = (sizes.zip_size, sizes.zip_entries);
    let mut open_zip = |file: &File, depth: usize| {
        let past = |limit: usize, unit: &str, key: &str| {
            format!("it goes past the limit of {limit} {unit} (`{key}` under `[limits]`)")
        };
        if depth >= sizes.zip_depth {
            return Err(past(sizes.zip_depth, "zips inside each other", "zip_depth"));
        }
        let bytes = file.read(bytes_left)?;
        let left = bytes_left.checked_sub(bytes.len());
        bytes_left = left.unwrap_or(0);
        left.ok_or_else(|| past(sizes.zip_size, "bytes of zips for one student", "zip_size"))?;
        let archive = open(Box::new(Cursor::new(bytes)))
            .map_err(|cause| format!("it is not a valid zip ({cause})"))?;
        entries_left = entries_left
            .checked_sub(archive.len())
            .ok_or_else(|| past(sizes.zip_entries, "files in one student's zips", "zip_entries"))?;
        Ok(entries(archive, &format!("{}/", file.path)))
    };
    let mut pending: Vec<(Upload, usize)> =
        uploads.into_iter().rev().map(|upload| (upload, 0)).collect();
    let mut unpacked = Vec::with_capacity(pending.len());
    while let Some((mut upload, depth)) = pending.pop() {
        match upload.file.is_zip().then(|| open_zip(&upload.file, depth)) {
            Some(Ok(files)) => pending.extend(files.into_iter().rev().map(|file| {
                let inside =
                    |outer: &String| format!("{outer}{}", &file.path[upload.file.path.len()..]);
                let (name, unnumbered) =
                    (inside(&upload.name), upload.unnumbered.as_ref().map(inside));
                (Upload { file, name, unnumbered, ..upload.clone() }, depth + 1)
            })),
            Some(Err(cause)) => {
                upload.file.source = Storage::Refused(cause);
                unpacked.push(upload);
            }
            None => unpacked.push(upload),
        }
    }
    unpacked
}

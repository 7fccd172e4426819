//! The files in a folder or an archive. Nothing is ever unpacked to disk and no link is followed, so
//! no name in a submission can lead outside it.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read};
use std::path::Path;

use rayon::prelude::*;
use walkdir::WalkDir;
use zip::ZipArchive;

use super::Upload;
use super::archives::{self, ArchiveAllowance, ArchiveError, Member, archive_stem};
use super::storage::{LINK, Storage, composed, is_litter};
use crate::lms::system::DownloadedFile;
use formats::context::Sizes;
use formats::decode::decode;

/// A whole class's tar file, unpacked.
const LARGEST_TAR: usize = 1 << 30;

#[derive(Clone)]
pub struct File {
    /// Relative to what was listed, with `/` between its parts.
    pub path: String,
    source: Storage,
}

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

    /// A text that is in no folder.
    pub fn of_text(text: &str) -> Self {
        Self { path: String::new(), source: Storage::Memory(text.as_bytes().into()) }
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
            Storage::Memory(bytes) => slurp(&mut &bytes[..]),
            Storage::Refused(cause) => return Err(cause.clone()),
        };
        bytes.map_err(|error| error.to_string())
    }

    /// Whether it still leads to a place below `root`, which is canonical. A link may have taken
    /// its place since it was listed.
    pub fn is_within(&self, root: &Path) -> bool {
        let Storage::Disk(path) = &self.source else { return true };
        path.canonicalize().is_ok_and(|real| real.starts_with(root) && real.is_file())
    }

    pub fn is_archive(&self) -> bool {
        archive_stem(&self.path).is_some()
    }

    /// An empty folder near the top is listed too, since it may be a student who handed in nothing.
    pub fn is_folder(&self) -> bool {
        self.path.ends_with('/')
    }

    pub(super) fn refused(self, cause: &str) -> Self {
        Self { source: Storage::Refused(cause.to_owned()), ..self }
    }

    /// The file with other contents.
    pub(super) fn holding(self, text: String) -> Self {
        Self { source: Storage::Memory(text.into_bytes().into()), ..self }
    }

    /// What is inside, if this is an archive on disk.
    pub(super) fn contents(&self, people: &[String]) -> Option<Vec<File>> {
        match &self.source {
            Storage::Disk(path) if self.is_archive() => list(path, people).ok(),
            _ => None,
        }
    }

    pub fn refusal(&self) -> Option<&str> {
        if let Storage::Refused(cause) = &self.source { Some(cause) } else { None }
    }
}

impl DownloadedFile for File {
    fn path(&self) -> &str {
        &self.path
    }

    fn text(&self, limit: usize) -> Result<String, String> {
        decode(&self.read(limit)?).map(|(text, _)| text).map_err(|error| error.message)
    }
}

/// All files of a folder or archive, sorted by path. `people` are names that may be in the paths.
pub fn list(path: &Path, people: &[String]) -> Result<Vec<File>, String> {
    let mut files = if path.is_dir() {
        let entries = std::fs::read_dir(path)
            .and_then(Iterator::collect::<io::Result<Vec<_>>>)
            .map_err(|error| error.to_string())?;
        entries.par_iter().flat_map_iter(|entry| walk(path, &entry.path())).collect()
    } else {
        in_download(path, people)?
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
        let archive = std::fs::File::open(path)
            .ok()
            .and_then(|file| ZipArchive::new(io::BufReader::new(file)).ok());
        let names = archive.iter().flat_map(|archive| archive.file_names()).flatten();
        names
            .filter_map(|name| Some(composed(name.split_once("/.git/")?.0)))
            .collect::<BTreeSet<_>>()
    });
    move |folder| path.join(folder).join(".git").exists() || in_zip.contains(folder)
}

fn in_download(path: &Path, people: &[String]) -> Result<Vec<File>, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
    let room = &mut ArchiveAllowance { bytes: LARGEST_TAR, files: usize::MAX };
    let members =
        archives::members(Box::new(io::BufReader::new(file)), room, people).map_err(|error| {
            match error {
                ArchiveError::Invalid(cause) => {
                    format!("it is neither a folder nor a zip ({cause})")
                }
                ArchiveError::Unread(cause) => cause,
                ArchiveError::TooLarge | ArchiveError::TooManyFiles => {
                    "it is too large to read in memory; unpack it first".to_owned()
                }
            }
        })?;
    Ok(members
        .into_iter()
        .map(|member| File { path: member.path, source: member.storage })
        .collect())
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

/// Replaces each archive among a student's uploads by what it holds, within the limits. One
/// that is refused stays, with the reason.
pub fn unpack(uploads: Vec<Upload>, sizes: &Sizes) -> Vec<Upload> {
    let mut room = ArchiveAllowance { bytes: sizes.zip_size, files: sizes.zip_entries };
    let mut pending: Vec<(Upload, usize)> =
        uploads.into_iter().rev().map(|upload| (upload, 0)).collect();
    let mut unpacked = Vec::with_capacity(pending.len());
    while let Some((upload, depth)) = pending.pop() {
        if !upload.file.is_archive() {
            unpacked.push(upload);
            continue;
        }
        match open_upload(&upload.file, depth, &mut room, sizes) {
            Ok(members) => {
                let files = members.into_iter().rev().filter(|member| !member.path.ends_with('/'));
                pending.extend(files.map(|member| (inside(&upload, member), depth + 1)));
            }
            Err(cause) => unpacked.push(Upload { file: upload.file.refused(&cause), ..upload }),
        }
    }
    unpacked
}

/// On failure, the cause.
fn open_upload(
    file: &File,
    depth: usize,
    room: &mut ArchiveAllowance,
    sizes: &Sizes,
) -> Result<Vec<Member>, String> {
    let past = |limit: usize, unit: &str, key: &str| {
        format!("it goes past the limit of {limit} {unit} (`{key}` under `[limits]`)")
    };
    if depth >= sizes.zip_depth {
        return Err(past(sizes.zip_depth, "zips inside each other", "zip_depth"));
    }
    let bytes = file.read(room.bytes)?;
    let members = room
        .take_bytes(bytes.len())
        .and_then(|()| archives::members(Box::new(Cursor::new(bytes)), room, &[]));
    members.map_err(|error| match error {
        ArchiveError::Invalid(cause) => format!("it is not a valid zip or tar file ({cause})"),
        ArchiveError::Unread(cause) => cause,
        ArchiveError::TooLarge => past(sizes.zip_size, "bytes of zips for one student", "zip_size"),
        ArchiveError::TooManyFiles => {
            past(sizes.zip_entries, "files in one student's zips", "zip_entries")
        }
    })
}

fn inside(archive: &Upload, member: Member) -> Upload {
    let below = |outer: &String| format!("{outer}/{}", member.path);
    Upload {
        name: below(&archive.name),
        unnumbered: archive.unnumbered.as_ref().map(below),
        file: File { path: below(&archive.file.path), source: member.storage },
        ..*archive
    }
}

//! Lists what is in a zip or a tar file. The first bytes decide which it is.

use std::cell::LazyCell;
use std::io::{Read, Seek};
use std::sync::{Arc, Mutex};

use flate2::read::MultiGzDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::code_page::CodePage;
use super::storage::{LINK, OpenZip, Seekable, Storage, composed, is_litter};

/// Archives that are not read are listed too, so that their owners are told.
const EXTENSIONS: [&str; 8] =
    [".zip", ".tar.gz", ".tgz", ".tar", ".7z", ".rar", ".tar.bz2", ".tar.xz"];

const UNREAD: [(&[u8], &str); 4] =
    [(b"7z\xbc\xaf", "7-Zip"), (b"Rar!", "RAR"), (b"BZh", "bzip2"), (b"\xfd7zXZ", "xz")];

const ADVICE: &str = "hand in an ordinary zip, or the files themselves";

/// The name without its extension, if that is an archive's.
pub fn archive_stem(name: &str) -> Option<&str> {
    EXTENSIONS.iter().find_map(|extension| {
        let (stem, ending) = name.split_at_checked(name.len().checked_sub(extension.len())?)?;
        ending.eq_ignore_ascii_case(extension).then_some(stem)
    })
}

/// A file, or a folder whose path ends in a slash.
pub struct Member {
    pub path: String,
    pub storage: Storage,
}

pub enum ArchiveError {
    Invalid(String),
    /// Why it is not read, as the end of a sentence.
    Unread(String),
    TooLarge,
    TooManyFiles,
}

/// What archives may still hold.
pub struct ArchiveAllowance {
    pub bytes: usize,
    pub files: usize,
}

impl ArchiveAllowance {
    pub fn take_bytes(&mut self, count: usize) -> Result<(), ArchiveError> {
        let left = self.bytes.checked_sub(count);
        self.bytes = left.unwrap_or(0);
        left.map(drop).ok_or(ArchiveError::TooLarge)
    }

    fn take_files(&mut self, count: usize) -> Result<(), ArchiveError> {
        self.files = self.files.checked_sub(count).ok_or(ArchiveError::TooManyFiles)?;
        Ok(())
    }
}

fn invalid(error: impl ToString) -> ArchiveError {
    ArchiveError::Invalid(error.to_string())
}

/// `people` are names that help to tell the code page of a zip.
pub fn members(
    mut source: Box<dyn Seekable>,
    room: &mut ArchiveAllowance,
    people: &[String],
) -> Result<Vec<Member>, ArchiveError> {
    let mut head = Vec::new();
    source
        .by_ref()
        .take(262)
        .read_to_end(&mut head)
        .and_then(|_| source.rewind())
        .map_err(invalid)?;
    if let Some((_, name)) = UNREAD.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(ArchiveError::Unread(format!("it is packed with {name}; {ADVICE}")));
    }
    if head.starts_with(b"\x1f\x8b") {
        in_tar(MultiGzDecoder::new(source), room, people)
    } else if head.get(257..) == Some(b"ustar") && !head.starts_with(b"PK") {
        in_tar(source, room, people)
    } else {
        in_zip(ZipArchive::new(source).map_err(invalid)?, room, people)
    }
}

/// A member under its name as it is stored.
struct RawMember {
    name: Vec<u8>,
    is_folder: bool,
    storage: Storage,
}

fn in_zip(
    archive: OpenZip,
    room: &mut ArchiveAllowance,
    people: &[String],
) -> Result<Vec<Member>, ArchiveError> {
    room.take_files(archive.len())?;
    let shared = Arc::new(Mutex::new(archive));
    let mut archive = shared.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let mut raw = Vec::new();
    for index in 0..archive.len() {
        let Ok(entry) = archive.by_index_raw(index) else { continue };
        let is_readable = matches!(
            entry.compression(),
            CompressionMethod::Stored | CompressionMethod::Deflated | CompressionMethod::Deflate64
        );
        let storage = if entry.is_symlink() {
            Storage::Refused(LINK.to_owned())
        } else if entry.encrypted() {
            Storage::Refused(format!("it is protected by a password; {ADVICE}"))
        } else if !is_readable {
            Storage::Refused(format!(
                "it is packed with an unusual method, such as bzip2 or LZMA; {ADVICE}"
            ))
        } else {
            Storage::Entry(shared.clone(), index)
        };
        raw.push(RawMember { name: entry.name_raw().to_vec(), is_folder: entry.is_dir(), storage });
    }
    Ok(named(raw, people))
}

/// A tar file can only be read in order, so all of it is held in memory, and counts as unpacked.
fn in_tar(
    source: impl Read,
    room: &mut ArchiveAllowance,
    people: &[String],
) -> Result<Vec<Member>, ArchiveError> {
    let mut bytes = Vec::new();
    source.take(room.bytes as u64 + 1).read_to_end(&mut bytes).map_err(invalid)?;
    room.take_bytes(bytes.len())?;
    let mut raw = Vec::new();
    for entry in tar::Archive::new(&bytes[..]).entries().map_err(invalid)? {
        let mut entry = entry.map_err(invalid)?;
        room.take_files(1)?;
        let kind = entry.header().entry_type();
        let mut storage = Storage::Refused(LINK.to_owned());
        if kind.is_file() {
            let mut contents = Vec::new();
            entry.read_to_end(&mut contents).map_err(invalid)?;
            storage = Storage::Memory(contents.into());
        }
        if !kind.is_pax_global_extensions() {
            raw.push(RawMember {
                name: entry.path_bytes().into_owned(),
                is_folder: kind.is_dir(),
                storage,
            });
        }
    }
    Ok(named(raw, people))
}

/// Decodes the names, and drops litter.
fn named(raw: Vec<RawMember>, people: &[String]) -> Vec<Member> {
    // macOS writes UTF-8 names without saying so.
    let legacy: Vec<Vec<u8>> = raw
        .iter()
        .filter(|member| std::str::from_utf8(&member.name).is_err())
        .map(|member| member.name.clone())
        .collect();
    let page = LazyCell::new(|| CodePage::of(&legacy, people));
    let member = |RawMember { name, is_folder, mut storage }: RawMember| {
        let name = String::from_utf8(name).unwrap_or_else(|error| page.decode(error.as_bytes()));
        let parts: Vec<&str> =
            name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
        if parts.is_empty() || parts.iter().any(|part| is_litter(part)) {
            return None;
        }
        let (path, leads_out) = (composed(&parts.join("/")), parts.contains(&".."));
        if is_folder {
            return (parts.len() <= 2 && !leads_out).then(|| Member { path: path + "/", storage });
        }
        if leads_out {
            storage = Storage::Refused("its path in the zip leads out of its folder".to_owned());
        }
        Some(Member { path, storage })
    };
    raw.into_iter().filter_map(member).collect()
}

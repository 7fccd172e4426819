//! A folder of reports, or a sealed course. Files are written aside and moved in only when all
//! are complete, and a list of them lets the next run remove our stale files and nothing else.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use formats::wording::ShownPath;

const MANIFEST: &str = ".nerode-files";
const STAGING: &str = ".nerode-staging";

/// A failed write, with the path that it was for.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.shown())]
pub struct WriteError {
    path: PathBuf,
    source: io::Error,
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
    move |source| WriteError { path: path.to_owned(), source }
}

/// For each id, a file name that is safe on every system, and unique even where case is ignored.
pub fn file_stems<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = rustc_hash::FxHashSet::default();
    let stem = |id: &str| {
        let kept = |c: char| if c.is_alphanumeric() || "-_. ".contains(c) { c } else { '_' };
        let safe: String = id.chars().take(56).map(kept).collect();
        let safe = safe.trim_matches(['.', ' ']);
        let device = safe
            .split('.')
            .next()
            .unwrap_or("")
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .to_lowercase();
        let safe = if safe.is_empty()
            || ["con", "prn", "aux", "nul", "com", "lpt"].contains(&&device[..])
        {
            format!("_{safe}")
        } else {
            safe.to_owned()
        };
        let mut candidates =
            [safe.clone()].into_iter().chain((2u32..).map(|count| format!("{safe}-{count}")));
        candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    ids.map(stem).collect()
}

pub struct Folder {
    root: PathBuf,
    staging: PathBuf,
    /// Its one subfolder, with a slash.
    inner: String,
    written: Mutex<BTreeSet<String>>,
}

impl Folder {
    pub fn open(root: &Path, subfolder: &str) -> Result<Self, WriteError> {
        let staging = root.join(STAGING);
        fs::create_dir_all(root).map_err(at(root))?;
        // What an interrupted run left.
        if staging.symlink_metadata().is_ok() {
            fs::remove_dir_all(&staging).map_err(at(&staging))?;
        }
        fs::create_dir_all(staging.join(subfolder)).map_err(at(root))?;
        Ok(Self {
            root: root.to_owned(),
            staging,
            inner: format!("{subfolder}/"),
            written: Mutex::default(),
        })
    }

    /// Where a file waits until [`Self::commit`].
    pub fn staged(&self, name: &str) -> PathBuf {
        self.staging.join(name)
    }

    /// `name` is a file of the folder itself, or of its subfolder.
    pub fn write(
        &self,
        name: &str,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let written = fs::File::create(self.staged(name)).and_then(|file| {
            let mut out = io::BufWriter::new(file);
            contents(&mut out)?;
            out.flush()
        });
        written.map_err(at(&self.root.join(name)))?;
        self.written
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
            .insert(name.to_owned());
        Ok(())
    }

    /// Returns the new names of the files that were in the way and were not ours.
    pub fn commit(mut self) -> Result<Vec<PathBuf>, WriteError> {
        let written =
            std::mem::take(self.written.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner()));
        let subfolder = self.inner.trim_end_matches('/');
        let (manifest, below) = (self.root.join(MANIFEST), self.root.join(subfolder));
        let earlier = fs::read_to_string(&manifest).unwrap_or_default();
        let is_ours = |name: &&str| {
            !name.strip_prefix(&self.inner).unwrap_or(name).contains(['/', '\\', ':'])
                && !name.is_empty()
        };
        let stale: Vec<&str> =
            earlier.lines().filter(is_ours).filter(|name| !written.contains(*name)).collect();
        let uses_subfolder = written.iter().any(|name| name.starts_with(&self.inner));
        let is_first = !below.exists();
        // Whatever would stop the moves halfway is found before the first of them.
        let blocked = written
            .iter()
            .filter(|name| !is_first || !name.starts_with(&self.inner))
            .map(|name| self.root.join(name))
            .find(|path| path.is_dir());
        if let Some(path) = blocked.or((uses_subfolder && below.is_file()).then(|| below.clone())) {
            return Err(at(&path)(io::Error::other("something else of that name is in the way")));
        }
        let mut set_aside = Vec::new();
        for name in written
            .iter()
            .filter(|name| !name.contains('/') && earlier.lines().all(|ours| ours != *name))
        {
            let path = self.root.join(name);
            let free = (1..)
                .map(|count| self.root.join(format!("{name}.{count}.bak")))
                .find(|path| !path.exists());
            if let Some(free) = free.filter(|_| path.exists()) {
                fs::rename(&path, &free).map_err(at(&free))?;
                set_aside.push(free);
            }
        }
        let list = |names: &mut dyn Iterator<Item = &str>| {
            let staged = self.staged(MANIFEST);
            fs::write(&staged, names.flat_map(|name| [name, "\n"]).collect::<String>())
                .and_then(|()| fs::rename(staged, &manifest))
                .map_err(at(&manifest))
        };
        list(&mut written.iter().map(String::as_str).chain(stale.iter().copied()))?;
        for name in &stale {
            let path = self.root.join(name);
            fs::remove_file(&path)
                .or_else(|error| if path.is_file() { Err(at(&path)(error)) } else { Ok(()) })?;
        }
        let moves = written
            .iter()
            .map(String::as_str)
            .filter(|name| !is_first || !name.starts_with(&self.inner));
        for name in moves.chain((is_first && uses_subfolder).then_some(subfolder)) {
            fs::rename(self.staged(name), self.root.join(name))
                .map_err(at(&self.root.join(name)))?;
        }
        list(&mut written.iter().map(String::as_str)).map(|()| set_aside)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // If this fails, the next run tries again.
        let _ = fs::remove_dir_all(&self.staging);
    }
}

/// Writes one file whole or not at all. A link, a pipe or a device is written through instead,
/// since moving a file into its place would replace it.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    if path.symlink_metadata().is_ok_and(|there| !there.is_file()) {
        return fs::write(path, contents).map_err(at(path));
    }
    let mut aside = path.as_os_str().to_owned();
    aside.push(".nerode-partial");
    let parent = path.parent().map_or(Ok(()), fs::create_dir_all);
    let write_aside = |()| {
        let mut file = fs::File::create(&aside)?;
        file.write_all(contents)?;
        // Without this, a crash soon after the move could leave an empty file.
        file.sync_data()
    };
    let written = parent.and_then(write_aside).and_then(|()| fs::rename(&aside, path));
    written.inspect_err(|_| drop(fs::remove_file(&aside))).map_err(at(path))
}

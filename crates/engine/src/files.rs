//! The only way in which a file reaches the engine.

use std::path::Path;

/// A disk, an archive, or the texts that a web page holds.
pub trait Files {
    /// A file's contents. On failure, the cause, in words that can follow a colon.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;
}

/// Names and texts.
#[cfg(test)]
impl<const N: usize> Files for [(&str, &str); N] {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let (_, text) =
            self.iter().find(|(name, _)| path == *name).ok_or("there is no such file")?;
        Ok(text.as_bytes().to_vec())
    }
}

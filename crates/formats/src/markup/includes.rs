//! The files that a document reads in. Each is read once, and only from the student's own files.

use super::page::{PageFile, Surroundings, path_beside};
use crate::decode::decode;
use crate::wording::code;

const MOST_FILES: usize = 200;

/// Adds the first of these names that is a file beside `from`, and gives its index. On failure,
/// the cause.
pub fn open(
    names: &[String],
    from: &str,
    files: &mut Vec<PageFile>,
    around: Surroundings,
) -> Result<usize, String> {
    let mut cause = String::new();
    for name in names {
        let name = path_beside(from, name).ok_or("it is outside what was handed in")?;
        if files.iter().any(|file| file.name == name) {
            return Err("it has been read already, so the files may include each other".into());
        }
        match (around.open)(&name) {
            Ok(bytes) => {
                let size: usize = files.iter().map(|file| file.text.len()).sum();
                if files.len() >= MOST_FILES || size + bytes.len() > around.largest {
                    return Err("the document would pass `file_size` under `[limits]`".into());
                }
                let (text, _) = decode(&bytes).map_err(|_| "it is not text")?;
                files.push(PageFile { name, text });
                return Ok(files.len() - 1);
            }
            Err(failure) => cause = failure,
        }
    }
    Err(cause)
}

pub fn refusal(target: &str, cause: &str) -> String {
    format!("{} was not read into the document: {cause}.", code(target))
}

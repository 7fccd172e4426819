//! How a student's file is shown. Its first bytes decide that, never its name.

use std::io::{Cursor, Read};

use zip::ZipArchive;

const PICTURES: &[(&[u8], &str)] =
    &[(b"\x89PNG", "image/png"), (b"\xff\xd8\xff", "image/jpeg"), (b"GIF8", "image/gif")];

/// Of the pictures in a Word file, no more and none larger are shown.
const MOST_PICTURES: usize = 30;
const LARGEST_PICTURE: u64 = 30 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// With its media type.
    Picture(&'static str),
    /// It may hold scripts, which do not run inside an `img`.
    Svg,
    Pdf,
    Other,
}

impl Medium {
    pub fn of(bytes: &[u8]) -> Self {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
        let markup = start.trim_start_matches(['\u{feff}', ' ', '\r', '\n', '\t']);
        if let Some((_, name)) = PICTURES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            Self::Picture(name)
        } else if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP") {
            Self::Picture("image/webp")
        } else if markup.starts_with("%PDF-") {
            Self::Pdf
        } else if markup.starts_with('<') && markup.contains("<svg") && !markup.contains("<html") {
            Self::Svg
        } else {
            Self::Other
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Picture(name) => name,
            Self::Svg => "image/svg+xml",
            Self::Pdf => "application/pdf",
            Self::Other => "application/octet-stream",
        }
    }
}

/// The names of the pictures inside a Word file.
pub fn pictures_in(bytes: &[u8]) -> Vec<String> {
    let Ok(archive) = ZipArchive::new(Cursor::new(bytes)) else { return Vec::new() };
    let names = archive.file_names().flatten().filter(|name| name.starts_with("word/media/"));
    names.filter(|name| !name.ends_with('/')).take(MOST_PICTURES).map(String::from).collect()
}

pub fn picture_in(bytes: &[u8], number: usize) -> Option<Vec<u8>> {
    let name = pictures_in(bytes).into_iter().nth(number)?;
    let (mut archive, mut picture) = (ZipArchive::new(Cursor::new(bytes)).ok()?, Vec::new());
    archive.by_name(&name).ok()?.take(LARGEST_PICTURE).read_to_end(&mut picture).ok()?;
    Some(picture)
}

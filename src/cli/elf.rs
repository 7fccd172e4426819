//! Whether a binary can start on the oldest runner that we know: Gradescope's default image, which is
//! Ubuntu 22.04 on x86-64, with glibc 2.35.

use std::path::Path;

use formats::wording::ShownPath;

const STATIC_BUILD: &str = "On x86-64 Linux, build a static one with\n  RUSTFLAGS='-C target-feature=+crt-static' cargo build --release --target x86_64-unknown-linux-gnu\nand pass it with --binary.";

const NEWEST_GLIBC: u32 = 35;
const LOADER: &[u8] = b"/lib64/ld-linux-x86-64.so.2\0";

/// A little-endian field.
fn field(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(
        bytes
            .get(at..at.checked_add(size)?)?
            .iter()
            .rev()
            .fold(0, |value, &byte| value << 8 | usize::from(byte)),
    )
}

/// The dynamic loader that the program headers name; `Some(None)` for a static binary.
fn loader(binary: &[u8]) -> Option<Option<&[u8]>> {
    const INTERPRETER: usize = 3;
    let (table, size, count) =
        (field(binary, 32, 8)?, field(binary, 54, 2)?, field(binary, 56, 2)?);
    for index in 0..count {
        let header = binary.get(table.checked_add(index * size)?..)?;
        if field(header, 0, 4)? == INTERPRETER {
            return binary.get(field(header, 8, 8)?..)?.get(..field(header, 32, 8)?).map(Some);
        }
    }
    Some(None)
}

/// The binary, unless it would not start on `runner`.
pub fn read_portable(path: &Path, runner: &str) -> Result<Vec<u8>, String> {
    let name = path.shown();
    let binary = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    is_portable(&binary)
        .map_err(|cause| format!("{name} would not start on {runner}: {cause}.\n{STATIC_BUILD}"))?;
    Ok(binary)
}

/// On failure, the reason.
fn is_portable(binary: &[u8]) -> Result<(), String> {
    const X86_64: usize = 62;
    let is_native = binary.starts_with(b"\x7fELF\x02\x01") && field(binary, 18, 2) == Some(X86_64);
    match loader(binary).filter(|_| is_native).ok_or("it is not a program for x86-64 Linux")? {
        None => return Ok(()),
        Some(LOADER) => {}
        Some(_) => return Err("it needs a C library that is not there".to_owned()),
    }
    let versions =
        binary.split(|&byte| byte == 0).filter_map(|name| match name.strip_prefix(b"GLIBC_")? {
            b"ABI_DT_RELR" => Some(36),
            version => std::str::from_utf8(version.strip_prefix(b"2.")?)
                .ok()?
                .split('.')
                .next()?
                .parse()
                .ok(),
        });
    match versions.max() {
        Some(minor) if minor > NEWEST_GLIBC => {
            Err(format!("it needs glibc 2.{minor}, and the image has 2.{NEWEST_GLIBC}"))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binary(machine: u8, loader: Option<&[u8]>, needs: &str) -> Vec<u8> {
        let mut bytes = vec![0; 120];
        bytes[..6].copy_from_slice(b"\x7fELF\x02\x01");
        (bytes[18], bytes[32], bytes[54], bytes[56]) = (machine, 64, 56, 1);
        (bytes[64], bytes[72], bytes[96]) =
            (if loader.is_some() { 3 } else { 1 }, 120, loader.map_or(0, |name| name.len() as u8));
        [&bytes, loader.unwrap_or_default(), format!("\0{needs}\0").as_bytes()].concat()
    }

    #[test]
    fn only_static_binaries_and_those_for_an_old_enough_glibc_pass() {
        assert_eq!(is_portable(&binary(62, None, "GLIBC_2.39")), Ok(()));
        assert_eq!(is_portable(&binary(62, Some(LOADER), "GLIBC_2.2.5\0GLIBC_2.35")), Ok(()));
        assert!(is_portable(&binary(62, Some(LOADER), "GLIBC_2.39")).unwrap_err().contains("2.39"));
        assert!(is_portable(&binary(62, Some(b"/lib/ld-musl-x86_64.so.1\0"), "")).is_err());
        assert!(is_portable(&binary(183, None, "")).is_err());
        assert!(is_portable(b"MZ").is_err());
    }
}

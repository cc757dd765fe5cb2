//! Writing files whole or not at all.

use std::path::Path;
use std::{fs, io, process};

/// Replaces the file in one step, unless it already holds `bytes`, so that its date does not cause rebuilds.
pub fn write_if_changed(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A pipe or a device, such as /dev/stdout, cannot be replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    // Write through a symbolic link, not over it.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut temporary = target.clone().into_os_string();
    temporary.push(format!(".{}.tmp", process::id()));
    let written = fs::write(&temporary, bytes)
        .and_then(|()| existing.map_or(Ok(()), |metadata| fs::set_permissions(&temporary, metadata.permissions())))
        .and_then(|()| fs::rename(&temporary, &target));
    if written.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    written
}

//! Checks TOML files, and reports every syntax error in each.

use example_toml::{Document, parse_toml_recovering};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const INVALID: u8 = 1;
const USAGE: u8 = 2;

fn main() -> io::Result<ExitCode> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: example-toml FILE...");
        return Ok(ExitCode::from(USAGE));
    }
    let mut out = io::stdout().lock();
    let mut status = 0;
    for path in paths {
        let file = path.display();
        let text = match std::fs::read_to_string(&path) {
            Ok(text) => text,
            Err(error) => {
                eprintln!("cannot read {file}: {error}");
                let is_not_utf8 = error.kind() == io::ErrorKind::InvalidData;
                status = status.max(if is_not_utf8 { INVALID } else { USAGE });
                continue;
            }
        };
        let errors = parse_toml_recovering(&text, &mut Document::default()).errors;
        if errors.is_empty() {
            writeln!(out, "{file}: ok")?;
        }
        for error in &errors {
            writeln!(out, "{file}:{error}")?;
            status = status.max(INVALID);
        }
    }
    Ok(ExitCode::from(status))
}

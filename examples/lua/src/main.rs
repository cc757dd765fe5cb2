//! Checks the syntax of Lua files, and reports every error in each.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: example-lua FILE…");
        return Ok(ExitCode::from(2));
    }
    let (mut out, mut status) = (io::stdout().lock(), 0);
    for path in paths {
        let file = path.display();
        let source = match std::fs::read(&path) {
            Ok(source) => source,
            Err(error) => {
                eprintln!("cannot read {file}: {error}");
                status = 2;
                continue;
            }
        };
        let parsed = example_lua::parse_chunk_recovering(&source);
        if parsed.errors.is_empty() {
            writeln!(out, "{file}: ok")?;
        }
        for error in &parsed.errors {
            writeln!(out, "{file}:{}:{}: {}", error.line(), error.column(), error.message())?;
            status = status.max(1);
        }
        // Dropping recurses, and a chain such as `1 + 1 + …` is as deep as it is long.
        std::mem::forget(parsed.value);
    }
    Ok(ExitCode::from(status))
}

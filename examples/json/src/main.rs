//! Checks that each file named on the command line is JSON.

use std::{env, fs, path::PathBuf, process::ExitCode};

const INVALID: u8 = 1;
const USAGE: u8 = 2;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: example-json FILE...");
        return ExitCode::from(USAGE);
    }
    let mut status = 0;
    for path in paths {
        if let Err((code, message)) = fs::read(&path)
            .map_err(|error| (USAGE, error.to_string()))
            .and_then(|bytes| check(&bytes).map_err(|message| (INVALID, message)))
        {
            eprintln!("{}: {message}", path.display());
            status = status.max(code);
        }
    }
    ExitCode::from(status)
}

fn check(bytes: &[u8]) -> Result<(), String> {
    let text = str::from_utf8(bytes).map_err(|error| error.to_string())?;
    example_json::parse_value(text).map_err(|error| error.render(text).to_string())?;
    Ok(())
}

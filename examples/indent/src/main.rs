//! Prints the statements of the program on standard input.

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let input = io::read_to_string(io::stdin())?;
    match example_indent::parse_program(&input) {
        Ok(program) => writeln!(io::stdout(), "{program:#?}").map(|()| ExitCode::SUCCESS),
        Err(error) => writeln!(io::stderr(), "error: {}", error.render(&input)).map(|()| ExitCode::FAILURE),
    }
}

//! `echo 'Dear {{ upper(name) }}' | example-template name=reader`

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let pairs = arguments.iter().map(|argument| argument.split_once('=').unwrap_or((argument, "")));
    let variables = pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
    let template = io::read_to_string(io::stdin())?;
    match example_template::parse_template(&template, &variables) {
        Ok(text) => write!(io::stdout(), "{text}").map(|()| ExitCode::SUCCESS),
        Err(error) => writeln!(io::stderr(), "error: {}", error.render(&template)).map(|()| ExitCode::FAILURE),
    }
}

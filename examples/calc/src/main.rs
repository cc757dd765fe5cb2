//! A calculator. It works out its arguments, or else each expression on standard input.

mod functions;

mod expr {
    ll1gen_runtime::include_parser!("expr");
}

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let succeeded = if arguments.is_empty() { prompt()? } else { answer(&arguments.join(" "))? };
    Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints the value or the error, and returns whether there was a value.
fn answer(text: &str) -> io::Result<bool> {
    let result = expr::parse_expr(text);
    match &result {
        Ok(value) => writeln!(io::stdout(), "{value}")?,
        Err(error) => eprintln!("error: {}", error.render(text)),
    }
    Ok(result.is_ok())
}

/// An expression goes on over as many lines as it needs.
fn prompt() -> io::Result<bool> {
    let (mut text, mut succeeded) = (String::new(), true);
    loop {
        if io::stdin().is_terminal() {
            eprint!("{}", if text.is_empty() { "> " } else { ". " });
        }
        let has_ended = io::stdin().lock().read_line(&mut text)? == 0;
        if text.trim().is_empty() {
            text.clear();
        } else if has_ended || !expr::parse_expr(&text).is_err_and(|error| error.is_incomplete()) {
            succeeded &= answer(std::mem::take(&mut text).trim_end())?;
        }
        if has_ended {
            return Ok(succeeded);
        }
    }
}

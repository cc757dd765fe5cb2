//! `ll1gen explain`

use super::console::{Console, Failure, Outcome};
use ll1gen_base::diagnostic::Code;
use ll1gen_workbench::codes::page;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen explain G404
  ll1gen explain";

/// Explain a diagnostic, with an example and its cure
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Such as G404 or 404. Without one, every code is listed
    code: Option<String>,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let Some(written) = &arguments.code else {
        let titles = Code::ALL.iter().map(|&code| page(code).and_then(|page| page.lines().next()).unwrap_or(code.id()));
        return Ok(titles.into_iter().try_for_each(|title| writeln!(console, "{title}"))?);
    };
    let id = format!("G{:0>3}", written.trim_matches(['[', ']']).trim_start_matches(['G', 'g']));
    let Some(page) = Code::ALL.iter().find(|code| code.id() == id).and_then(|&code| page(code)) else {
        return Err(Failure::Usage(format!("no diagnostic has the code `{written}`: `ll1gen explain` lists them")));
    };
    Ok(page.trim_end().lines().try_for_each(|line| writeln!(console, "{line}"))?)
}

//! The `ll1gen` command. Each subcommand has a module, with its `Arguments` and its `run`.

mod analyze;
mod check;
mod compare;
mod completions;
mod console;
mod convert;
mod explain;
mod fmt;
mod generate;
mod input;
mod lsp;
mod parse;
mod regex;
mod report;
mod rewrite;
mod sample;

use clap::{CommandFactory, Parser, Subcommand};
use console::{Console, Outcome};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  ll1gen check expr.g                    what the build would report
  ll1gen analyze expr.bnf --sets         a verdict for each class, FIRST and FOLLOW
  ll1gen parse expr.g --text 1+2 --tree  run a grammar without compiling it
  ll1gen rewrite expr.bnf                an LL(1) grammar for the same language
  ll1gen report expr.g -o expr.html      a page to look at
  ll1gen convert parse.y -o parse.g      a yacc grammar in ll1gen's notation
  ll1gen explain G404                    a diagnostic in depth

A grammar is a .g, .bnf, .ebnf, .y or .lalrpop file, a .rs file with a `grammar!`, or - for standard input.
Exit status: 0 fine, 1 the grammar or the input is at fault, 2 wrong usage or an unreadable file.";

/// A small yacc for Rust: checks, explains and runs grammars
#[derive(Parser)]
#[command(name = "ll1gen", bin_name = "ll1gen", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Analyze(analyze::Arguments),
    Parse(parse::Arguments),
    Generate(generate::Arguments),
    Rewrite(rewrite::Arguments),
    Sample(sample::Arguments),
    Compare(compare::Arguments),
    Regex(regex::Arguments),
    Report(report::Arguments),
    Convert(convert::Arguments),
    Fmt(fmt::Arguments),
    Explain(explain::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn run(self, console: &mut Console) -> Outcome {
        match self {
            Command::Check(arguments) => check::run(&arguments, console),
            Command::Analyze(arguments) => analyze::run(&arguments, console),
            Command::Parse(arguments) => parse::run(arguments, console),
            Command::Generate(arguments) => generate::run(&arguments, console),
            Command::Rewrite(arguments) => rewrite::run(&arguments, console),
            Command::Sample(arguments) => sample::run(&arguments, console),
            Command::Compare(arguments) => compare::run(&arguments, console),
            Command::Regex(arguments) => regex::run(&arguments, console),
            Command::Report(arguments) => report::run(&arguments, console),
            Command::Convert(arguments) => convert::run(&arguments, console),
            Command::Fmt(arguments) => fmt::run(&arguments, console),
            Command::Explain(arguments) => explain::run(&arguments, console),
            Command::Lsp(_) => lsp::run(console),
            Command::Completions(arguments) => completions::run(&arguments, Cli::command(), console),
        }
    }
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut console = Console::new();
    let outcome = command.run(&mut console);
    console.finish(outcome)
}

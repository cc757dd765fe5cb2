//! `ll1gen completions`

use super::console::{Console, Outcome};
use clap_complete::Shell;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen completions bash > ~/.local/share/bash-completion/completions/ll1gen
  ll1gen completions fish > ~/.config/fish/completions/ll1gen.fish
  source <(ll1gen completions zsh)";

/// Print a script that completes this command in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, mut command: clap::Command, console: &mut Console) -> Outcome {
    // The generator panics if it cannot write, as when a pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "ll1gen", &mut script);
    Ok(console.write_all(&script)?)
}

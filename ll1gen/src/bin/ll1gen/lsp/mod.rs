//! `ll1gen lsp`
//!
//! One thread reads messages, two check grammars, and this one answers requests and does all the writing.

mod checker;
mod diagnostics;
mod document;
mod requests;
mod semantic_tokens;
mod server;
mod transport;

use super::console::{Console, Failure, Outcome};
use std::sync::mpsc;

const EXAMPLES: &str = "\
Examples:
  ll1gen lsp

An editor starts this for you. docs/editors.md has the settings for VS Code, Neovim and Helix.";

/// Run a language server on standard input and output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Some editors add this, and it is the only way there is
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

/// What the server waits for.
enum Event {
    Received(Result<lsp_server::Message, transport::Malformed>),
    Checked(checker::Done),
    InputEnded,
}

pub(super) fn run(console: &mut Console) -> Outcome {
    let (sender, events) = mpsc::channel();
    let mut server = server::Server::new(checker::Checker::start(&sender), console);
    std::thread::spawn(move || transport::read_all(std::io::stdin().lock(), &sender));
    for event in events {
        if server.handle(event)?.is_break() {
            break;
        }
    }
    // The protocol asks for status 1 if the editor leaves without `shutdown`.
    if server.is_shut_down() { Ok(()) } else { Err(Failure::Fault) }
}

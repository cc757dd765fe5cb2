//! `ll1gen fmt`

use super::console::{Console, Failure, Outcome};
use super::input;
use ll1gen_base::diagnostic::Edit;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_workbench::saved::Saved;
use ll1gen_workbench::{format, inline};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  ll1gen fmt expr.g src/lib.rs
  ll1gen fmt --check *.g           in CI: fails if a file would change
  ll1gen fmt - < expr.g

Comments, the Rust in actions, the encoding and the line ends are kept. A file that does not parse is left as it is.";

/// Lay grammars out in the one style, in place
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// .g files, .rs files with a `grammar!`, or - to go from standard input to standard output
    #[arg(value_name = "GRAMMAR", required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, name the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
    /// In a .rs file, format only the `grammar!` with this number or this rule
    #[arg(long, value_name = "N|RULE")]
    inline: Option<String>,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    input::check_standard_input(&arguments.paths)?;
    // One file at fault does not keep the others from being formatted.
    let mut unusable = Vec::new();
    let mut outcome = Ok(());
    for path in &arguments.paths {
        match format_file(path, arguments, console) {
            Ok(()) => {}
            Err(Failure::Fault) => outcome = Err(Failure::Fault),
            Err(Failure::Usage(message)) => unusable.push(message),
            Err(failure) => return Err(failure),
        }
    }
    if unusable.is_empty() { outcome } else { Err(Failure::several(&unusable)) }
}

fn format_file(path: &Path, arguments: &Arguments, console: &mut Console) -> Outcome {
    let bytes = input::read_grammar_bytes(path)?;
    let choice = arguments.inline.as_deref();
    let is_rust = input::is_rust(path, choice);
    let file = input::decode(path, is_rust.then_some(Notation::Native), &bytes, console)?;
    if file.notation != Notation::Native {
        return Err(Failure::Usage(format!("{} is not a .g grammar, which is what `fmt` formats", file.name)));
    }
    let mut edits = if is_rust { inline_edits(&file, choice, console)? } else { vec![whole_edit(&file, console)?] };
    edits.retain(|edit| edit.text != file.slice(edit.span));
    let mut saved = Saved::new(&bytes);
    saved.edit(&file, &edits);
    match (arguments.check, edits.is_empty()) {
        (false, _) if input::is_standard_input(path) => Ok(console.write_all(&saved.bytes())?),
        (_, true) => Ok(()),
        (false, false) => input::write_file(path, &saved.bytes()),
        (true, false) => {
            writeln!(console, "{} is not formatted", file.name)?;
            Err(Failure::Fault)
        }
    }
}

fn whole_edit(file: &Source, console: &mut Console) -> Outcome<Edit> {
    let text = format::text(&file.text).map_err(|errors| console.failure(file, &errors))?;
    Ok(Edit { span: Span::new(0, file.text.len()), text })
}

fn inline_edits(file: &Source, choice: Option<&str>, console: &mut Console) -> Outcome<Vec<Edit>> {
    let mut grammars = inline::find(&file.text);
    if choice.is_some() || grammars.is_empty() {
        grammars = vec![inline::choose(file, choice).map_err(Failure::Usage)?];
    }
    let mut edits = Vec::new();
    for grammar in grammars {
        let source = grammar.source(file);
        edits.push(format::inline(&source, &grammar).map_err(|errors| console.failure(&source, &errors))?);
    }
    Ok(edits)
}

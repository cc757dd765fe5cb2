//! `ll1gen generate`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen::__command::write_if_changed;
use ll1gen_base::source::Notation;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::convert;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ll1gen generate expr.g -o src/expr.rs            then `mod expr;`, with ll1gen-runtime as the only dependency
  ll1gen generate expr.g -o src/expr.rs --check    in CI: fails if the file is out of date";

/// Write the parser as a Rust file, to be checked in
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit 1 unless the file is up to date
    #[arg(long, requires = "output")]
    check: bool,
    /// Hold the grammar to this class, whatever it declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let mut source = arguments.grammar.load(console)?;
    if ll1gen_notations::needs_conversion(&source) {
        let converted =
            console.stage(&source, |found| convert::convert(&source, &convert::Options::default(), found))?;
        console.note("the grammar is converted first: `ll1gen convert` shows the result, and how to call it");
        source = converted.grammar;
    }
    if source.notation == Notation::Yacc {
        console
            .tell(&format!("{} has no lexer, and its actions are not Rust: run `ll1gen convert` first", source.name));
        return Err(Failure::Fault);
    }
    let check =
        |found: &mut _| ll1gen_pipeline::check_for_build(ll1gen_notations::read, &source, arguments.class, found);
    let checked = console.stage(&source, check)?;
    // Only the file's own name, so that the output is the same from any folder.
    let name = source.name.rsplit(['/', '\\']).next().unwrap_or_default().replace(char::is_control, " ");
    let text = checked.parts(&source).file(&name);
    let Some(path) = arguments.output.as_deref().filter(|path| !input::is_standard_input(path)) else {
        return Ok(console.write_all(text.as_bytes())?);
    };
    if std::fs::canonicalize(path)
        .is_ok_and(|path| std::fs::canonicalize(&arguments.grammar.path).is_ok_and(|own| own == path))
    {
        return Err(Failure::Usage(format!("{} is the grammar itself", path.display())));
    }
    if !arguments.check {
        return write_if_changed(path, text.as_bytes())
            .map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())));
    }
    // Git may have checked the file out with CRLF.
    let state = match std::fs::read(path) {
        Ok(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == text => return Ok(()),
        Ok(_) => "is out of date",
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(Failure::Usage(format!("cannot read {}: {error}", path.display()))),
    };
    console.tell(&format!("{} {state}: run this command again without `--check`", path.display()));
    Err(Failure::Fault)
}

//! Loads grammars and other files, from a path or from standard input.

use super::console::{Console, Failure, Outcome};
use crate::grammar::Grammar;
use crate::source::{Notation, Source};
use crate::syntax::ast::{self, Class};
use crate::syntax::bnf;
use crate::{diagnostic, limits, pipeline};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The arguments that name a grammar, for `#[command(flatten)]`.
#[derive(clap::Args)]
pub(super) struct GrammarFile {
    /// A .g, .bnf or .y file, or - for standard input
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// The grammar's notation, if neither its file name nor its text tells
    #[arg(long)]
    pub notation: Option<Notation>,
}

impl GrammarFile {
    pub fn load(&self, console: &mut Console) -> Outcome<Source> {
        load(&self.path, self.notation, console)
    }
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn check_standard_input<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Outcome {
    match paths.into_iter().filter(|path| is_standard_input(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::Usage("standard input can be read only once, but `-` is given twice".to_owned())),
    }
}

/// What messages call a file.
pub(super) fn display_name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// At most `most` bytes of a file.
pub(super) fn read_bytes(path: &Path, most: u64) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match is_standard_input(path) {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| Failure::Usage(format!("cannot read {}: {error}", display_name(path))))
}

pub(super) fn load(path: &Path, notation: Option<Notation>, console: &mut Console) -> Outcome<Source> {
    let bytes = read_bytes(path, limits::SOURCE_BYTES as u64 + 1)?;
    let notation = notation.unwrap_or_else(|| match Notation::of_path(path) {
        Notation::Native if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("g")) => {
            sniff(&bytes)
        }
        known => known,
    });
    let (source, fault) = Source::decode(&display_name(path), notation, &bytes);
    console.report(&source, fault.as_slice())?;
    Ok(source)
}

fn sniff(bytes: &[u8]) -> Notation {
    let text = Source::decode("", Notation::Native, bytes).0.text;
    match () {
        _ if text.lines().any(|line| line.trim_start().starts_with("%%")) => Notation::Yacc,
        _ if bnf::opens(&text) => Notation::Bnf,
        _ if text.split_whitespace().any(|word| word == "%%") => Notation::Yacc,
        _ => Notation::Native,
    }
}

/// Reads and resolves a grammar, and prints what that finds. It may be ambiguous or cyclic, and have useless rules.
pub(super) fn read_grammar(source: &Source, console: &mut Console) -> Outcome<(ast::File, Grammar)> {
    let mut diagnostics = Vec::new();
    let read = pipeline::read(source, &mut diagnostics);
    diagnostic::tidy(&mut diagnostics);
    console.report(source, &diagnostics)?;
    read.ok_or(Failure::Fault)
}

/// Checks a grammar as a build does, and prints what that finds.
pub(super) fn check_grammar(
    source: &Source,
    class: Option<Class>,
    console: &mut Console,
) -> Outcome<pipeline::Checked> {
    let mut diagnostics = Vec::new();
    let checked = pipeline::check(source, class, &mut diagnostics);
    console.report(source, &diagnostics)?;
    checked.ok_or(Failure::Fault)
}

impl ValueEnum for Class {
    fn value_variants<'a>() -> &'a [Self] {
        &Class::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.keyword()))
    }
}

impl ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        &[Notation::Native, Notation::Bnf, Notation::Yacc]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Notation::Native => PossibleValue::new("g"),
            Notation::Bnf => PossibleValue::new("bnf"),
            Notation::Yacc => PossibleValue::new("y").alias("yacc"),
        })
    }
}

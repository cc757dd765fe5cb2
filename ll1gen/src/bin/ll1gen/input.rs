//! Loads grammars and other files, from a path or from standard input.

use super::console::{Console, Failure, Outcome};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ll1gen_base::diagnostic::Severity;
use ll1gen_base::limits;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{self, Class};
use ll1gen_workbench::{inline, pipeline};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The arguments that name a grammar, for `#[command(flatten)]`.
#[derive(clap::Args)]
pub(super) struct GrammarFile {
    /// A .g, .bnf, .ebnf, .y or .lalrpop file, a .rs file with a `grammar!`, or - for standard input
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// The grammar's notation, if neither its file name nor its text tells
    #[arg(long, value_parser = notation_parser())]
    pub notation: Option<Notation>,
    /// In a .rs file with several, the `grammar!` with this number or this rule
    #[arg(long, value_name = "N|RULE", conflicts_with = "notation")]
    pub inline: Option<String>,
}

impl GrammarFile {
    pub fn load(&self, console: &mut Console) -> Outcome<Source> {
        load(&self.path, self.notation, self.inline.as_deref(), console)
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

/// One byte more than a grammar may have, so that a longer one is known to be.
pub(super) fn read_grammar_bytes(path: &Path) -> Outcome<Vec<u8>> {
    read_bytes(path, limits::SOURCE_BYTES as u64 + 1)
}

/// Whether the grammar is to be looked for in Rust code. `choice` is the flag `--inline`.
pub(super) fn is_rust(path: &Path, choice: Option<&str>) -> bool {
    inline::is_rust_file(&path.to_string_lossy()) || choice.is_some() && is_standard_input(path)
}

pub(super) fn decode(path: &Path, notation: Option<Notation>, bytes: &[u8], console: &mut Console) -> Outcome<Source> {
    let notation = notation.unwrap_or_else(|| ll1gen_notations::detect(&path.to_string_lossy(), bytes));
    let (source, fault) = Source::decode(&display_name(path), notation, bytes);
    console.report(&source, fault.as_slice())?;
    Ok(source)
}

/// `choice` picks one of the grammars in a Rust file.
pub(super) fn load(
    path: &Path,
    notation: Option<Notation>,
    choice: Option<&str>,
    console: &mut Console,
) -> Outcome<Source> {
    let bytes = read_grammar_bytes(path)?;
    if is_rust(path, choice) {
        let file = decode(path, Some(Notation::Native), &bytes, console)?;
        return Ok(inline::choose(&file, choice).map_err(Failure::Usage)?.source(&file));
    }
    if choice.is_some() {
        return Err(Failure::Usage(format!("`--inline` is for .rs files, and {} is not one", path.display())));
    }
    decode(path, notation, &bytes, console)
}

/// Reads and resolves a grammar, and prints what that finds. It may be ambiguous or cyclic, and have useless rules.
pub(super) fn read_grammar(source: &Source, console: &mut Console) -> Outcome<(ast::File, Grammar)> {
    console.stage(source, |diagnostics| pipeline::read(source, diagnostics))
}

/// Reads a grammar. Its warnings are left to `check`, since they would bury the results.
pub(super) fn read_quietly(source: &Source, console: &mut Console) -> Outcome<Grammar> {
    let shows_notes = !console.json;
    console.stage(source, |diagnostics| {
        let (_, grammar) = pipeline::read(source, diagnostics)?;
        diagnostics.retain(|diagnostic| shows_notes && diagnostic.severity == Severity::Note);
        Some(grammar)
    })
}

/// Checks a grammar as a build does, and prints what that finds.
pub(super) fn check_grammar(
    source: &Source,
    class: Option<Class>,
    console: &mut Console,
) -> Outcome<pipeline::Checked> {
    console.stage(source, |diagnostics| pipeline::check(source, class, diagnostics))
}

/// Replaces a file in one step.
pub(super) fn write_file(path: &Path, bytes: &[u8]) -> Outcome {
    ll1gen::__command::write_if_changed(path, bytes)
        .map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())))
}

pub(super) fn class_parser() -> impl TypedValueParser<Value = Class> {
    choice(Class::ALL.map(|class| (PossibleValue::new(class.keyword()), class)).into())
}

fn notation_parser() -> impl TypedValueParser<Value = Notation> {
    let spelt = |notation: Notation| PossibleValue::new(notation.names()[0]).aliases(&notation.names()[1..]);
    choice(Notation::ALL.iter().map(|&notation| (spelt(notation), notation)).collect())
}

/// Reads a flag's value as one of a few spellings.
pub(super) fn choice<T>(choices: Vec<(PossibleValue, T)>) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let spellings = PossibleValuesParser::new(choices.iter().map(|(spelling, _)| spelling.clone()));
    spellings.try_map(move |written: String| {
        let chosen = choices.iter().find(|(spelling, _)| spelling.matches(&written, false));
        chosen.map(|&(_, value)| value).ok_or("not one of the choices")
    })
}

//! `ll1gen convert`

mod comments;
mod names;
mod writer;

use super::console::{Console, Failure, Outcome};
use super::input;
use ll1gen_analysis::plan::{self, Lr};
use ll1gen_base::diagnostic::{self, counted, listing};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_notations::yacc;
use ll1gen_workbench::pipeline;
use std::io::Write;
use std::path::PathBuf;
use writer::Writer;

const EXAMPLES: &str = "\
Examples:
  ll1gen convert parse.y
  ll1gen convert parse.y -o parse.g && ll1gen check parse.g";

/// Turn a yacc grammar into a .g with the same tables, keeping each action as a comment
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A yacc or Bison file, or - for standard input
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Convert for this class, whatever the grammar declares
    #[arg(long, value_parser = lr_class())]
    class: Option<Class>,
}

fn lr_class() -> impl clap::builder::TypedValueParser<Value = Class> {
    let classes = [Class::Slr1, Class::Lalr1, Class::Lr1];
    input::choice(classes.map(|class| (class.keyword().into(), class)).into())
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    if arguments.path.extension().is_some_and(|extension| extension == "g" || extension == "bnf") {
        return Err(Failure::Usage(format!(
            "{} is not a yacc grammar, which is what `convert` reads",
            arguments.path.display()
        )));
    }
    let output = arguments.output.as_deref().filter(|path| !input::is_standard_input(path));
    if output
        .and_then(|path| path.canonicalize().ok())
        .is_some_and(|path| arguments.path.canonicalize().ok() == Some(path))
    {
        return Err(Failure::Usage("the output would replace the yacc grammar itself".to_owned()));
    }
    let source = input::load(&arguments.path, Some(Notation::Yacc), console)?;
    let (file, grammar) = input::read_grammar(&source, console)?;
    let host = yacc::read(&source.text, &mut Vec::new()).1;
    let class = plan::class_of(&grammar, arguments.class).unwrap_or(Class::Lalr1);
    let lr = console.reported(&source, Lr::new(&grammar, class))?;
    if grammar.entries.iter().any(|&entry| lr.cfg.rules[entry].productions.is_empty()) {
        return input::check_grammar(&source, Some(class), console).and(Err(Failure::Fault));
    }
    let writer = Writer::new(&source, &file, &host, &grammar, &lr);
    let name = output.map_or("<converted>".to_owned(), input::display_name);
    // `.g` cannot spell everything that yacc can, so the conflicts to expect are those of the result.
    let draft = Source::new(&name, Notation::Native, &writer.text([0, 0]));
    let counts = conflict_counts(&draft, class).unwrap_or_default();
    let converted = Source::new(&name, Notation::Native, &writer.text(counts));
    match output {
        Some(path) => ll1gen::__command::write_if_changed(path, converted.text.as_bytes())
            .map_err(|error| Failure::Usage(format!("cannot write {name}: {error}")))?,
        None => console.write_all(converted.text.as_bytes())?,
    }
    console.tell(&to_supply(&source, &host, &grammar, &writer, counts));
    let mut diagnostics = Vec::new();
    pipeline::check(&converted, None, &mut diagnostics);
    diagnostics.retain(diagnostic::Diagnostic::is_error);
    console.report(&converted, &diagnostics)
}

fn conflict_counts(source: &Source, class: Class) -> Option<[usize; 2]> {
    let (_, grammar) = pipeline::read(source, &mut Vec::new())?;
    let lr = Lr::new(&grammar, class).ok()?;
    Some([lr.table.shift_reduce(), lr.table.reduce_reduce()])
}

fn to_supply(
    source: &Source,
    host: &yacc::HostCode,
    grammar: &Grammar,
    writer: &Writer<'_>,
    conflicts: [usize; 2],
) -> String {
    let mut items = Vec::new();
    let mut add = |count: usize, text: String| items.extend((count > 0).then(|| format!("\n  - {text}")));
    let placeholders = writer.placeholders();
    let tokens = counted(placeholders.len(), "token");
    add(
        placeholders.len(),
        format!("the real text or pattern of {tokens}, for now spelt as named: {}", listing(&placeholders, "and")),
    );
    add(1, "a `%skip` for your comments, if the language has any".to_owned());
    let actions = host.actions.len();
    add(
        actions,
        format!("Rust for {} left in comments, and a `-> Type` for each rule with a value", counted(actions, "action")),
    );
    let parameters: Vec<String> =
        host.parameters.iter().map(|&span| format!("`{}`", source.slice(span).trim_matches(['{', '}', ' ']))).collect();
    add(parameters.len(), format!("a `%context name: Type;` for {}", listing(&parameters, "and")));
    let lines: Vec<String> = host.blocks.iter().map(|block| format!("line {}", source.line(block.start))).collect();
    add(lines.len(), format!("whatever you need of the code that was left out, at {}", listing(&lines, "and")));
    add(
        usize::from(grammar.error_token.is_some()),
        "a call of the `_recovering` entry point, for the `error` rules to take effect".to_owned(),
    );
    let expected = conflicts.iter().sum();
    add(expected, format!("a cure for {}, which the grammar now expects", counted(expected, "conflict")));
    writer.caveats.iter().for_each(|caveat| add(1, caveat.clone()));
    format!("{} is converted. You must still supply:{}", source.name, items.concat())
}

//! `ll1gen convert`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_base::source::Notation;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::convert::{self, Options};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  ll1gen convert parse.y -o parse.g && ll1gen check parse.g
  ll1gen convert spec.ebnf";

/// Turn a grammar in another notation into a .g
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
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
    let path = &arguments.grammar.path;
    if path.extension().is_some_and(|extension| extension == "g") && arguments.grammar.notation.is_none() {
        let name = path.display();
        return Err(Failure::Usage(format!(
            "{name} is a `.g` already; if it is in another notation, pass `--notation`"
        )));
    }
    let output = arguments.output.as_deref().filter(|path| !input::is_standard_input(path));
    if output.is_some_and(|output| is_same_file(output, path)) {
        return Err(Failure::Usage("the output would replace the grammar itself".to_owned()));
    }
    let source = match arguments.grammar.load(console)? {
        // What looks like no other notation is most likely yacc with a fault in it.
        source if source.notation == Notation::Native && arguments.grammar.notation.is_none() => {
            ll1gen_base::source::Source::new(&source.name, Notation::Yacc, &source.text)
        }
        source => source,
    };
    let output_name = output.map(input::display_name);
    let options = Options { class: arguments.class, output: output_name.as_deref() };
    let converted = console.stage(&source, |diagnostics| convert::convert(&source, &options, diagnostics))?;
    match output {
        Some(path) => input::write_file(path, converted.grammar.text.as_bytes())?,
        None => console.write_all(converted.grammar.text.as_bytes())?,
    }
    console.tell(&converted.advice);
    console.report(&converted.grammar, &converted.errors)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

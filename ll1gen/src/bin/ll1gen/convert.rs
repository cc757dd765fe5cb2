//! `ll1gen convert`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::convert::{self, Options, lrlex};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  ll1gen convert src/calc.lalrpop -o src/calc.g
  ll1gen convert src/calc.y --lexer src/calc.l -o src/calc.g
  ll1gen convert parse.y -o parse.g && ll1gen check parse.g
  ll1gen convert spec.ebnf";

/// Turn a LALRPOP, grmtools, yacc, EBNF or BNF grammar into a .g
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
    /// The lrlex file that goes with a grmtools grammar
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,
    /// The Cargo features that are on, for a LALRPOP grammar's `#[cfg]`
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    features: Vec<String>,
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
    let inputs = || [path].into_iter().chain(&arguments.lexer);
    input::check_standard_input(inputs())?;
    if output.is_some_and(|output| inputs().any(|input| is_same_file(output, input))) {
        return Err(Failure::Usage("the output would replace the grammar itself".to_owned()));
    }
    let source = match arguments.grammar.load(console)? {
        // What looks like no other notation is most likely yacc with a fault in it.
        source if source.notation == Notation::Native && arguments.grammar.notation.is_none() => {
            Source::new(&source.name, Notation::Yacc, &source.text)
        }
        source => source,
    };
    let output_name = output.map(input::display_name);
    let lexer = arguments.lexer.as_deref().map(|path| read_lexer(path, &source, console)).transpose()?;
    let options = Options {
        class: arguments.class,
        output: output_name.as_deref(),
        lexer: lexer.as_ref(),
        features: &arguments.features,
    };
    let converted = console.stage(&source, |diagnostics| convert::convert(&source, &options, diagnostics))?;
    match output {
        Some(path) => input::write_file(path, converted.grammar.text.as_bytes())?,
        None => console.write_all(converted.grammar.text.as_bytes())?,
    }
    console.tell(&converted.advice);
    console.report(&converted.grammar, &converted.errors)
}

fn read_lexer(path: &Path, grammar: &Source, console: &mut Console) -> Outcome<lrlex::Lexer> {
    if grammar.notation != Notation::Yacc {
        return Err(Failure::Usage(format!("`--lexer` goes with a grmtools grammar, and {} is not one", grammar.name)));
    }
    let source = input::load(path, Some(Notation::Native), None, console)?;
    console.stage(&source, |diagnostics| lrlex::read(&source.text, diagnostics))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

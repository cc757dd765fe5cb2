//! `ll1gen compare`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::compare::Comparison;
use ll1gen_workbench::interpreter::setup;
use ll1gen_workbench::sentences::Language;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ll1gen compare expr.bnf expr-ll.bnf
  ll1gen compare old.y new.g --max-length 8
  ll1gen rewrite expr.bnf | ll1gen compare expr.bnf -

The check is bounded, and says how far it got. Sentences are sequences of tokens, and two tokens
are the same if their names or their literal texts are. Exit 1: a sentence that only one has.";

/// Look for a shortest sentence that only one of two grammars has
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    first: GrammarFile,
    /// The grammar to compare it with
    #[arg(value_name = "OTHER")]
    second: PathBuf,
    /// As --inline, for the other grammar
    #[arg(long, value_name = "N|RULE")]
    other_inline: Option<String>,
    /// Try sentences of up to this many tokens, and try harder to get there [default: 16]
    #[arg(long, short = 'n', value_name = "N", alias = "length")]
    max_length: Option<u32>,
    /// Start both grammars from this rule, not their first entry points
    #[arg(long, value_name = "RULE", alias = "rule")]
    start: Option<String>,
    /// Let precedence act as it does in this class, whatever the grammar declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    input::check_standard_input([&arguments.first.path, &arguments.second])?;
    console.json = arguments.json;
    let mut read = |path: &PathBuf, inline: &Option<String>| -> Outcome<(Source, Grammar, usize)> {
        let source = input::load(path, arguments.first.notation, inline.as_deref(), console)?;
        let mut grammar = input::read_quietly(&source, console)?;
        grammar.settings.override_class(arguments.class);
        let entry = setup::entry(&mut grammar, arguments.start.as_deref()).map_err(Failure::Usage)?;
        Ok((source, grammar, entry))
    };
    let both =
        [read(&arguments.first.path, &arguments.first.inline)?, read(&arguments.second, &arguments.other_inline)?];
    let [first, second] = both
        .each_ref()
        .map(|(source, grammar, entry)| console.reported(source, Language::new(source, grammar, *entry)));
    let languages = [&first?, &second?];
    let names = both.each_ref().map(|(source, ..)| &*source.name);
    let comparison = Comparison::new(languages, names, arguments.max_length);
    if arguments.json {
        writeln!(console, "{}", comparison.json())?;
    } else {
        writeln!(console, "{}", comparison.text())?;
        comparison.caveats().iter().for_each(|caveat| console.note(caveat));
    }
    if comparison.found_difference() { Err(Failure::Fault) } else { Ok(()) }
}

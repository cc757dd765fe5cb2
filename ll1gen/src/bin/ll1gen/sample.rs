//! `ll1gen sample`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::interpreter::setup;
use ll1gen_workbench::sample::{LONGEST, Options, Sampler, Sentence};
use serde_json::json;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ll1gen sample expr.bnf                    the ten shortest sentences
  ll1gen sample json.g --random             random ones that use every alternative
  ll1gen sample json.g --seed 7 -n 1000 --max-length 200 --json

Each is text that the grammar accepts. For a .y grammar, or one with %lexer, it is token names.";

/// Print sentences of a grammar: the shortest, or random ones
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// How many [default: 10; with --random, as many as cover the grammar; with --max-length, all]
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<usize>,
    /// Make random sentences. The first ones use every alternative between them
    #[arg(long, alias = "cover")]
    random: bool,
    /// Make random sentences from this seed [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The most tokens in a sentence. Random ones aim at 20 unless this is given
    #[arg(long, value_name = "N", alias = "length", value_parser = clap::value_parser!(u32).range(..=i64::from(LONGEST)))]
    max_length: Option<u32>,
    /// Start from this rule, not the first entry point
    #[arg(long, value_name = "RULE", alias = "rule")]
    start: Option<String>,
    /// Let precedence act as it does in this class, whatever the grammar declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
    /// Print token names, and not text
    #[arg(long)]
    tokens: bool,
    /// Print each as a line of JSON, with its text and its tokens
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    console.json = arguments.json;
    let source = arguments.grammar.load(console)?;
    let mut grammar = input::read_quietly(&source, console)?;
    grammar.settings.override_class(arguments.class);
    let entry = setup::entry(&mut grammar, arguments.start.as_deref()).map_err(Failure::Usage)?;
    let options = Options {
        count: arguments.count,
        seed: arguments.seed.or(arguments.random.then_some(0)),
        max_length: arguments.max_length,
        token_names: arguments.tokens,
    };
    let sampler = console.stage(&source, |diagnostics| Sampler::new(&source, &grammar, entry, options, diagnostics))?;
    sampler.left_out.iter().for_each(|note| console.note(note));
    let ending = sampler.run(|sentence| print(&grammar, &sentence, console))?;
    ending.notes.iter().for_each(|note| console.note(note));
    console.report(&source, ending.error.as_slice())
}

fn print(grammar: &Grammar, sentence: &Sentence<'_>, console: &mut Console) -> io::Result<()> {
    if console.json {
        let names: Vec<&String> = sentence.tokens.iter().map(|&token| &grammar.tokens[token].name).collect();
        return writeln!(console, "{}", json!({"text": String::from_utf8_lossy(sentence.text), "tokens": names}));
    }
    console.write_all(sentence.text)?;
    writeln!(console)
}

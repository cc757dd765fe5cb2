//! `ll1gen compare`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use super::parse::setup;
use ll1gen_base::diagnostic::counted;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, Matcher};
use ll1gen_workbench::sentences::Language;
use ll1gen_workbench::sentences::compare::{self, Verdict};
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ll1gen compare expr.bnf expr-ll.bnf
  ll1gen compare old.y new.g --max-length 8
  ll1gen rewrite expr.bnf | ll1gen compare expr.bnf -

The check is bounded, and says how far it got. Sentences are sequences of tokens, and two tokens
are the same if their names or their literal texts are. Exit 1: a sentence that only one has.";

/// The length to aim for and the steps to spend, unless a length is given.
const USUAL: (u32, usize) = (16, 20_000_000);

/// The steps to spend on a length that is given. They keep memory to about a gigabyte.
const MOST_STEPS: usize = 60_000_000;

/// Look for a shortest sentence that only one of two grammars has
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    first: GrammarFile,
    /// The grammar to compare it with
    #[arg(value_name = "OTHER")]
    second: PathBuf,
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
    let mut read = |path: &PathBuf| -> Outcome<(Source, Grammar, usize)> {
        let source = input::load(path, arguments.first.notation, console)?;
        let mut grammar = setup::read_quietly(&source, console)?;
        grammar.settings.override_class(arguments.class);
        let entry = setup::entry(&mut grammar, arguments.start.as_deref())?;
        Ok((source, grammar, entry))
    };
    let both = [read(&arguments.first.path)?, read(&arguments.second)?];
    let [first, second] = both
        .each_ref()
        .map(|(source, grammar, entry)| console.reported(source, Language::new(source, grammar, *entry)));
    let (languages, names) = ([&first?, &second?], both.each_ref().map(|(source, ..)| &source.name));
    let (longest, steps) = arguments.max_length.map_or(USUAL, |longest| (longest, MOST_STEPS));
    let verdict = compare::compare(languages, longest, steps);
    let (text, data) = match &verdict {
        Verdict::Differ { side, sentence } => {
            let language = languages[*side];
            let shown = if sentence.is_empty() { "ε".to_owned() } else { language.names(sentence) };
            let tokens: Vec<&String> = sentence.iter().map(|&token| &language.grammar.tokens[token].name).collect();
            (
                format!("different: {} has this sentence, and {} does not\n  {shown}", names[*side], names[1 - side]),
                json!({"same": false, "only_in": names[*side], "witness": tokens}),
            )
        }
        Verdict::Same => (
            "the same sentences, of every length: the check is bounded, but ran out of cases to try".to_owned(),
            json!({"same": true, "up_to": null}),
        ),
        &Verdict::AgreeUpTo(length) => {
            let mut text = format!("the same sentences of up to {}; ", counted(length as usize, "token"));
            text += "the check is bounded, and longer ones may differ";
            if length < longest {
                let hint = if arguments.max_length.is_some() { "" } else { "; with --max-length it tries harder" };
                text += &format!("\nit reached its limit on work before length {longest}{hint}");
            }
            (text, json!({"same": true, "up_to": length}))
        }
    };
    if arguments.json {
        writeln!(console, "{data}")?;
    } else {
        writeln!(console, "{text}")?;
        caveats(languages, names).iter().for_each(|caveat| console.tell(&format!("note: {caveat}")));
    }
    if let Verdict::Differ { .. } = verdict { Err(Failure::Fault) } else { Ok(()) }
}

/// What the verdict does not cover.
fn caveats(languages: [&Language<'_>; 2], names: [&String; 2]) -> Vec<String> {
    let mut caveats = Vec::new();
    for (language, name) in languages.into_iter().zip(names) {
        let is_greedy = language.cfg.productions.iter().any(|production| production.not_before.is_some());
        if language.driver.is_none() && (is_greedy || !language.grammar.ranked.is_empty()) {
            caveats.push(format!("{name} has no parser, so only its rules count, and not precedence or `%greedy`"));
        }
    }
    let patterns = languages.map(|language| {
        let texts = language.grammar.lex_rules.iter().filter_map(|rule| match &rule.matcher {
            Matcher::Pattern(pattern) => Some(&pattern.text),
            _ => None,
        });
        texts.collect::<Vec<_>>()
    });
    if languages.iter().all(|language| language.grammar.notation == Notation::Native) && patterns[0] != patterns[1] {
        caveats.push("their lexers' patterns differ, but tokens are compared only by name".to_owned());
    }
    caveats
}

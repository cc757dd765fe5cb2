//! `ll1gen sample`

use super::console::{Console, Failure, Outcome};
use super::input::GrammarFile;
use super::parse::setup;
use fastrand::Rng;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::diagnostic::{Code, Diagnostic, counted, listing};
use ll1gen_base::ids::TokenId;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::interpreter::driver::Form;
use ll1gen_workbench::interpreter::spell::Speller;
use ll1gen_workbench::sentences::Language;
use ll1gen_workbench::sentences::cover::{self, Cover};
use serde_json::json;
use std::collections::HashSet;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen sample expr.bnf                    the ten shortest sentences
  ll1gen sample json.g --random             random ones that use every alternative
  ll1gen sample json.g --seed 7 -n 1000 --max-length 200 --json

Each is text that the grammar accepts. For a .y grammar, or one with %lexer, it is token names.";

const USUAL_COUNT: usize = 10;
const USUAL_LENGTH: u32 = 20;

/// Steps to spend on finding the shortest sentences.
const STEPS: usize = 100_000_000;

/// Random drafts in a row that may be refused, or be repeats.
const TRIES_PER_TARGET: u32 = 40;
const TRIES_FOR_A_NEW_ONE: u32 = 1_000;

/// Tokens in all the shortest sentences that may be refused in a row.
const MOST_REFUSED: usize = 100_000;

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
    #[arg(long, value_name = "N", alias = "length", value_parser = clap::value_parser!(u32).range(..=i64::from(cover::LONGEST)))]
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
    let mut grammar = setup::read_quietly(&source, console)?;
    grammar.settings.override_class(arguments.class);
    let entry = setup::entry(&mut grammar, arguments.start.as_deref())?;
    let mut language = console.reported(&source, Language::new(&source, &grammar, entry))?;
    let start = &grammar.rules[language.start()];
    let no_sentence = |code: Code, reason: &str| {
        Diagnostic::error(code, format!("found no sentence of `{}`", start.name)).at(start.span, reason)
    };
    match language.shortest_length() {
        None => return console.report(&source, &[no_sentence(Code::NoBaseCase, "no input can match this")]),
        Some(length) if length > arguments.max_length.unwrap_or(cover::LONGEST) => {
            return console.report(&source, &[no_sentence(Code::Limit, "even its shortest is too long")]);
        }
        Some(_) => {}
    }
    let has_text = !arguments.tokens && !setup::has_no_lexer(&grammar);
    let speller = has_text.then(|| speller(&source, &grammar, console)).transpose()?;
    if let Some(speller) = &speller {
        leave_out_unspellable(&mut language, speller, console);
    }
    let rng = Rng::with_seed(arguments.seed.unwrap_or(0));
    let mut sampler = Sampler { arguments, language: &language, speller, rng, printed: HashSet::new(), console };
    if arguments.random || arguments.seed.is_some() {
        sampler.random()?
    } else {
        sampler.shortest()?
    }
    if sampler.printed.is_empty() && arguments.count != Some(0) {
        let error = no_sentence(Code::NoBaseCase, "the lexer or the parser refused each one that was tried");
        return console.report(&source, &[error.help("`--tokens` leaves the lexer out")]);
    }
    Ok(())
}

fn speller<'a>(source: &Source, grammar: &'a Grammar, console: &mut Console) -> Outcome<Speller<'a>> {
    let mut diagnostics = Vec::new();
    let lexer = ll1gen_lexer::build(source, grammar, &mut diagnostics);
    console.report(source, &diagnostics)?;
    let lr = console.reported(source, Lr::new(grammar, Class::Slr1))?;
    Ok(Speller::new(grammar, lexer.ok_or(Failure::Fault)?, &lr))
}

fn leave_out_unspellable(language: &mut Language<'_>, speller: &Speller<'_>, console: &mut Console) {
    let grammar = language.grammar;
    let tokens = (1..grammar.tokens.len()).map(TokenId::new).filter(|&token| Some(token) != grammar.error_token);
    let names: Vec<String> =
        tokens.filter(|&token| !speller.can_spell(token)).map(|token| grammar.token_text(token)).collect();
    if !names.is_empty() {
        console.tell(&format!(
            "note: leaving out {}: this command cannot run a `%finish` function",
            listing(&names, "and")
        ));
        language.leave_out(|token| !speller.can_spell(token));
    }
}

struct Sampler<'a> {
    arguments: &'a Arguments,
    language: &'a Language<'a>,
    /// `None` to print token names.
    speller: Option<Speller<'a>>,
    rng: Rng,
    printed: HashSet<Vec<u8>>,
    console: &'a mut Console,
}

impl Sampler<'_> {
    fn shortest(&mut self) -> Outcome {
        let (count, longest) = (self.arguments.count, self.arguments.max_length);
        let count = count.unwrap_or(if longest.is_some() { usize::MAX } else { USUAL_COUNT });
        let (mut outcome, mut refused) = (Ok(()), 0);
        let had_steps = self.language.each_sentence(longest.unwrap_or(cover::LONGEST), STEPS, |tokens| {
            match self.text(tokens, false).filter(|_| count > 0) {
                Some(text) => (outcome, refused) = (self.print(tokens, text), 0),
                None => refused += 1 + tokens.len(),
            }
            outcome.is_ok() && self.printed.len() < count && refused < MOST_REFUSED
        });
        if !had_steps || refused >= MOST_REFUSED {
            self.console.tell("note: stopped at the limit on work, so there may be more");
        }
        outcome
    }

    fn random(&mut self) -> Outcome {
        let (cfg, count) = (&self.language.cfg, self.arguments.count);
        let longest = self.arguments.max_length;
        let slack = longest.unwrap_or(USUAL_LENGTH).saturating_sub(self.language.shortest_length().unwrap_or(0));
        let mut cover = Cover::new(self.language);
        // Each production in turn, and then none in particular.
        for target in cfg.production_ids().map(Some).chain(std::iter::repeat(None)) {
            if count.map_or(target.is_none(), |count| self.printed.len() == count) {
                break;
            }
            if target.is_some_and(|id| cover.covered[id]) {
                continue;
            }
            // Later tries are plainer, and so less likely to be refused.
            let found = (0..if target.is_some() { TRIES_PER_TARGET } else { TRIES_FOR_A_NEW_ONE }).find_map(|tries| {
                let slack = if target.is_some() { slack >> (tries % 8) } else { slack };
                let draft = cover.draft(target, slack, target.is_some() && tries >= 8, &mut self.rng)?;
                let fits = longest.is_none_or(|longest| draft.tokens.len() <= longest as usize);
                let text = fits.then(|| self.text(&draft.tokens, true)).flatten()?;
                (target.is_some() || !self.printed.contains(&text)).then_some((draft, text))
            });
            match found {
                Some((draft, text)) => {
                    cover.keep(&draft);
                    self.print(&draft.tokens, text)?;
                }
                None if target.is_none() => break,
                None => {}
            }
        }
        if count.is_some_and(|count| self.printed.len() < count) {
            self.console.tell(&format!("note: found only {}", counted(self.printed.len(), "different sentence")));
        }
        let missed = cfg.production_ids().filter(|&id| !cover.covered[id]);
        let missed: Vec<String> =
            missed.map(|id| format!("`{}`", cfg.production_text(self.language.grammar, id))).collect();
        if !missed.is_empty() {
            self.console.tell(&format!(
                "note: {} not covered: {}",
                counted(missed.len(), "alternative"),
                listing(&missed, "and")
            ));
        }
        Ok(())
    }

    /// `None` if the lexer or the parser would refuse it.
    fn text(&mut self, tokens: &[TokenId], varied: bool) -> Option<Vec<u8>> {
        let (text, form) = match &self.speller {
            Some(speller) => (speller.spell(tokens, varied, &mut self.rng)?, Form::Text),
            None => (self.language.names(tokens).into_bytes(), Form::TokenNames),
        };
        self.language.driver.as_ref().is_none_or(|driver| driver.accepts(&text, form)).then_some(text)
    }

    /// No text is printed twice.
    fn print(&mut self, tokens: &[TokenId], text: Vec<u8>) -> Outcome {
        if self.printed.contains(&text) {
            return Ok(());
        }
        if self.arguments.json {
            let names: Vec<&String> = tokens.iter().map(|&token| &self.language.grammar.tokens[token].name).collect();
            writeln!(self.console, "{}", json!({"text": String::from_utf8_lossy(&text), "tokens": names}))?;
        } else {
            self.console.write_all(&text)?;
            writeln!(self.console)?;
        }
        self.printed.insert(text);
        Ok(())
    }
}

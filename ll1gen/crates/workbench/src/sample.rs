//! Sentences of a grammar as text that its parser accepts: the shortest, or random ones.

use crate::interpreter::driver::Form;
use crate::interpreter::setup;
use crate::interpreter::spell::Speller;
use crate::pipeline::reported;
use crate::sentences::Language;
use crate::sentences::cover::{self, Cover};
use fastrand::Rng;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::diagnostic::{Code, Diagnostic, counted, has_errors, listing};
use ll1gen_base::ids::TokenId;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use std::collections::HashSet;

pub use cover::LONGEST;

const USUAL_COUNT: usize = 10;
const USUAL_LENGTH: u32 = 20;

/// Steps to spend on finding the shortest sentences.
const STEPS: usize = 100_000_000;

/// Random drafts in a row that may be refused, or be repeats.
const TRIES_PER_TARGET: u32 = 40;
const TRIES_FOR_A_NEW_ONE: u32 = 1_000;

/// Tokens in all the shortest sentences that may be refused in a row.
const MOST_REFUSED: usize = 100_000;

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// With none: ten of the shortest, all up to `max_length`, or as many random ones as cover the grammar.
    pub count: Option<usize>,
    /// With a seed, sentences are random.
    pub seed: Option<u64>,
    /// In tokens.
    pub max_length: Option<u32>,
    /// Whether to give token names even if the grammar has a lexer.
    pub token_names: bool,
}

pub struct Sentence<'a> {
    pub text: &'a [u8],
    pub tokens: &'a [TokenId],
}

/// What there is to say after the last sentence.
pub struct Ending {
    pub notes: Vec<String>,
    /// Why there was no sentence at all.
    pub error: Option<Diagnostic>,
}

pub struct Sampler<'a> {
    language: Language<'a>,
    /// `None` to give token names.
    speller: Option<Speller<'a>>,
    options: Options,
    /// A note on the tokens that no sentence will have.
    pub left_out: Option<String>,
}

impl<'a> Sampler<'a> {
    /// `entry` is an index into the grammar's entry points.
    pub fn new(
        source: &Source,
        grammar: &'a Grammar,
        entry: usize,
        options: Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut language = reported(Language::new(source, grammar, entry), diagnostics)?;
        match language.shortest_length() {
            None => diagnostics.push(no_sentence(&language, Code::NoBaseCase, "no input can match this")),
            Some(length) if length > options.max_length.unwrap_or(LONGEST) => {
                diagnostics.push(no_sentence(&language, Code::Limit, "even its shortest is too long"));
            }
            Some(_) if options.token_names || setup::has_no_lexer(grammar) => {
                return Some(Sampler { language, speller: None, options, left_out: None });
            }
            Some(_) => {
                let speller = speller(source, grammar, diagnostics)?;
                let left_out = leave_out_unspellable(&mut language, &speller);
                return Some(Sampler { language, speller: Some(speller), options, left_out });
            }
        }
        None
    }

    /// Calls `visit` with each sentence, until it fails. No text comes twice.
    pub fn run<E>(&self, visit: impl FnMut(Sentence<'_>) -> Result<(), E>) -> Result<Ending, E> {
        let rng = Rng::with_seed(self.options.seed.unwrap_or(0));
        let mut run = Run { sampler: self, rng, given: HashSet::new(), notes: Vec::new(), visit };
        match self.options.seed {
            Some(_) => run.random()?,
            None => run.shortest()?,
        }
        let error = (run.given.is_empty() && self.options.count != Some(0)).then(|| {
            no_sentence(&self.language, Code::NoBaseCase, "the lexer or the parser refused each one that was tried")
                .help("`--tokens` leaves the lexer out")
        });
        Ok(Ending { notes: run.notes, error })
    }
}

fn no_sentence(language: &Language<'_>, code: Code, reason: &str) -> Diagnostic {
    let start = &language.grammar.rules[language.start()];
    Diagnostic::error(code, format!("found no sentence of `{}`", start.name)).at(start.span, reason)
}

fn speller<'a>(source: &Source, grammar: &'a Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Speller<'a>> {
    let lexer = ll1gen_lexer::build(source, grammar, diagnostics).filter(|_| !has_errors(diagnostics))?;
    let lr = reported(Lr::new(grammar, Class::Slr1), diagnostics)?;
    Some(Speller::new(grammar, lexer, &lr))
}

fn leave_out_unspellable(language: &mut Language<'_>, speller: &Speller<'_>) -> Option<String> {
    let grammar = language.grammar;
    let tokens = (1..grammar.tokens.len()).map(TokenId::new).filter(|&token| Some(token) != grammar.error_token);
    let names: Vec<String> =
        tokens.filter(|&token| !speller.can_spell(token)).map(|token| grammar.token_text(token)).collect();
    if names.is_empty() {
        return None;
    }
    language.leave_out(|token| !speller.can_spell(token));
    Some(format!("leaving out {}: this command cannot run a `%finish` function", listing(&names, "and")))
}

struct Run<'a, Visit> {
    sampler: &'a Sampler<'a>,
    rng: Rng,
    given: HashSet<Vec<u8>>,
    notes: Vec<String>,
    visit: Visit,
}

impl<E, Visit: FnMut(Sentence<'_>) -> Result<(), E>> Run<'_, Visit> {
    fn shortest(&mut self) -> Result<(), E> {
        let Options { count, max_length, .. } = self.sampler.options;
        let count = count.unwrap_or(if max_length.is_some() { usize::MAX } else { USUAL_COUNT });
        let mut outcome = Ok(());
        let mut refused = 0;
        let had_steps = self.sampler.language.each_sentence(max_length.unwrap_or(LONGEST), STEPS, |tokens| {
            match self.text(tokens, false).filter(|_| count > 0) {
                Some(text) => {
                    outcome = self.give(tokens, text);
                    refused = 0;
                }
                None => refused += 1 + tokens.len(),
            }
            outcome.is_ok() && self.given.len() < count && refused < MOST_REFUSED
        });
        if !had_steps || refused >= MOST_REFUSED {
            self.notes.push("stopped at the limit on work, so there may be more".to_owned());
        }
        outcome
    }

    fn random(&mut self) -> Result<(), E> {
        let language = &self.sampler.language;
        let cfg = &language.cfg;
        let Options { count, max_length: longest, .. } = self.sampler.options;
        let slack = longest.unwrap_or(USUAL_LENGTH).saturating_sub(language.shortest_length().unwrap_or(0));
        let mut cover = Cover::new(language);
        // Each production in turn, and then none in particular.
        for target in cfg.production_ids().map(Some).chain(std::iter::repeat(None)) {
            if count.map_or(target.is_none(), |count| self.given.len() == count) {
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
                (target.is_some() || !self.given.contains(&text)).then_some((draft, text))
            });
            match found {
                Some((draft, text)) => {
                    cover.keep(&draft);
                    self.give(&draft.tokens, text)?;
                }
                None if target.is_none() => break,
                None => {}
            }
        }
        if count.is_some_and(|count| self.given.len() < count) {
            self.notes.push(format!("found only {}", counted(self.given.len(), "different sentence")));
        }
        let missed = cfg.production_ids().filter(|&id| !cover.covered[id]);
        let missed: Vec<String> = missed.map(|id| format!("`{}`", cfg.production_text(language.grammar, id))).collect();
        if !missed.is_empty() {
            self.notes.push(format!(
                "{} not covered: {}",
                counted(missed.len(), "alternative"),
                listing(&missed, "and")
            ));
        }
        Ok(())
    }

    /// `None` if the lexer or the parser would refuse it.
    fn text(&mut self, tokens: &[TokenId], varied: bool) -> Option<Vec<u8>> {
        let (text, form) = match &self.sampler.speller {
            Some(speller) => (speller.spell(tokens, varied, &mut self.rng)?, Form::Text),
            None => (self.sampler.language.names(tokens).into_bytes(), Form::TokenNames),
        };
        self.sampler.language.driver.as_ref().is_none_or(|driver| driver.accepts(&text, form)).then_some(text)
    }

    fn give(&mut self, tokens: &[TokenId], text: Vec<u8>) -> Result<(), E> {
        if !self.given.contains(&text) {
            (self.visit)(Sentence { text: &text, tokens })?;
            self.given.insert(text);
        }
        Ok(())
    }
}

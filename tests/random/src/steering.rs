//! Parsers that steer their lexers, beside a reader that asks Earley's recogniser which tokens are allowed.

use crate::model::steered::{NAMES, SKIP, Steered};
use crate::oracle::{BruteForce, Chart, Recogniser};
use crate::parsing::run;
use crate::{Fault, Log, STEERED, STEERED_AND_SETTLED};
use fastrand::Rng;
use ll1gen_base::source::{Notation, Source};
use ll1gen_runtime::ErrorKind;
use ll1gen_workbench::interpreter::driver::{Driver, Form};
use regex::Regex;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

struct Reader<'a> {
    steered: &'a Steered,
    recogniser: Recogniser,
    /// By token: its text, and what follows it.
    patterns: Vec<(Regex, Regex)>,
    skip: Regex,
}

/// As much of a text as the grammar allows.
#[derive(Debug)]
struct Reading {
    tokens: Vec<usize>,
    spans: Vec<Range<usize>>,
    /// Where the next token would start.
    stop: usize,
    expected: BTreeSet<String>,
}

impl Reading {
    fn could_end(&self) -> bool {
        self.expected.contains("$end")
    }

    fn accepts(&self, text: &str) -> bool {
        self.could_end() && self.stop == text.len()
    }

    fn assert_explains(&self, fault: &Fault, context: &str) {
        assert_eq!(fault.expected, self.expected, "{context}");
        // Text that is no token is blamed where it goes wrong.
        let is_inside_token = [ErrorKind::InvalidToken, ErrorKind::Unclosed].contains(&fault.kind);
        assert!(
            fault.span.start == self.stop || is_inside_token && fault.span.start > self.stop,
            "{fault:?} {context}"
        );
    }
}

impl<'a> Reader<'a> {
    fn new(steered: &'a Steered) -> Self {
        let whole = |pattern: &str| Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let patterns = steered.tokens.iter().map(|token| {
            let spelling = token.spelling;
            let is_word = spelling.written.starts_with('"') && spelling.text.ends_with(char::is_alphanumeric);
            let next = if is_word && steered.is_contextual { "[^0-9A-Za-z_]|$" } else { spelling.next };
            (whole(spelling.text), Regex::new(&format!("^(?:{next})")).unwrap())
        });
        Reader {
            steered,
            recogniser: Recogniser::new(&steered.grammar),
            patterns: patterns.collect(),
            skip: whole(SKIP),
        }
    }

    /// The token at the start of `text`, or `None` for a skip, and its length.
    fn lex(&self, text: &str, allowed: &[bool]) -> Option<(Option<usize>, usize)> {
        let tokens = &self.steered.tokens;
        (1..=text.len()).rev().find_map(|length| {
            let (word, rest) = text.split_at(length);
            let matches =
                |&token: &usize| self.patterns[token].0.is_match(word) && self.patterns[token].1.is_match(rest);
            let is_candidate = |&token: &usize| allowed[token] || !tokens[token].is_soft;
            let mut candidates: Vec<usize> = (0..tokens.len()).filter(is_candidate).filter(matches).collect();
            if candidates.iter().any(|&token| tokens[token].is_soft) {
                candidates.retain(|&token| allowed[token]);
            }
            let best = candidates.into_iter().max_by_key(|&token| tokens[token].priority);
            (best.is_some() || self.skip.is_match(word)).then_some((best, length))
        })
    }

    fn read(&self, text: &str) -> Reading {
        let mut reading = Reading { tokens: Vec::new(), spans: Vec::new(), stop: 0, expected: BTreeSet::new() };
        let mut chart = self.recogniser.start();
        loop {
            let mut charts: Vec<Option<Chart>> = (0..NAMES.len()).map(|it| self.recogniser.read(&chart, it)).collect();
            let allowed: Vec<bool> = charts.iter().map(Option::is_some).collect();
            match self.lex(&text[reading.stop..], &allowed) {
                Some((None, length)) => reading.stop += length,
                Some((Some(token), length)) if allowed[token] => {
                    reading.tokens.push(token);
                    reading.spans.push(reading.stop..reading.stop + length);
                    reading.stop += length;
                    chart = charts[token].take().unwrap();
                }
                _ => {
                    let names = (0..NAMES.len()).filter(|&token| allowed[token]).map(|token| NAMES[token]);
                    let end = self.recogniser.accepts(&chart).then_some("$end");
                    reading.expected = names.chain(end).map(str::to_owned).collect();
                    return reading;
                }
            }
        }
    }

    fn value(&self, text: &str, reading: &Reading) -> crate::oracle::Reading {
        let Reading { tokens, spans, .. } = reading;
        let mut brute_force = BruteForce { grammar: &self.steered.grammar, text, tokens, spans, known: HashMap::new() };
        brute_force.rule(0, 0, tokens.len()).expect("the oracles agree")
    }

    /// Texts that grow by samples of tokens, mostly of those that are allowed.
    fn texts(&self, seed: u64, count: usize) -> Vec<String> {
        let mut rng = Rng::with_seed(seed);
        let mut texts = vec![String::new()];
        let mut text = String::new();
        while texts.len() < count {
            let reading = self.read(&text);
            if reading.stop < text.len() || reading.tokens.len() > 7 {
                text.truncate(if rng.bool() { 0 } else { rng.usize(..=reading.stop) });
                continue;
            }
            let fitting = (0..NAMES.len()).filter(|&token| reading.expected.contains(NAMES[token]));
            let fitting = rng.choice(fitting.collect::<Vec<_>>()).filter(|_| rng.u8(..6) > 0);
            let token = fitting.unwrap_or_else(|| rng.usize(..NAMES.len()));
            text += rng.choice(self.steered.tokens[token].spelling.samples).unwrap();
            text += &"-".repeat(rng.usize(..2));
            texts.push(text.clone());
        }
        texts
    }
}

#[test]
fn generated_parsers_read_what_the_grammar_allows() {
    let mut sentences = 0;
    for case in STEERED {
        let steered = Steered::random(case.seed, false);
        let reader = Reader::new(&steered);
        for text in reader.texts(case.seed, 100) {
            let reading = reader.read(&text);
            let value = reading.could_end().then(|| reader.value(&text, &reading));
            sentences += usize::from(reading.accepts(&text));
            for parser in case.parsers {
                let context = format!("{} on {text:?}\n{}", parser.name, case.grammar);
                let strict = run(parser, &text, None);
                let recovered = (parser.recover)(&text, &mut Log::default());
                let tree = (parser.tree)(&text);
                assert_eq!(strict.is_ok(), reading.accepts(&text), "{context}");
                assert_eq!(recovered.errors.first().map(Fault::from).as_ref(), strict.as_ref().err(), "{context}");
                assert_eq!(tree.faults.first(), strict.as_ref().err(), "{context}");
                match (strict, &value) {
                    (Ok((found, ran)), Some(value)) => {
                        assert_eq!((&found, &ran), (&value.values[0], &value.ran), "{context}");
                        assert_eq!((recovered.value, &tree.rules[..]), (Some(found), &value.rules[1..]), "{context}");
                    }
                    (strict, _) => reading.assert_explains(&strict.unwrap_err(), &context),
                }

                let rest = &text[reading.stop..];
                match (parser.prefix.unwrap()(&text, &mut Log::default()), &value) {
                    (Err(error), None) => reading.assert_explains(&Fault::from(&error), &context),
                    (found, value) => {
                        assert_eq!(found.ok(), value.as_ref().map(|value| (value.values[0].clone(), rest)), "{context}")
                    }
                }
            }
        }
    }
    assert!(sentences > 10 * STEERED.len());
    assert!(STEERED.iter().any(|case| case.parsers.iter().any(|parser| parser.is_descent)));
}

#[test]
fn engines_agree_under_precedence_and_greedy() {
    for case in STEERED_AND_SETTLED {
        let steered = Steered::random(case.seed, true);
        for text in Reader::new(&steered).texts(case.seed, 150) {
            let wanted = run(&case.parsers[0], &text, None);
            for parser in &case.parsers[1..] {
                assert_eq!(run(parser, &text, None), wanted, "{} on {text:?}\n{}", parser.name, case.grammar);
            }
        }
    }
}

/// It needs no compiling, so it can try many more grammars.
#[test]
fn the_table_driver_reads_what_the_grammar_allows() {
    let mut grammars = 0;
    for seed in 10_000..11_000 {
        let steered = Steered::random(seed, false);
        let grammar_text = format!("%context log: &mut Log;\n{}", steered.text());
        let source = Source::new("random.g", Notation::Native, &grammar_text);
        let Some((_, grammar)) = ll1gen_workbench::pipeline::read(&source, &mut Vec::new()) else { continue };
        let Ok(driver) = Driver::new(&source, &grammar, None, 0) else { continue };
        grammars += 1;
        let reader = Reader::new(&steered);
        for text in reader.texts(seed, 30) {
            let context = format!("{text:?}\n{grammar_text}");
            let reading = reader.read(&text);
            let verdict = driver.parse(text.as_str(), Form::Text, drop);
            assert_eq!(verdict.is_ok(), reading.accepts(&text), "{context}");
            if let Err(error) = verdict {
                reading.assert_explains(&Fault::from(&error), &context);
            }
        }
    }
    assert!(grammars > 40, "{grammars}");
}

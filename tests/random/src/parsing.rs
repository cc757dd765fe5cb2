//! Every engine gives the values and the errors that the grammar means.

use crate::model::grammars;
use crate::model::operators;
use crate::oracle::{BruteForce, Recogniser};
use crate::{Case, Fault, Log, OPERATORS, PLAIN, Parser, SETTLED, spell};
use fastrand::Rng;
use ll1gen_runtime::ErrorKind;
use std::collections::{BTreeSet, HashMap};

pub fn run(parser: &Parser, text: &str, fails_after: Option<usize>) -> Result<(String, Vec<String>), Fault> {
    let mut log = Log { values: Vec::new(), fails_after };
    (parser.parse)(text, &mut log).map(|value| (value, log.values)).map_err(|error| Fault::from(&error))
}

#[test]
fn values_and_errors_are_those_of_brute_force() {
    let mut sentences = 0;
    for case in PLAIN {
        let (grammar, mut rng) = (grammars::random(case.seed, false), Rng::with_seed(case.seed));
        let recogniser = Recogniser::new(&grammar);
        let mut prefixes = vec![(Vec::new(), recogniser.start())];
        for _ in 0..10 {
            rng.shuffle(&mut prefixes);
            prefixes.truncate(12);
            for (tokens, chart) in std::mem::take(&mut prefixes) {
                let longer = |token: usize| [&tokens[..], &[token]].concat();
                let charts: Vec<_> = (0..grammars::TOKENS.len()).map(|token| recogniser.read(&chart, token)).collect();
                let mut expected: BTreeSet<String> = (0..charts.len())
                    .filter(|&token| charts[token].is_some())
                    .map(|token| grammars::TOKENS[token].into())
                    .collect();
                expected.extend(recogniser.accepts(&chart).then(|| "$end".to_owned()));

                let (text, spans) = spell(tokens.iter().map(|&token| grammars::TOKENS[token]), &mut rng);
                let reading = BruteForce {
                    grammar: &grammar,
                    text: &text,
                    tokens: &tokens,
                    spans: &spans,
                    known: HashMap::new(),
                }
                .rule(0, 0, tokens.len());
                assert_eq!(
                    reading.is_some(),
                    recogniser.accepts(&chart),
                    "the oracles differ on {text:?}\n{}",
                    case.grammar
                );
                sentences += usize::from(reading.is_some());
                let early_end = || Fault {
                    kind: ErrorKind::UnexpectedEnd,
                    span: text.len()..text.len(),
                    expected: expected.clone(),
                    is_incomplete: true,
                };
                for parser in case.parsers {
                    let wanted =
                        reading.clone().map(|reading| (reading.values[0].clone(), reading.ran)).ok_or_else(early_end);
                    assert_eq!(run(parser, &text, None), wanted, "{} on {text:?}\n{}", parser.name, case.grammar);
                    if let Some(reading) = &reading {
                        assert_eq!(
                            (parser.tree)(&text).rules,
                            reading.rules[1..],
                            "{} on {text:?}\n{}",
                            parser.name,
                            case.grammar
                        );
                    }
                }
                for (token, chart) in charts.into_iter().enumerate() {
                    if let Some(chart) = chart {
                        prefixes.push((longer(token), chart));
                        continue;
                    }
                    let (text, spans) =
                        spell(longer(token).into_iter().chain([0]).map(|token| grammars::TOKENS[token]), &mut rng);
                    for parser in case.parsers {
                        let fault = run(parser, &text, None).unwrap_err();
                        let found = (fault.span.start, &fault.expected, fault.is_incomplete);
                        assert_eq!(
                            found,
                            (spans[tokens.len()].start, &expected, false),
                            "{} on {text:?}\n{}",
                            parser.name,
                            case.grammar
                        );
                    }
                }
            }
        }
    }
    assert!(sentences > 10 * PLAIN.len());
    let engines = |is_descent: bool| {
        PLAIN.iter().filter(|case| case.parsers.iter().any(|parser| parser.is_descent == is_descent)).count()
    };
    assert!(engines(true) >= PLAIN.len() / 3 && engines(false) == PLAIN.len());
}

/// Random walks through what the first parser expects, with now and then a token that it does not.
pub fn inputs(case: &Case, tokens: &[&'static str], count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(case.seed);
    let (_, rules) = case.grammar.split_once("pub r0").unwrap();
    let tokens: Vec<&str> = tokens.iter().copied().filter(|token| rules.contains(&format!("{token:?}"))).collect();
    let walk = |_| {
        let mut words: Vec<&'static str> = Vec::new();
        let length = rng.usize(..14);
        while words.len() < 30 {
            let probe = format!("{} \0", words.join(" "));
            let expected = run(&case.parsers[0], &probe, None).unwrap_err().expected;
            let mut fitting: Vec<&'static str> =
                tokens.iter().copied().filter(|token| expected.contains(*token)).collect();
            if fitting.is_empty() || words.len() >= length && expected.contains("$end") {
                break;
            } else if words.len() >= length && fitting.iter().any(|token| "n):".contains(token)) {
                fitting.retain(|token| "n):".contains(token));
            }
            words.push(fitting[rng.usize(..fitting.len())]);
        }
        if rng.u8(..3) == 0 {
            let at = rng.usize(..=words.len());
            words.splice(at..at, rng.choice(tokens.iter().copied()));
        }
        spell(words, &mut rng).0
    };
    (0..count).map(walk).collect()
}

/// Also with actions that fail, whose errors must not depend on the engine either.
fn assert_engines_agree(cases: &[Case], tokens: &[&'static str]) {
    let mut accepted = 0;
    for case in cases {
        for (round, text) in inputs(case, tokens, 100).iter().enumerate() {
            for fails_after in [None, Some(round % 4)] {
                let wanted = run(&case.parsers[0], text, fails_after);
                accepted += usize::from(wanted.is_ok());
                for parser in &case.parsers[1..] {
                    assert_eq!(run(parser, text, fails_after), wanted, "{} on {text:?}\n{}", parser.name, case.grammar);
                }
            }
        }
    }
    assert!(accepted > 20 * cases.len());
}

#[test]
fn engines_agree_on_failing_actions() {
    assert_engines_agree(PLAIN, grammars::TOKENS);
}

#[test]
fn engines_agree_under_precedence_and_greedy() {
    assert_engines_agree(SETTLED, grammars::TOKENS);
}

#[test]
fn engines_agree_on_operator_tables() {
    assert_engines_agree(OPERATORS, &operators::TOKENS);
}

//! What holds of recovery and of trees, whatever the input.

use crate::model::{error_token, grammars, operators};
use crate::parsing::inputs;
use crate::{ERROR_TOKENS, Fault, Log, OPERATORS, PLAIN, SETTLED};
use fastrand::Rng;
use ll1gen_runtime::{ErrorKind, ParseError};

#[test]
fn recovery_ends_repeats_and_starts_with_the_strict_error() {
    let cases = PLAIN.iter().chain(SETTLED).map(|case| (case, grammars::TOKENS));
    let cases = cases.chain(ERROR_TOKENS.iter().map(|case| (case, &error_token::TOKENS[..5])));
    let (mut broken, mut repaired) = (0, 0);
    for (case, tokens) in cases.chain(OPERATORS.iter().map(|case| (case, &operators::TOKENS[..]))) {
        let mut rng = Rng::with_seed(case.seed);
        for (round, mut text) in inputs(case, tokens, 15).into_iter().enumerate() {
            for _ in 0..rng.usize(..3) {
                let junk = ["#", "c", "é", tokens[rng.usize(..tokens.len())]][rng.usize(..4)];
                let at = text.floor_char_boundary(rng.usize(..=text.len()));
                text.replace_range(at..text.floor_char_boundary(at + rng.usize(..3)), junk);
            }
            let log = || Log { values: Vec::new(), fails_after: (round % 5 == 0).then_some(1) };
            for parser in case.parsers {
                let context = format!("{} on {text:?}\n{}", parser.name, case.grammar);
                let (mut strict_log, mut recovering_log) = (log(), log());
                let strict = (parser.parse)(&text, &mut strict_log);
                let recovered = (parser.recover)(&text, &mut recovering_log);
                assert_eq!(format!("{recovered:?}"), format!("{:?}", (parser.recover)(&text, &mut log())), "{context}");
                // With a context, actions run only on the repaired input, where one that failed may be gone.
                let reaches_back = |error: &ParseError| {
                    let message = error.to_string();
                    message.contains("; skipped") || message.split(", to close").next().unwrap().contains(" at ")
                };
                let is_repaired_away = strict.as_ref().is_err_and(|error| error.kind() == ErrorKind::Action)
                    && reaches_back(&recovered.errors[0]);
                if !is_repaired_away {
                    assert_eq!(
                        recovered.errors.first().map(Fault::from),
                        strict.as_ref().err().map(Fault::from),
                        "{context}"
                    );
                }
                let tree = (parser.tree)(&text);
                if log().fails_after.is_none() {
                    // With an own lexer, only a tree's repairs can reach back past values, so later errors may differ.
                    let alike = if parser.has_own_lexer { 1 } else { usize::MAX };
                    let faults: Vec<Fault> = recovered.errors.iter().map(Fault::from).take(alike).collect();
                    assert_eq!(tree.faults[..alike.min(tree.faults.len())], faults, "{context}");
                    assert!(tree.faults.is_sorted_by_key(|fault| fault.span.start), "{context}");
                    broken += usize::from(strict.is_err());
                    repaired += usize::from(strict.is_err() && recovered.value.is_some());
                }
                if let Ok(value) = strict {
                    assert_eq!((recovered.value, recovering_log), (Some(value), strict_log), "{context}");
                }
            }
        }
    }
    assert!(broken > 500 && repaired * 10 > broken * 9, "{repaired} of {broken} broken inputs gave a value");
}

//! Generated parsers, recovery and trees, beside the table driver. The first byte picks the grammar.

#![no_main]

use ll1gen_runtime::{ErrorKind, ParseError};

fn summary(error: &ParseError) -> String {
    format!(
        "{:?} {:?} {:?} {}",
        error.kind(),
        error.span(),
        error.expected().collect::<Vec<_>>(),
        error.is_incomplete()
    )
}

/// Checks one engine's entry points against each other, and gives what must not depend on the engine.
macro_rules! outcome {
    ($name:literal, $text:expr, $recovers:expr) => {{
        mod parser {
            ll1gen_runtime::include_parser!($name);
        }
        let strict = parser::parse_top($text);
        let tree = (strict.is_ok() || $recovers).then(|| {
            let errors = parser::parse_top_recovering($text).errors;
            assert_eq!(strict.as_ref().err().map(summary), errors.first().map(summary));
            assert!(errors.iter().all(|error| $text.get(error.span()).is_some() && !error.render($text).is_empty()));
            let tree = parser::parse_top_tree($text);
            let leaves = tree.root().descendants().filter(|node| node.is_token());
            assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), $text);
            tree.to_string()
        });
        let is_too_deep = strict.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooDeep);
        (!is_too_deep).then(|| strict.map(|value| (value, tree)).map_err(|error| summary(&error)))
    }};
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    // The zero byte is the token of the rules that pad a grammar.
    let text = &*String::from_utf8_lossy(bytes).replace('\0', "");
    // Recovery takes a hundred times as long as the rest, so only some inputs get it, on one engine each.
    let turn = bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 24;
    let outcomes = match choice % 4 {
        0 => [
            outcome!("json_table", text, turn == 0),
            outcome!("json_descent", text, turn == 1),
            outcome!("json_lr", text, turn == 2),
        ],
        1 => {
            let strict = example_lua::parse_chunk(bytes).as_ref().err().map(summary);
            return assert!(
                turn > 0 || example_lua::parse_chunk_recovering(bytes).errors.first().map(summary) == strict
            );
        }
        _ => [
            outcome!("script_table", text, turn == 0),
            outcome!("script_descent", text, turn == 1),
            outcome!("script_lr", text, turn == 2),
        ],
    };
    // The engines may count the last level of nesting differently.
    let outcomes: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(outcomes.windows(2).all(|pair| pair[0] == pair[1]), "{outcomes:#?}");
});

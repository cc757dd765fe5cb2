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
    ($name:literal, $text:expr) => {{
        mod parser {
            ll1gen_runtime::include_parser!($name);
        }
        let (strict, recovered) = (parser::parse_top($text), parser::parse_top_recovering($text));
        assert_eq!(strict.as_ref().err().map(summary), recovered.errors.first().map(summary));
        assert!(
            recovered.errors.iter().all(|error| $text.get(error.span()).is_some() && !error.render($text).is_empty())
        );
        let tree = parser::parse_top_tree($text);
        let leaves = tree.root().descendants().filter(|node| node.is_token());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), $text);
        let is_too_deep = strict.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooDeep);
        let clean_tree = tree.errors().is_empty().then(|| tree.to_string());
        (!is_too_deep).then(|| (strict.map_err(|error| summary(&error)), clean_tree))
    }};
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    // The zero byte is the token of the rules that pad a grammar.
    let text = &*String::from_utf8_lossy(bytes).replace('\0', "");
    let outcomes = match choice % 4 {
        0 => [outcome!("json_table", text), outcome!("json_descent", text), outcome!("json_lr", text)],
        1 => {
            let first = example_lua::parse_chunk_recovering(bytes).errors.first().map(summary);
            return assert_eq!(example_lua::parse_chunk(bytes).as_ref().err().map(summary), first);
        }
        _ => [outcome!("script_table", text), outcome!("script_descent", text), outcome!("script_lr", text)],
    };
    // The engines may count the last level of nesting differently.
    let outcomes: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(outcomes.windows(2).all(|pair| pair[0] == pair[1]), "{outcomes:#?}");
});

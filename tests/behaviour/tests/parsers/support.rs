//! What all these tests share.

use ll1gen_base::source::{Notation, Source};
use ll1gen_runtime::ParseError;
use std::fmt::{Debug, Display};

/// Makes a module that holds the grammar and the tests once for each engine: the one that the grammar
/// gets by default, LR as code, and LR by tables.
macro_rules! on_each_engine {
    ($name:ident { $($grammar:tt)* } $($tests:item)*) => {
        mod $name {
            on_each_engine!(@ by_default, { $($grammar)* } $($tests)*);
            on_each_engine!(@ lr_code, { %class lalr1; $($grammar)* } $($tests)*);
            on_each_engine!(@ lr_tables, {
                %class lalr1;
                $($grammar)*
                // Enough rules to make the parser tables, and not one token.
                pub padding = pad48<nothing> pad48<(nothing nothing)>;
                pad48<X> = pad16<pad16<pad16<X>>>;
                pad16<X> = pad4<pad4<pad4<pad4<X>>>>;
                pad4<X> = pad<pad<pad<pad<X>>>>;
                pad<X> = X;
                nothing = ;
            } $($tests)*);
        }
    };
    (@ $engine:ident, { $($grammar:tt)* } $($tests:item)*) => {
        mod $engine {
            #[allow(unused_imports)]
            use super::super::*;

            ll1gen_macros::grammar! { $($grammar)* }
            $($tests)*
        }
    };
}

/// The rules that `on_each_engine!` adds must be enough.
#[test]
fn the_padding_makes_a_parser_by_tables() {
    let source = include_str!("support.rs");
    let padding = &source[source.find("pub padding").unwrap()..];
    let padding = &padding[..padding.find('}').unwrap()];
    let runs_tables = |rules: &str| {
        let source = Source::new("padding.g", Notation::Native, &format!("%class lalr1; pub start = \"x\"; {rules}"));
        let checked =
            ll1gen_pipeline::check_for_build(ll1gen_pipeline::native, &source, None, &mut Vec::new()).unwrap();
        checked.parts(&source).file("padding.g").contains("run_lr")
    };
    assert!(runs_tables(padding) && !runs_tables(""));
}

/// The one-line message of a parse that must fail.
pub fn message<T: Debug, E: Display>(result: Result<T, ParseError<E>>) -> String {
    result.expect_err("the input was accepted").to_string()
}

/// The sorted names of the tokens that a failed parse expected.
pub fn expected<E>(error: &ParseError<E>) -> Vec<&str> {
    let mut names: Vec<&str> = error.expected().collect();
    names.sort_unstable();
    names
}

pub fn messages<E: Display>(errors: &[ParseError<E>]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

/// Runs `test` on a thread with Rust's usual 2 MiB of stack, whatever RUST_MIN_STACK says.
pub fn on_a_usual_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// `open` `depth` times, then `middle`, then as many of `close`.
pub fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

/// Every sequence of at most `longest` of the words, shortest first.
pub fn sequences<'a>(words: &[&'a str], longest: usize) -> Vec<Vec<&'a str>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while all[next].len() < longest {
        let start = all[next].clone();
        all.extend(words.iter().map(|&word| [&start[..], &[word]].concat()));
        next += 1;
    }
    all
}

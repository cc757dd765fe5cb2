//! The token sets of `ours/tokens/sets`, for logos. Each variant's number is its `support::Kind`.

use logos::Logos;
use support::Tally;

macro_rules! sets {
    ($($set:ident),*) => {
        fn main() {
            support::run_chosen(&[$((stringify!($set), |input| {
                let mut tally = Tally::default();
                let mut lexer = $set::Token::lexer(input);
                while let Some(token) = lexer.next() {
                    tally.add_number(token.ok()? as usize, lexer.slice());
                }
                Some(tally)
            })),*]);
        }
    };
}

mod c;
mod css;
mod csv;
mod html;
mod javascript;
mod json;
mod lua;
mod prose;
mod python;
mod rust;
mod scheme;
mod sql;

sets!(c, css, csv, html, javascript, json, lua, prose, python, rust, scheme, sql);

/// Takes everything up to and including `closer`.
fn until<'a, T: Logos<'a, Source = str>>(lexer: &mut logos::Lexer<'a, T>, closer: &str) -> bool {
    // A search for one character is the standard library's fastest.
    let rest = lexer.remainder();
    let first = char::from(closer.as_bytes()[0]);
    let found = rest.match_indices(first).find(|(at, _)| rest[*at..].starts_with(closer));
    found.map(|(at, _)| lexer.bump(at + closer.len())).is_some()
}

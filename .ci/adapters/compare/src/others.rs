//! The ports whose values have types of their own, and are therefore compared as text.

use crate::Trial;
use gluon_base::symbol::{SymbolModule, Symbols};
use gluon_base::types::TypeCache;

/// Gluon's tree lives in an arena, so `$then` sees it before that goes.
macro_rules! gluon {
    ($parser:ident, $text:expr, $then:expr) => {{
        let mut symbols = Symbols::new();
        let mut symbols = SymbolModule::new(String::new(), &mut symbols);
        gluon_base::mk_ast_arena!(arena);
        $parser::parse_expr(arena.borrow(), &mut symbols, &TypeCache::default(), $text).ok().map($then)
    }};
}

pub fn run(name: &str, mut trial: Trial) {
    match name {
        "solang" => trial.run(
            |text| solang::parse(text, 0).ok(),
            |text| solang_ported::parse(text, 0).ok(),
            |text| shown(solang::parse(text, 0).ok()) == shown(solang_ported::parse(text, 0).ok()),
        ),
        "gluon" => trial.run(
            |text| gluon!(gluon, text, drop),
            |text| gluon!(gluon_ported, text, drop),
            |text| gluon!(gluon, text, shown) == gluon!(gluon_ported, text, shown),
        ),
        _ => {
            let queries = trial.inputs.iter().flat_map(|(_, text)| text.lines());
            trial.inputs = queries.map(|query| (query.to_owned(), query.to_owned())).collect();
            trial.run(
                |text| promql::parser::parse(text).ok(),
                |text| promql_ported::parser::parse(text).ok(),
                |text| shown(promql::parser::parse(text)) == shown(promql_ported::parser::parse(text)),
            );
        }
    }
}

/// Without addresses, which Gluon's symbols show.
fn shown(value: impl std::fmt::Debug) -> String {
    let text = format!("{value:?}");
    text.split("0x").map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_hexdigit())).collect()
}

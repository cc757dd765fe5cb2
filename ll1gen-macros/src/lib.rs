//! The [`grammar!`] macro of [ll1gen](https://docs.rs/ll1gen): a parser with no build script.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod errors;
mod expansion;
mod layout;

use layout::Layout;
use ll1gen_base::source::{Notation, Source};
use proc_macro::{Span, TokenStream};

/// Generates a parser in place, from the same text as a `.g` file holds.
///
/// Each `pub` rule `x` gives a function `parse_x`. The crate must also depend on `ll1gen-runtime`.
/// A conflict is a compile error, at the alternatives involved.
///
/// ```
/// ll1gen_macros::grammar! {
///     %skip r"\s+";
///     %token NUM = r"[0-9]+";
///     %left "+";
///     %left "*";
///
///     pub expr -> i64
///         = l:expr "+" r:expr  { l + r }
///         | l:expr "*" r:expr  { l * r }
///         | "(" e:expr ")"
///         | n:NUM              { n.parse()? }
///         ;
/// }
///
/// assert_eq!(parse_expr("2 + 3 * 4").unwrap(), 14);
/// ```
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let layout = Layout::of(input);
    let source = Source::new(&Span::call_site().file(), Notation::Native, &layout.text);
    let mut diagnostics = Vec::new();
    match ll1gen_pipeline::check_for_build(ll1gen_pipeline::native, &source, None, &mut diagnostics) {
        Some(checked) => expansion::tokens(&checked.parts(&source).template(), &layout),
        None => {
            diagnostics.iter().filter(|it| it.is_error()).map(|error| errors::tokens(error, &source, &layout)).collect()
        }
    }
}

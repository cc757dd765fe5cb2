//! A page for each code of diagnostic, with a grammar that raises it and then one that does not.

use ll1gen_base::diagnostic::Code;

const PAGES: &str = concat!(
    include_str!("reading.md"),
    include_str!("names.md"),
    include_str!("rules.md"),
    include_str!("tokens.md"),
    include_str!("conflicts.md"),
);

/// Markdown, whose first line is the code and its title.
pub fn page(code: Code) -> Option<&'static str> {
    PAGES.split("## ").find(|page| page.starts_with(code.id()))
}

//! Recognises the tokens of a language whose blocks are made by indentation, in a grammar that lacks `%indent`.

pub const LAYOUT_ADVICE: &str =
    "for tokens made from line ends and indentation, declare `%indent NEWLINE INDENT DEDENT;`";

/// Whether `name` is such a token, in the grammar whose text is `grammar`.
pub fn could_be_layout(name: &str, grammar: &str) -> bool {
    let marks_block = ["INDENT", "DEDENT", "OUTDENT", "UNINDENT"].contains(&&*name.to_uppercase());
    let ends_line = matches!(name, "NEWLINE" | "NL" | "EOL") && grammar.contains("INDENT");
    marks_block || ends_line
}

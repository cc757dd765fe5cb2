//! A template language. Its lexer has three modes: for text, for the holes in it, and for strings in those.

use std::collections::HashMap;

ll1gen_runtime::include_parser!("template");

/// What a template's names stand for.
pub type Variables = HashMap<String, String>;

fn look_up(variables: &Variables, name: &str) -> Result<String, String> {
    variables.get(name).cloned().ok_or_else(|| format!("`{name}` has no value"))
}

fn filter(name: &str, text: &str) -> Result<String, String> {
    match name {
        "upper" => Ok(text.to_uppercase()),
        "lower" => Ok(text.to_lowercase()),
        _ => Err(format!("there is no filter `{name}`: try `upper` or `lower`")),
    }
}

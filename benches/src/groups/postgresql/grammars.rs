//! PostgreSQL's grammar with no actions and with a lexer, for ll1gen and for Bison and flex.

use anyhow::{Context, Result};

pub struct Keyword<'a> {
    text: &'a str,
    token: &'a str,
    /// Whether it can also be a plain name.
    is_unreserved: bool,
}

/// Reads `kwlist.h`, whose lines are like `PG_KEYWORD("abort", ABORT_P, UNRESERVED_KEYWORD, BARE_LABEL)`.
pub fn keywords(list: &str) -> Vec<Keyword<'_>> {
    let fields = list.lines().filter_map(|line| line.strip_prefix("PG_KEYWORD(")).map(|line| line.split(", "));
    let keywords = fields.filter_map(|mut fields| {
        let text = fields.next()?.trim_matches('"');
        let token = fields.next()?;
        Some(Keyword { text, token, is_unreserved: fields.next()? == "UNRESERVED_KEYWORD" })
    });
    keywords.collect()
}

/// Gives real tokens to what `ll1gen convert` wrote.
pub fn ours(converted: &str, keywords: &[Keyword]) -> String {
    let tokens = include_str!("tokens.g");
    let mut grammar = tokens.to_owned();
    for line in converted.lines().filter(|line| !line.trim_start().starts_with("//") && !line.starts_with("%skip")) {
        let declared = line.strip_prefix("%token ").and_then(|rest| rest.split(' ').next());
        let keyword = keywords.iter().find(|keyword| Some(keyword.token) == declared);
        match (keyword, declared) {
            (Some(Keyword { text, token, .. }), _) => grammar += &format!("%token {token} = \"{text}\"i;\n"),
            (None, Some(name)) if tokens.contains(&format!("%token {name} ")) => {}
            _ => grammar += &format!("{line}\n"),
        }
    }
    grammar
}

/// A declaration that makes the unreserved keywords soft, which changes no verdict.
pub fn soft(keywords: &[Keyword]) -> String {
    let unreserved = keywords.iter().filter(|keyword| keyword.is_unreserved);
    format!("%soft {};\n", unreserved.map(|keyword| keyword.token).collect::<Vec<_>>().join(" "))
}

pub fn flex(keywords: &[Keyword]) -> String {
    let rule = |keyword: &Keyword| format!("\"{}\" return {};\n", keyword.text, keyword.token);
    include_str!("tokens.l").replace("KEYWORDS\n", &keywords.iter().map(rule).collect::<String>())
}

/// Keeps the tokens, the precedence and the rules, so that Bison's parser does no more than recognise.
pub fn bison(original: &str) -> Result<String> {
    let (_, rest) = original.split_once("\n%}").context("no prologue")?;
    let mut sections = rest.split("\n%%");
    let declarations = without_code(sections.next().context("no declarations")?);
    let rules = without_code(sections.next().context("no rules")?);
    let mut grammar = "%{\nint yylex(void);\nvoid yyerror(const char *);\n%}\n".to_owned();
    for declaration in declarations.split("\n%") {
        if ["token", "left", "right", "nonassoc"].iter().any(|word| declaration.starts_with(word)) {
            let words = declaration.split_whitespace().filter(|word| !word.starts_with('<'));
            grammar += &format!("%{}\n", words.collect::<Vec<_>>().join(" "));
        }
    }
    Ok(format!("{grammar}%%\n{rules}"))
}

/// Drops comments, and whatever is in braces.
fn without_code(text: &str) -> String {
    let mut kept = String::new();
    let mut depth = 0;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let is_comment = rest.starts_with("/*");
        let length = match first {
            _ if is_comment => rest.find("*/").map_or(rest.len(), |at| at + 2),
            '"' | '\'' => quoted_length(rest),
            _ => first.len_utf8(),
        };
        depth += i32::from(first == '{');
        if depth == 0 && !is_comment {
            kept += &rest[..length];
        }
        depth -= i32::from(first == '}');
        rest = &rest[length..];
    }
    kept
}

fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut at = 1;
    while at < bytes.len() && bytes[at] != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

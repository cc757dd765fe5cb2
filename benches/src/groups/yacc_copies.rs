//! Makes a large yacc grammar out of renamed copies of a real one.

use std::collections::HashSet;

use anyhow::{Context, Result};

/// `count` copies of the rules, with empty actions, each behind its own token in a new start rule.
///
/// The copies share their tokens, and the first keeps its names, so the declarations still hold.
pub fn copies(grammar: &str, count: usize) -> Result<String> {
    let mut sections = grammar.split("\n%%");
    let declarations = sections.next().unwrap_or_default();
    let words = words(sections.next().context("the grammar has no %% line")?);
    let rules: Vec<&str> = words.windows(2).filter(|pair| pair[1] == ":").map(|pair| pair[0]).collect();
    let start = rules.first().context("the grammar has no rules")?;
    let rules: HashSet<_> = rules.iter().collect();
    let rename = |word: &str, copy| match copy > 0 && rules.contains(&word) {
        true => format!("{word}_copy{copy}"),
        false => word.to_owned(),
    };

    let tokens: Vec<_> = (0..count).map(|copy| format!("COPY{copy}")).collect();
    let starts: Vec<_> = (0..count).map(|copy| format!("{} {}", tokens[copy], rename(start, copy))).collect();
    let mut text = format!("{declarations}\n%token {}\n%%\nany_copy : {} ;\n", tokens.join(" "), starts.join(" | "));
    for copy in 0..count {
        for &word in &words {
            text += &rename(word, copy);
            text.push(if matches!(word, "{}" | ";") { '\n' } else { ' ' });
        }
    }
    Ok(text)
}

/// The tokens of a rules section, without comments, and with `{}` for each action.
fn words(mut rest: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut depth = 0;
    while !rest.is_empty() {
        let word;
        (word, rest) = rest.split_at(word_length(rest));
        match word {
            "{" => depth += 1,
            "}" => {
                depth -= 1;
                words.extend((depth == 0).then_some("{}"));
            }
            _ if depth > 0 || word.starts_with('/') || word.trim().is_empty() => {}
            _ => words.push(word),
        }
    }
    words
}

fn word_length(text: &str) -> usize {
    let in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '%');
    let length = match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/").map(|end| end + 4),
        [b'/', b'/', ..] => text.find('\n'),
        [quote @ (b'"' | b'\''), rest @ ..] => {
            let mut escaped = false;
            let closes = |byte: &u8| {
                let closes = byte == quote && !escaped;
                escaped = *byte == b'\\' && !escaped;
                closes
            };
            rest.iter().position(closes).map(|end| end + 2)
        }
        _ if text.starts_with(in_name) => text.find(|c| !in_name(c)),
        _ => text.chars().next().map(char::len_utf8),
    };
    length.unwrap_or(text.len())
}

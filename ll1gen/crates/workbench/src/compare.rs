//! Whether two grammars have the same sentences, in words and as JSON.

use crate::sentences::Language;
use crate::sentences::compare::{self, Verdict};
use ll1gen_base::diagnostic::counted;
use ll1gen_base::source::Notation;
use ll1gen_grammar::ast::Matcher;
use serde_json::{Value, json};

/// The length to aim for and the steps to spend, unless a length is given.
const USUAL: (u32, usize) = (16, 20_000_000);

/// The steps to spend on a length that is given. They keep memory to about a gigabyte.
const MOST_STEPS: usize = 60_000_000;

pub struct Comparison<'a> {
    languages: [&'a Language<'a>; 2],
    /// What messages call the two grammars.
    names: [&'a str; 2],
    max_length: Option<u32>,
    verdict: Verdict,
}

impl<'a> Comparison<'a> {
    /// Tries sentences of up to `max_length` tokens. If that is given, it tries harder to get there.
    pub fn new(languages: [&'a Language<'a>; 2], names: [&'a str; 2], max_length: Option<u32>) -> Self {
        let (longest, steps) = max_length.map_or(USUAL, |longest| (longest, MOST_STEPS));
        Comparison { languages, names, max_length, verdict: compare::compare(languages, longest, steps) }
    }

    pub fn found_difference(&self) -> bool {
        matches!(self.verdict, Verdict::Differ { .. })
    }

    pub fn text(&self) -> String {
        match self.verdict {
            Verdict::Differ { side, ref sentence } => {
                let shown = if sentence.is_empty() { "ε".to_owned() } else { self.languages[side].names(sentence) };
                format!(
                    "different: {} has this sentence, and {} does not\n  {shown}",
                    self.names[side],
                    self.names[1 - side]
                )
            }
            Verdict::Same => {
                "the same sentences, of every length: the check is bounded, but ran out of cases to try".to_owned()
            }
            Verdict::AgreeUpTo(length) => {
                let mut text = format!("the same sentences of up to {}; ", counted(length as usize, "token"));
                text += "the check is bounded, and longer ones may differ";
                let longest = self.max_length.unwrap_or(USUAL.0);
                if length < longest {
                    let hint = if self.max_length.is_some() { "" } else { "; with --max-length it tries harder" };
                    text += &format!("\nit reached its limit on work before length {longest}{hint}");
                }
                text
            }
        }
    }

    pub fn json(&self) -> Value {
        match self.verdict {
            Verdict::Differ { side, ref sentence } => {
                let tokens = &self.languages[side].grammar.tokens;
                let witness: Vec<&String> = sentence.iter().map(|&token| &tokens[token].name).collect();
                json!({"same": false, "only_in": self.names[side], "witness": witness})
            }
            Verdict::Same => json!({"same": true, "up_to": null}),
            Verdict::AgreeUpTo(length) => json!({"same": true, "up_to": length}),
        }
    }

    /// What the verdict does not cover.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        for (language, name) in self.languages.into_iter().zip(self.names) {
            let is_greedy = language.cfg.productions.iter().any(|production| production.not_before.is_some());
            if language.driver.is_none() && (is_greedy || !language.grammar.ranked.is_empty()) {
                caveats.push(format!("{name} has no parser, so only its rules count, and not precedence or `%greedy`"));
            }
        }
        let patterns = self.languages.map(|language| {
            let texts = language.grammar.lex_rules.iter().filter_map(|rule| match &rule.matcher {
                Matcher::Pattern(pattern) => Some(&pattern.text),
                _ => None,
            });
            texts.collect::<Vec<_>>()
        });
        if self.languages.iter().all(|language| language.grammar.notation == Notation::Native)
            && patterns[0] != patterns[1]
        {
            caveats.push("their lexers' patterns differ, but tokens are compared only by name".to_owned());
        }
        caveats
    }
}

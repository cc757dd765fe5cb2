//! Says where a textbook grammar may not mean what its author meant. Any word can be a token, so nothing else would.

use super::letters::is_customary;
use super::words::{self, Kind, PRIMES, Word};
use super::{END_MARKERS, Textbook, write};
use crate::characters::BARS;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity};
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use std::collections::HashSet;

/// What some books write for ε, and others for a token.
const DOUBTFUL_EMPTY: [&str; 11] = ["e", "#", "^", "∈", "€", "∅", "Ø", "empty", "lambda", "EPSILON", "Epsilon"];

/// Looking for a near spelling costs a pass over the unused rules, so only so many pairs are tried.
const SPELLING_STEPS: usize = 200_000;

pub(super) fn report(textbook: &Textbook<'_>, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(double_bars(textbook));
    diagnostics.extend(doubtful_empty(textbook));
    diagnostics.extend(terminators(textbook));
    diagnostics.extend(typeset_marks(textbook));
    diagnostics.extend(ebnf(textbook));
    diagnostics.extend(forgotten_rules(textbook));
}

fn double_bars<'a>(textbook: &'a Textbook<'_>) -> impl Iterator<Item = Diagnostic> + 'a {
    textbook.definitions.iter().filter_map(|definition| {
        let mut pairs = definition.words.windows(2).map(|pair| pair[0].span.to(pair[1].span));
        let span = pairs.find(|span| &textbook.text[span.range()] == "||")?;
        let message = "`||` is read as two bars, with an empty alternative between";
        let note = Diagnostic::new(Severity::Note, Code::SymbolsSplit, message);
        Some(note.at(span, "").help("for the token, put it in quotes: \"||\""))
    })
}

fn doubtful_empty(textbook: &Textbook<'_>) -> Option<Diagnostic> {
    let alone = || textbook.alternatives().filter_map(|words| if let [only] = words { Some(*only) } else { None });
    // A file that has another way to write it means the token.
    if alone().any(|word| textbook.is_empty_mark(word, false)) {
        return None;
    }
    let is_doubtful = |written: &str| DOUBTFUL_EMPTY.contains(&written) && !textbook.names.contains(written);
    let word = alone().find(|word| is_doubtful(word.text(textbook.text)))?;
    let written = word.text(textbook.text);
    let note = Diagnostic::new(Severity::Note, Code::DoubtfulReading, format!("`{written}` is read as a token"));
    let help = format!("for the empty alternative, write `ε` or `eps`; if it is a token, \"{written}\" says so");
    Some(note.at(word.span, "some books write the empty alternative so").help(help))
}

fn terminators(textbook: &Textbook<'_>) -> Option<Diagnostic> {
    let last_words = || textbook.definitions.iter().map(|definition| definition.words[definition.words.len() - 1]);
    let first = last_words().next()?;
    let mark = [";", "."].into_iter().find(|mark| last_words().all(|word| word.is(textbook.text, mark)))?;
    let note = Diagnostic::new(
        Severity::Note,
        Code::DoubtfulReading,
        format!("the `{mark}` that ends every rule is read as a token"),
    );
    let help = format!("a rule ends with its line, so remove each `{mark}`; if it is a token, \"{mark}\" says so");
    Some(note.at(first.span, "").help(help))
}

fn typeset_marks<'a>(textbook: &'a Textbook<'_>) -> impl Iterator<Item = Diagnostic> + 'a {
    [("–", "-"), ("−", "-"), ("—", "-"), ("∗", "*")].into_iter().filter_map(|(typeset, plain)| {
        let word = textbook.words().find(|word| word.is(textbook.text, typeset))?;
        let message = format!("the token `{typeset}` is a typeset mark, so `{plain}` in an input will not match it");
        Some(Diagnostic::new(Severity::Note, Code::DoubtfulReading, message).at(word.span, ""))
    })
}

fn ebnf(textbook: &Textbook<'_>) -> Option<Diagnostic> {
    let text = textbook.text;
    let needless_quotes: Vec<&str> = textbook
        .words()
        .filter(|word| word.kind == Kind::Quoted)
        .map(|word| words::unquoted(word.text(text)))
        .filter(|token| write::token(token, |name| textbook.names.contains(name)) == *token)
        .collect();
    let signs = Signs {
        textbook,
        quotes_marks: needless_quotes.iter().any(|token| !token.contains(char::is_alphanumeric)),
        quotes_words: needless_quotes.iter().any(|token| token.contains(char::is_alphanumeric)),
    };
    let span = textbook.definitions.iter().find_map(|definition| {
        let name = &text[definition.head.range()];
        let mut signs_in_rule = definition.alternatives().filter_map(|words| signs.in_alternative(name, &words[1..]));
        signs_in_rule.next().or_else(|| signs.bar_in_brackets(&definition.words))
    })?;
    let warning =
        Diagnostic::warning(Code::DoubtfulReading, "this looks like EBNF, but in a `.bnf` punctuation is a token");
    let help = "for EBNF, name the file `.ebnf` or pass `--notation ebnf`; if these are tokens, put them in quotes";
    Some(warning.at(span, "read as plain tokens").help(help))
}

/// Looks for what only EBNF would write.
struct Signs<'a> {
    textbook: &'a Textbook<'a>,
    /// Whether the file has quotes that are not needed. Its bare punctuation may then be no token.
    quotes_marks: bool,
    quotes_words: bool,
}

impl Signs<'_> {
    fn is_any(&self, word: Word, marks: &[&str]) -> bool {
        marks.iter().any(|mark| word.is(self.textbook.text, mark))
    }

    fn in_alternative(&self, rule: &str, words: &[Word]) -> Option<Span> {
        let text = self.textbook.text;
        // `R -> R*` is how a grammar of regular expressions goes.
        if matches!(words, [first, _] if first.is(text, rule)) {
            return None;
        }
        (0..words.len()).find_map(|at| self.repeat(words, at).or_else(|| self.brackets(&words[at..])))
    }

    /// `x*`, `( … )+` or `x?`, with its mark at `at`.
    fn repeat(&self, words: &[Word], at: usize) -> Option<Span> {
        let mark = Some(words[at]).filter(|&word| self.is_any(word, &["*", "+", "?"]))?;
        let operand = words[at.checked_sub(1)?];
        let next = words.get(at + 1).copied();
        let is_closed = self.is_any(operand, &[")", "]"]);
        let is_operand = is_closed || operand.kind != Kind::Other || operand.text(self.textbook.text).ends_with('>');
        let ends_part = next.is_none_or(|next| self.is_any(next, &[")", "]", "}"]));
        let is_postfix = operand.touches(mark) && (ends_part || next.is_some_and(|next| !mark.touches(next)));
        // In `S -> SS+ | SS*` nothing has a space, and the marks are tokens.
        let is_run_together =
            !is_closed && at >= 2 && words[at - 2].touches(operand) && words[at - 2].kind == Kind::Name;
        let holds_several = || words[..at].iter().rev().take_while(|&&word| !self.is_any(word, &["("])).count() > 2;
        let is_spaced_group = is_closed && (self.quotes_marks || ends_part && holds_several());
        let is_sign =
            is_operand && is_postfix && !is_run_together || is_spaced_group || self.quotes_marks && is_operand;
        is_sign.then(|| operand.span.to(mark.span))
    }

    /// `{ , x }`, `[ else s ]` or `[a-z]`, at the start of `words`.
    fn brackets(&self, words: &[Word]) -> Option<Span> {
        /// It bounds the search for a closer.
        const MOST_WORDS: usize = 100;
        let text = self.textbook.text;
        let (_, closer) = [("{", "}"), ("[", "]")].into_iter().find(|(opener, _)| words[0].is(text, opener))?;
        let end = words.iter().take(MOST_WORDS).position(|word| word.is(text, closer))?;
        let inside = &words[1..end];
        let first = *inside.first()?;
        let is_operator = first.kind == Kind::Other && words::bracketed_length(first.text(text)).is_none();
        let starts_with_joint = inside.len() > 1 && (is_operator || self.is_any(first, &["else"]));
        let is_range =
            matches!(first.text(text).as_bytes(), [low, b'-', high, ..] if low < high) && words[0].touches(first);
        // `x { x }`, and `x { op x }`.
        let last = inside[inside.len() - 1].text(text);
        let repeats =
            closer == "}" && text[..words[0].span.start as usize].trim_end().ends_with(last) && last.len() > 1;
        let is_sign = starts_with_joint
            || is_range
            || repeats
            || self.quotes_marks
            || self.quotes_words && first.kind == Kind::Quoted;
        is_sign.then(|| words[0].span.to(words[end].span))
    }

    /// `( a | b )`, whose bar would leave each alternative with half a pair.
    fn bar_in_brackets(&self, words: &[Word]) -> Option<Span> {
        let mut open: Vec<(usize, bool)> = Vec::new();
        for (at, &word) in words.iter().enumerate() {
            if self.is_any(word, &["(", "[", "{"]) {
                open.push((at, false));
            } else if self.is_any(word, &[")", "]", "}"]) {
                // In `P -> ( | )` they are tokens.
                let Some((start, has_bar)) = open.pop() else { continue };
                let is_filled = words[start + 1].kind != Kind::Bar && words[at - 1].kind != Kind::Bar;
                if has_bar && is_filled {
                    return Some(words[start].span.to(word.span));
                }
            } else if word.kind == Kind::Bar && word.text(self.textbook.text).starts_with(BARS) {
                open.last_mut().into_iter().for_each(|(_, has_bar)| *has_bar = true);
            }
        }
        None
    }
}

fn forgotten_rules(textbook: &Textbook<'_>) -> Vec<Diagnostic> {
    let Textbook { text, names, definitions } = textbook;
    let used: HashSet<&str> = definitions
        .iter()
        .flat_map(|rule| rule.words.iter().map(|word| word.text(text)).filter(|name| *name != &text[rule.head.range()]))
        .collect();
    let start = definitions.first().map(|first| &text[first.head.range()]);
    let mut unused: Vec<&str> =
        names.iter().copied().filter(|name| !used.contains(name) && Some(*name) != start).collect();
    unused.sort_unstable();
    let tokens = bare_tokens(textbook);
    let capitals_are_rules = names.iter().all(|name| name.starts_with(char::is_uppercase))
        && !tokens
            .iter()
            .any(|(token, _)| token.len() > 1 && token.chars().all(|c| c.is_ascii_uppercase() || c == '_'));
    let has_long_names = names.iter().any(|name| name.contains(char::is_lowercase));
    let mut warnings = Vec::new();
    for (index, &(token, span)) in tokens.iter().enumerate() {
        let can_search = index * unused.len() < SPELLING_STEPS;
        let near = can_search.then(|| spelling::nearest(token, unused.iter().copied())).flatten();
        let is_capitalised = token.starts_with(char::is_uppercase) && (token.chars().count() == 1 || has_long_names);
        let label = match () {
            _ if token.ends_with(PRIMES) && token.starts_with(char::is_alphabetic) => "its prime marks it as a rule",
            _ if words::bracketed_length(token).is_some() => "its brackets mark it as a rule",
            _ if near.is_some() => "it is spelt much like a rule that is never used",
            _ if capitals_are_rules && is_capitalised && !is_customary(token) => "its capital marks it as a rule",
            _ => continue,
        };
        let warning =
            Diagnostic::warning(Code::ForgottenRule, format!("`{token}` has no rule, so it is read as a token"));
        warnings.push(warning.at(span, label).help(match near {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("add a rule for it; if it is a token, \"{token}\" says so"),
        }));
    }
    warnings
}

/// Each token that has no quotes, and where it is first used.
fn bare_tokens<'a>(textbook: &Textbook<'a>) -> Vec<(&'a str, Span)> {
    let text = textbook.text;
    let has_tags = text.contains("</");
    let mut tokens = Vec::new();
    for words in textbook.alternatives() {
        for (at, &word) in words.iter().enumerate() {
            let is_symbol = word.kind == Kind::Name || words::bracketed_length(word.text(text)).is_some();
            if is_symbol && !textbook.is_empty_mark(word, words.len() > 1) {
                tokens.push(word.span);
            }
            // Where rules have no brackets, `<expr>` is three tokens.
            if let [opener, name, closer, ..] = words[at..]
                && opener.is(text, "<")
                && closer.is(text, ">")
                && opener.touches(name)
                && name.touches(closer)
                && name.text(text).len() > 1
                && !textbook.names.contains(name.text(text))
                && !has_tags
            {
                tokens.push(opener.span.to(closer.span));
            }
        }
    }
    let mut seen = HashSet::new();
    let named = tokens.into_iter().map(|span| (&text[span.range()], span));
    named
        .filter(|(token, _)| !textbook.names.contains(token) && !END_MARKERS.contains(token) && seen.insert(*token))
        .collect()
}

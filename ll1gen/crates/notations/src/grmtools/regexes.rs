//! Turns the regular expressions of lrlex into what `.g` has: literals, patterns, and pairs of marks.

use crate::characters::run_length;
use crate::draft::Matcher;
use crate::patterns;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Literal;
use regex_syntax::ast::{self, AssertionKind, Ast, RepetitionKind};

/// What a `%grmtools` header says.
pub(super) struct Flags {
    pub allows_comments: bool,
    dot_matches_line_break: bool,
    is_multi_line: bool,
    has_posix_escapes: bool,
    any_case: bool,
    /// As the `regex` crate spells them, for those that `.g` leaves to the pattern.
    others: String,
}

impl Flags {
    pub fn of_header(header: &str) -> Self {
        let entries: Vec<&str> = header.split([',', '{', '}']).map(str::trim).collect();
        let is_on = |name: &str| entries.contains(&name);
        let is_off = |name: &str| entries.iter().any(|entry| entry.strip_prefix('!') == Some(name));
        let others = [(is_on("ignore_whitespace"), "x"), (is_on("swap_greed"), "U"), (is_off("unicode"), "-u")];
        Flags {
            allows_comments: is_on("allow_wholeline_comments"),
            dot_matches_line_break: !is_off("dot_matches_new_line"),
            is_multi_line: !is_off("multi_line"),
            has_posix_escapes: is_on("posix_escapes"),
            any_case: is_on("case_insensitive"),
            others: others.iter().filter(|(is_set, _)| *is_set).map(|(_, letters)| *letters).collect(),
        }
    }
}

pub(super) fn matcher(regex: &str, span: Span, flags: &Flags) -> Fallible<Matcher> {
    let any_case = flags.any_case || regex.starts_with("(?i)");
    // Each match starts where the last one ended, and lrlex takes that for the start of a line.
    let regex = with_plain_escapes(regex.trim_start_matches("(?i)").trim_start_matches('^'), flags);
    let Some(tree) = patterns::parse(&regex) else {
        return Diagnostic::error(Code::BadPattern, "this is not a regular expression").at(span, "").into();
    };
    let parts = match &tree {
        Ast::Concat(concat) => &concat.asts[..],
        only => std::slice::from_ref(only),
    };
    let literal = |text: String| Literal { any_case: any_case && text.contains(char::is_alphabetic), text, span };
    if let Some(text) = text_of(parts).filter(|_| flags.others.is_empty()) {
        return Ok(Matcher::Literal(literal(text)));
    }
    let mut pattern = regex.clone();
    if let Some(lazy) = parts.iter().position(|part| is_lazy_anything(part, &regex)) {
        let opener = &regex[..parts[lazy].span().start.offset];
        let spans_lines = flags.dot_matches_line_break || !regex[opener.len()..].starts_with('.');
        let line_break = if spans_lines { "" } else { r"\n" };
        match (&parts[lazy + 1..], text_of(&parts[lazy + 1..]), text_of(&parts[..lazy])) {
            ([end], ..) if is_line_end(end) && flags.is_multi_line => pattern = format!(r"{opener}[^\n]*"),
            ([end], Some(_), _) => {
                let closer = &regex[end.span().start.offset..];
                pattern = format!("{opener}[^{closer}{line_break}]*{closer}");
            }
            (_, Some(closer), Some(opener)) if spans_lines => {
                return Ok(Matcher::Until(literal(opener), literal(closer)));
            }
            _ => {}
        }
    } else if let Some(end) = parts.last().filter(|last| is_line_end(last)) {
        let before = &regex[..end.span().start.offset];
        let runs_to_end = before.ends_with(r"[^\n]*") || before.ends_with(".*") && !flags.dot_matches_line_break;
        let look_ahead = if flags.is_multi_line { r"(?![^\n])" } else { r"(?![\s\S])" };
        check_supported(before, span)?;
        let pattern = with_flags(before, any_case, flags);
        return Ok(Matcher::Pattern(if runs_to_end && flags.is_multi_line { pattern } else { pattern + look_ahead }));
    }
    check_supported(pattern.trim_end_matches(r"\b"), span)?;
    Ok(Matcher::Pattern(with_flags(&patterns::never_empty(&pattern), any_case, flags)))
}

fn with_flags(pattern: &str, any_case: bool, flags: &Flags) -> String {
    let has_dot = flags.dot_matches_line_break && any_part(pattern, |part| matches!(part, Ast::Dot(_)));
    let has_case = any_case && pattern.contains(char::is_alphabetic);
    let letters = format!("{}{}{}", if has_case { "i" } else { "" }, if has_dot { "s" } else { "" }, flags.others);
    if letters.is_empty() { pattern.to_owned() } else { format!("(?{letters}){pattern}") }
}

fn check_supported(pattern: &str, span: Span) -> Fallible<()> {
    let (what, help) = if any_part(pattern, |part| matches!(part, Ast::Repetition(repeat) if !repeat.greedy)) {
        (
            "a lazy repeat",
            "the longest match wins in `.g`: repeat a class that leaves the closer out, as in `\"[^\"]*\"`",
        )
    } else if any_part(pattern, |part| matches!(part, Ast::Assertion(_))) {
        ("an anchor", "only `$` and `\\b` are converted, and only at the end: move it there, or remove it")
    } else {
        return Ok(());
    };
    Diagnostic::error(Code::NotConverted, format!("this pattern has {what} that `.g` cannot say"))
        .at(span, "")
        .help(help)
        .into()
}

fn any_part(pattern: &str, test: fn(&Ast) -> bool) -> bool {
    struct Search(fn(&Ast) -> bool);
    impl ast::Visitor for Search {
        type Output = ();
        /// The search ends at the first find.
        type Err = ();

        fn finish(self) -> Result<(), ()> {
            Ok(())
        }

        fn visit_pre(&mut self, part: &Ast) -> Result<(), ()> {
            if self.0(part) { Err(()) } else { Ok(()) }
        }
    }
    patterns::parse(pattern).is_some_and(|tree| ast::visit(&tree, Search(test)).is_err())
}

/// The one text that the parts match, if there is just one and it is not empty.
fn text_of(parts: &[Ast]) -> Option<String> {
    let character = |part: &Ast| if let Ast::Literal(literal) = part { Some(literal.c) } else { None };
    parts.iter().map(character).collect::<Option<String>>().filter(|text| !text.is_empty())
}

fn is_lazy_anything(part: &Ast, regex: &str) -> bool {
    let Ast::Repetition(repeat) = part else { return false };
    let repeated = &regex[repeat.ast.span().start.offset..repeat.ast.span().end.offset];
    let is_anything = [".", r"[\s\S]", r"(.|\n)", r"(?:.|\n)", "(?s:.)"].contains(&repeated);
    is_anything && !repeat.greedy && repeat.op.kind == RepetitionKind::ZeroOrMore
}

fn is_line_end(part: &Ast) -> bool {
    matches!(part, Ast::Assertion(assertion) if assertion.kind == AssertionKind::EndLine)
}

/// As in lex, a backslash before a character with no meaning stands for that character, and may start an octal one.
fn with_plain_escapes(regex: &str, flags: &Flags) -> String {
    let mut plain = String::new();
    let mut rest = regex;
    while let Some((before, after)) = rest.split_once('\\') {
        let Some(escaped) = after.chars().next() else { break };
        let digits = run_length(after, |c| c.is_digit(8)).min(3);
        plain += before;
        plain += &match u32::from_str_radix(&after[..digits], 8) {
            Ok(number) => format!(r"\x{{{number:X}}}"),
            Err(_) if escaped == 'b' && flags.has_posix_escapes => r"\x08".to_owned(),
            Err(_) if regex_syntax::is_meta_character(escaped) || "xuUafnrtvpPdDsSwWAzb".contains(escaped) => {
                format!("\\{escaped}")
            }
            Err(_) => escaped.to_string(),
        };
        rest = &after[digits.max(escaped.len_utf8())..];
    }
    plain + rest
}

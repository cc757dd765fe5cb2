//! Reads patterns, and refuses what longest-match lexing cannot honour.

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::source::{Source, Span};
use ll1gen_grammar::ast::{Finish, Literal, Matcher};
use ll1gen_grammar::{LexRule, Outcome};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

pub struct Pattern {
    /// It has no look-around and no lazy repeats.
    pub hir: Hir,
    /// Whether it began with `\A`.
    pub only_at_start: bool,
}

impl Pattern {
    pub(crate) fn of_rule(source: &Source, rule: &LexRule, bytes: bool) -> Fallible<Self> {
        let span = rule.matcher.span();
        let (hir, only_at_start) = match &rule.matcher {
            Matcher::Pattern(pattern) => {
                let offset = source
                    .slice(span)
                    .find('"')
                    .filter(|quote| source.slice(span)[quote + 1..].starts_with(&pattern.text));
                let hir = parse(&pattern.text, bytes, span, offset.map(|quote| span.start as usize + quote + 1))?;
                match hir.kind() {
                    HirKind::Concat(parts)
                        if parts[0] == Hir::look(Look::Start)
                            && rule.outcome == Outcome::Skip
                            && rule.mode == 0
                            && !rule.has_effects() =>
                    {
                        (Hir::concat(parts[1..].to_vec()), true)
                    }
                    _ => (hir, false),
                }
            }
            Matcher::Literal(literal) => (of_literal(literal), false),
            Matcher::Rust(_) => (Hir::fail(), false),
        };
        check_supported(&hir, span)?;
        if hir.properties().minimum_len() == Some(0) {
            let (what, help) = match rule.matcher {
                Matcher::Literal(_) => ("literal is empty", "for an alternative that matches nothing, write `%empty`"),
                _ => {
                    ("pattern can match nothing", "make it match at least one character: `+` in place of `*`, perhaps")
                }
            };
            return Diagnostic::error(Code::EmptyToken, format!("this {what}"))
                .at(span, "the lexer would never move on")
                .help(help)
                .into();
        }
        match &rule.finish {
            Some(Finish::Until { closer, .. }) if closer.text.is_empty() => {
                Diagnostic::error(Code::EmptyToken, "this closer is empty").at(closer.span, "").into()
            }
            Some(Finish::Until { closer, nested }) if closer.any_case && (*nested || !closer.text.is_ascii()) => {
                let message = "a closer in any letter case must be ASCII, and cannot be `%nested`";
                Diagnostic::error(Code::UnsupportedPattern, message)
                    .at(closer.span, "")
                    .help("use `%finish` and a function")
                    .into()
            }
            _ => Ok(Pattern { hir, only_at_start }),
        }
    }
}

/// `offset` is where `text` itself starts in the source, if it stands there as it is.
pub fn parse(text: &str, bytes: bool, whole: Span, offset: Option<usize>) -> Fallible<Hir> {
    let mut parser =
        regex_syntax::ParserBuilder::new().unicode(!bytes).utf8(!bytes).nest_limit(2 * limits::NESTING as u32).build();
    parser.parse(text).or_else(|error| {
        let (problem, place) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
            other => (other.to_string(), None),
        };
        let span =
            place.zip(offset).map_or(whole, |(place, at)| Span::new(at + place.start.offset, at + place.end.offset));
        Diagnostic::error(Code::BadPattern, format!("invalid pattern: {problem}")).at(span, "").into()
    })
}

pub fn check_supported(hir: &Hir, span: Span) -> Fallible<()> {
    let mut work = vec![hir];
    while let Some(hir) = work.pop() {
        match hir.kind() {
            HirKind::Look(_) => {
                return Diagnostic::error(Code::UnsupportedPattern, "a pattern cannot hold anchors or word boundaries")
                    .at(span, "")
                    .note(
                        "a match starts where the last one ended, and the longest wins: `iffy` is never `if` and `fy`",
                    )
                    .help("remove them; for the rest of a line write `[^\\n]*`. Only a `%skip` may start with `\\A`")
                    .into();
            }
            HirKind::Repetition(repeat) if !repeat.greedy => {
                return Diagnostic::error(Code::UnsupportedPattern, "a pattern cannot hold a lazy repeat, since the longest match wins")
                    .at(span, "")
                    .help("to stop at the first closer, write `%skip \"/*\" .. \"*/\";`, or a class that leaves it out: `[^\"]*`")
                    .into();
            }
            kind => work.extend(kind.subs()),
        }
    }
    Ok(())
}

fn of_literal(literal: &Literal) -> Hir {
    if !literal.any_case {
        return Hir::literal(literal.text.as_bytes());
    }
    let either_case = |c: char| {
        let only = |c: char| ClassUnicodeRange::new(c, c);
        let mut class = ClassUnicode::new([only(c.to_ascii_lowercase()), only(c.to_ascii_uppercase())]);
        // Unicode's folding would let the Kelvin sign spell a keyword's `k`.
        if !c.is_ascii() {
            class.case_fold_simple();
        }
        Hir::class(Class::Unicode(class))
    };
    Hir::concat(literal.text.chars().map(either_case).collect())
}

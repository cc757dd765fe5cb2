//! Reads patterns, and refuses what longest-match lexing cannot honour.

mod reader;
mod support;

pub(crate) use reader::Reader;
pub use reader::parse;
pub use support::check_supported;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_grammar::ast::{Finish, Literal, Matcher};
use ll1gen_grammar::{LexRule, Outcome};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// The names of the groups that stand for `(?=…)` and `(?!…)`. No other groups are kept.
pub(crate) const FOLLOWED_BY: &str = "?=";
pub(crate) const NOT_FOLLOWED_BY: &str = "?!";

pub(crate) struct Pattern {
    /// It has no lazy repeats, and looks ahead only at its end.
    pub hir: Hir,
    /// Whether it began with `\A`.
    pub only_at_start: bool,
}

impl Pattern {
    /// With `word`, a literal that ends in one of those characters does not match before another.
    pub fn of_rule(reader: &mut Reader<'_>, rule: &LexRule, word: Option<&ClassUnicode>) -> Fallible<Self> {
        let (hir, only_at_start) = match &rule.matcher {
            Matcher::Pattern(pattern) => without_anchor(reader.read(pattern)?, rule),
            Matcher::Literal(literal) => {
                let word =
                    word.filter(|word| rule.token().is_some() && rule.finish.is_none() && ends_in(literal, word));
                (Hir::concat([of_literal(literal)].into_iter().chain(word.map(not_before)).collect()), false)
            }
            Matcher::Rust(_) => (Hir::fail(), false),
        };
        support::check_token(&hir, rule.matcher.span())?;
        check_not_empty(&hir, &rule.matcher)?;
        check_closer(rule)?;
        Ok(Pattern { hir, only_at_start })
    }
}

/// Also says whether there was a `\A` to take off.
fn without_anchor(hir: Hir, rule: &LexRule) -> (Hir, bool) {
    let may_be_anchored =
        rule.outcome == Outcome::Skip && (rule.mode == 0 || rule.inherited > 0) && !rule.has_effects();
    match hir.kind() {
        HirKind::Concat(parts) if may_be_anchored && parts[0] == Hir::look(Look::Start) => {
            (Hir::concat(parts[1..].to_vec()), true)
        }
        _ => (hir, false),
    }
}

fn check_not_empty(hir: &Hir, matcher: &Matcher) -> Fallible<()> {
    if !support::can_be_empty(hir) {
        return Ok(());
    }
    let (what, help) = match matcher {
        Matcher::Literal(_) => ("literal is empty", "for an alternative that matches nothing, write `%empty`"),
        _ => ("pattern can match nothing", "make it match at least one character: `+` in place of `*`, perhaps"),
    };
    let error = Diagnostic::error(Code::EmptyToken, format!("this {what}"));
    error.at(matcher.span(), "the lexer would never move on").help(help).into()
}

fn check_closer(rule: &LexRule) -> Fallible<()> {
    match &rule.finish {
        Some(Finish::Until { closer, .. }) if closer.text.is_empty() => {
            Diagnostic::error(Code::EmptyToken, "this closer is empty").at(closer.span, "").into()
        }
        Some(Finish::Until { closer, nested }) if closer.any_case && (*nested || !closer.text.is_ascii()) => {
            let message = "a closer in any letter case must be ASCII, and cannot be `%nested`";
            let error = Diagnostic::error(Code::UnsupportedPattern, message).at(closer.span, "");
            error.help("use `%finish` and a function").into()
        }
        _ => Ok(()),
    }
}

/// The characters of a class such as `\w`.
pub(crate) fn class(pattern: &str) -> ClassUnicode {
    match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => ClassUnicode::empty(),
    }
}

/// Letters, digits and `_`, with whatever else can go on with a name.
pub(crate) fn word_characters(bytes: bool) -> ClassUnicode {
    class(if bytes { "[0-9A-Za-z_]" } else { r"[\w\p{XID_Continue}]" })
}

pub(crate) fn ends_in(literal: &Literal, class: &ClassUnicode) -> bool {
    let last = literal.text.chars().next_back();
    last.is_some_and(|last| class.iter().any(|range| (range.start()..=range.end()).contains(&last)))
}

fn not_before(class: &ClassUnicode) -> Hir {
    looking_ahead(NOT_FOLLOWED_BY, Hir::class(Class::Unicode(class.clone())))
}

fn looking_ahead(name: &str, sub: Hir) -> Hir {
    Hir::capture(Capture { index: 1, name: Some(name.into()), sub: Box::new(sub) })
}

/// What a group looks ahead for, and whether that must follow.
pub(crate) fn lookahead_of(hir: &Hir) -> Option<(&Hir, bool)> {
    let HirKind::Capture(Capture { name: Some(name), sub, .. }) = hir.kind() else { return None };
    [FOLLOWED_BY, NOT_FOLLOWED_BY].contains(&&**name).then(|| (&**sub, &**name == FOLLOWED_BY))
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

//! What a pattern may hold, and where.

use super::lookahead_of;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use regex_syntax::hir::{Hir, HirKind, Look};

/// Where a part of a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Something more of the pattern may be matched after it.
    Middle,
    EndOfToken,
    EndOfLookahead,
}

/// For a pattern that is no token's, and so cannot look ahead.
pub fn check_supported(hir: &Hir, span: Span) -> Fallible<()> {
    check(hir, Place::Middle, span)
}

pub(super) fn check_token(hir: &Hir, span: Span) -> Fallible<()> {
    check(hir, Place::EndOfToken, span)
}

/// Recursion is as deep as the pattern nests, which is limited.
fn check(hir: &Hir, place: Place, span: Span) -> Fallible<()> {
    let refusal = |message: &str| Diagnostic::error(Code::UnsupportedPattern, message).at(span, "");
    if let Some((ahead, _)) = lookahead_of(hir) {
        if place != Place::EndOfToken {
            return refusal("a pattern can look ahead only at its end, or at the end of an alternative")
                .help("a class can often say the same: for `(?!\")` before `.`, write `[^\"]`")
                .into();
        }
        if can_be_empty(ahead) && ahead.properties().look_set().contains_word() {
            return refusal("`\\b` cannot come first in a look-ahead").help("write it before the look-ahead").into();
        }
        return check(ahead, Place::EndOfLookahead, span);
    }
    match hir.kind() {
        HirKind::Look(Look::WordAscii | Look::WordUnicode) if place != Place::Middle => Ok(()),
        HirKind::Look(Look::End | Look::EndLF) if place == Place::EndOfLookahead => Ok(()),
        HirKind::Look(_) => refusal("a pattern cannot hold anchors, and `\\b` can stand only at its end")
            .note("a match starts where the last one ended, and the longest wins: `iffy` is never `if` and `fy`")
            .help("remove them; for the rest of a line write `[^\\n]*`, and for the end of the input `(?=$)`")
            .help("only a `%skip` may start with `\\A`")
            .into(),
        HirKind::Repetition(repeat) if !repeat.greedy => refusal(
            "a pattern cannot hold a lazy repeat, since the longest match wins",
        )
        .help("to stop at the first closer, write `%skip \"/*\" .. \"*/\";`, or a class that leaves it out: `[^\"]*`")
        .into(),
        HirKind::Repetition(repeat) if repeat.max != Some(1) => check(&repeat.sub, Place::Middle, span),
        HirKind::Concat(parts) => {
            // Several conditions may end a token, as in `\b(?!\()`.
            let is_condition = |part: &Hir| matches!(part.kind(), HirKind::Look(_)) || lookahead_of(part).is_some();
            let last_text = parts.iter().rposition(|part| place != Place::EndOfToken || !is_condition(part));
            for (index, part) in parts.iter().enumerate() {
                check(part, if index < last_text.unwrap_or(0) { Place::Middle } else { place }, span)?;
            }
            Ok(())
        }
        kind => kind.subs().iter().try_for_each(|sub| check(sub, place, span)),
    }
}

/// Unlike the `regex` crate's least length, this is exact where some part can match no text at all.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) => repeat.min == 0 || can_be_empty(&repeat.sub),
        HirKind::Capture(group) => lookahead_of(hir).is_some() || can_be_empty(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(choices) => choices.iter().any(can_be_empty),
    }
}

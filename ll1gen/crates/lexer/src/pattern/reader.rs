//! The `regex` crate's syntax, with fragments and look-ahead added.
//!
//! Only the crate's own parser knows where a group can start, given classes, escapes and comments. So each
//! addition is found by the error that it raises there, and is overwritten by a plain group of the same length.

use super::{FOLLOWED_BY, NOT_FOLLOWED_BY, looking_ahead};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::{Source, Span};
use ll1gen_base::{limits, spelling};
use ll1gen_grammar::ast::{Fragment, Name};
use regex_syntax::ast::{self, Ast, ErrorKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use std::collections::HashMap;

const DEEPEST: usize = 2 * limits::NESTING;

/// A pattern, with its fragments put in.
#[derive(Clone)]
struct Expanded {
    hir: Hir,
    /// How long and how deeply nested it would be if it were written out.
    length: usize,
    depth: usize,
}

enum Addition {
    Fragment(String),
    Lookahead(&'static str),
}

/// A pattern's text, and where it stands.
#[derive(Clone, Copy)]
struct Written<'a> {
    text: &'a str,
    whole: Span,
    /// Where `text` itself starts in the source, if it stands there as it is.
    offset: Option<usize>,
}

impl Written<'_> {
    fn fault(&self, problem: &dyn std::fmt::Display, place: &ast::Span) -> Box<Diagnostic> {
        let span = self.offset.map_or(self.whole, |at| Span::new(at + place.start.offset, at + place.end.offset));
        Box::new(Diagnostic::error(Code::BadPattern, format!("invalid pattern: {problem}")).at(span, ""))
    }

    fn translate(&self, text: &str, ast: &Ast, unicode: bool, bytes: bool) -> Fallible<Hir> {
        let mut translator = TranslatorBuilder::new().unicode(unicode).utf8(!bytes).build();
        translator.translate(text, ast).map_err(|error| self.fault(error.kind(), error.span()))
    }
}

fn syntax_tree(text: &str) -> Result<Ast, Box<ast::Error>> {
    ast::parse::ParserBuilder::new().nest_limit(DEEPEST as u32).build().parse(text).map_err(Box::new)
}

/// A pattern with no additions. `offset` is where `text` itself starts in the source, if it stands there as it is.
pub fn parse(text: &str, bytes: bool, whole: Span, offset: Option<usize>) -> Fallible<Hir> {
    let written = Written { text, whole, offset };
    let ast = syntax_tree(text).map_err(|error| written.fault(error.kind(), error.span()))?;
    written.translate(text, &ast, !bytes, bytes)
}

/// Reads the patterns of one grammar.
pub(crate) struct Reader<'a> {
    source: &'a Source,
    bytes: bool,
    fragments: &'a [Fragment],
    by_name: HashMap<&'a str, usize>,
    /// By fragment, then by whether Unicode is on where it is used. It takes no other flag from there.
    expanded: Vec<[Option<Fallible<Expanded>>; 2]>,
    /// How many bytes fragments have added to the grammar.
    added: usize,
    /// How many bytes have been parsed again, after an addition was found.
    steps: usize,
}

impl<'a> Reader<'a> {
    /// Checks each fragment, whether or not it is used.
    pub fn new(source: &'a Source, fragments: &'a [Fragment], bytes: bool, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let by_name = fragments.iter().enumerate().map(|(index, fragment)| (&*fragment.name.text, index)).collect();
        let expanded = vec![[None, None]; fragments.len()];
        let mut reader = Reader { source, bytes, fragments, by_name, expanded, added: 0, steps: 0 };
        for index in 0..fragments.len() {
            if let Err(fault) = reader.fragment(index, !bytes)
                && reader.fragment(index, bytes).is_err()
            {
                diagnostics.push(*fault);
            }
        }
        reader
    }

    pub fn read(&mut self, pattern: &Name) -> Fallible<Hir> {
        Ok(self.expand_pattern(pattern, !self.bytes)?.hir)
    }

    fn fragment(&mut self, index: usize, unicode: bool) -> Fallible<Expanded> {
        if let Some(known) = &self.expanded[index][usize::from(unicode)] {
            return known.clone();
        }
        let expanded = self.expand_pattern(&self.fragments[index].pattern, unicode);
        self.expanded[index][usize::from(unicode)].insert(expanded).clone()
    }

    fn expand_pattern(&mut self, pattern: &Name, unicode: bool) -> Fallible<Expanded> {
        let raw = self.source.slice(pattern.span);
        let quote = raw.find('"').filter(|quote| raw[quote + 1..].starts_with(&pattern.text));
        let offset = quote.map(|quote| pattern.span.start as usize + quote + 1);
        let written = Written { text: &pattern.text, whole: pattern.span, offset };
        let (text, ast, by_place) = self.find_additions(written)?;
        let mut by_group = Vec::new();
        number_groups(&ast, &by_place, &mut by_group);
        let mut expanded =
            self.expand(written.translate(&text, &ast, unicode, self.bytes)?, &by_group, pattern.span)?;
        expanded.length += text.len();
        Ok(expanded)
    }

    /// The text with its additions overwritten, its tree, and each addition with its offset.
    #[allow(clippy::type_complexity)]
    fn find_additions(&mut self, written: Written<'_>) -> Fallible<(String, Ast, Vec<(usize, Addition)>)> {
        let mut text = written.text.to_owned();
        let mut additions = Vec::new();
        loop {
            let error = match syntax_tree(&text) {
                Ok(ast) => return Ok((text, ast, additions)),
                Err(error) => error,
            };
            let opener = match error.kind() {
                ErrorKind::UnsupportedLookAround => Some(error.span().start.offset),
                ErrorKind::FlagUnrecognized => error.span().start.offset.checked_sub(2),
                _ => None,
            };
            if opener.and_then(|at| text.get(at..)).is_some_and(|rest| rest.starts_with("(?<")) {
                let help = "to depend on what came before, make the token `%soft`, or give it a `%mode`";
                return written.fault(&"a pattern cannot look behind", error.span()).help(help).into();
            }
            let found = opener.and_then(|at| Some((at, addition_at(text.get(at..)?)?)));
            let Some((at, (addition, plain))) = found else { return Err(written.fault(error.kind(), error.span())) };
            text.replace_range(at..at + plain.len(), &plain);
            additions.push((at, addition));
            self.steps += text.len();
            if self.steps > limits::DFA_STEPS {
                return too_large("a pattern has too many fragments and look-aheads for its length", written.whole);
            }
        }
    }

    /// Puts the additions in, and drops all other groups.
    fn expand(&mut self, hir: Hir, additions: &[Option<&Addition>], whole: Span) -> Fallible<Expanded> {
        let mut length = 0;
        let mut depth = 0;
        let mut inner = |reader: &mut Self, sub: Hir| {
            let expanded = reader.expand(sub, additions, whole)?;
            length += expanded.length;
            depth = depth.max(expanded.depth + 1);
            Fallible::Ok(expanded.hir)
        };
        let mut all = |reader: &mut Self, subs: Vec<Hir>| -> Fallible<Vec<Hir>> {
            subs.into_iter().map(|sub| inner(reader, sub)).collect()
        };
        if hir.kind().subs().is_empty() {
            return Ok(Expanded { hir, length: 0, depth: 0 });
        }
        let hir = match hir.into_kind() {
            HirKind::Capture(group) => match additions[group.index as usize - 1] {
                Some(Addition::Fragment(name)) => return self.used_fragment(name, is_unicode(&group.sub), whole),
                Some(Addition::Lookahead(name)) => looking_ahead(name, inner(self, *group.sub)?),
                None => inner(self, *group.sub)?,
            },
            HirKind::Repetition(repeat) => {
                Hir::repetition(Repetition { sub: Box::new(inner(self, *repeat.sub)?), ..repeat })
            }
            HirKind::Concat(parts) => Hir::concat(all(self, parts)?),
            HirKind::Alternation(choices) => Hir::alternation(all(self, choices)?),
            _ => Hir::empty(),
        };
        check_depth(Expanded { hir, length, depth }, whole)
    }

    fn used_fragment(&mut self, name: &str, unicode: bool, whole: Span) -> Fallible<Expanded> {
        let is_earlier = |fragment: &Fragment| fragment.pattern.span.start < whole.start;
        let Some(&index) = self.by_name.get(name).filter(|&&index| is_earlier(&self.fragments[index])) else {
            let earlier = self.fragments.iter().filter(|fragment| is_earlier(fragment));
            let help = match spelling::nearest(name, earlier.map(|fragment| &*fragment.name.text)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "declare it before this pattern: `%fragment NAME = r\"…\";`".to_owned(),
            };
            let message = format!("no fragment is named `{}`", name.escape_debug());
            return Diagnostic::error(Code::UndefinedName, message).at(whole, "").help(help).into();
        };
        let expanded = self.fragment(index, unicode)?;
        self.added += expanded.length;
        if self.added > limits::FRAGMENT_BYTES {
            return too_large(&format!("fragments expand to more than {} MiB", limits::FRAGMENT_BYTES >> 20), whole);
        }
        check_depth(Expanded { depth: expanded.depth + 1, ..expanded }, whole)
    }
}

/// The addition that `rest` starts with, and the plain text to write over its start.
fn addition_at(rest: &str) -> Option<(Addition, String)> {
    let inside = rest.strip_prefix('(')?;
    if let Some(name) = [FOLLOWED_BY, NOT_FOLLOWED_BY].into_iter().find(|name| inside.starts_with(name)) {
        return Some((Addition::Lookahead(name), "(()".to_owned()));
    }
    let (name, _) = inside.strip_prefix("?&")?.split_once(')')?;
    // What becomes of the `\d` shows whether Unicode is on there.
    Some((Addition::Fragment(name.to_owned()), format!("(\\d{})", "_".repeat(name.len()))))
}

fn is_unicode(stand_in: &Hir) -> bool {
    let digit = stand_in.kind().subs().first().unwrap_or(stand_in);
    matches!(digit.kind(), HirKind::Class(Class::Unicode(_)))
}

/// Lists the capturing groups in order, each as the addition that it stands for.
fn number_groups<'a>(ast: &Ast, by_place: &'a [(usize, Addition)], by_group: &mut Vec<Option<&'a Addition>>) {
    match ast {
        Ast::Group(group) => {
            if group.is_capturing() {
                let index = by_place.binary_search_by_key(&group.span.start.offset, |(at, _)| *at);
                by_group.push(index.ok().map(|index| &by_place[index].1));
            }
            number_groups(&group.ast, by_place, by_group);
        }
        Ast::Repetition(repeat) => number_groups(&repeat.ast, by_place, by_group),
        Ast::Concat(parts) => parts.asts.iter().for_each(|part| number_groups(part, by_place, by_group)),
        Ast::Alternation(choices) => choices.asts.iter().for_each(|choice| number_groups(choice, by_place, by_group)),
        _ => {}
    }
}

fn check_depth(expanded: Expanded, whole: Span) -> Fallible<Expanded> {
    // A stand-in nests a little deeper than what it stands for.
    if expanded.depth <= DEEPEST + 2 {
        return Ok(expanded);
    }
    too_large(&format!("with its fragments, this pattern nests more than {DEEPEST} deep"), whole)
}

fn too_large<T>(message: &str, whole: Span) -> Fallible<T> {
    Diagnostic::error(Code::Limit, message).at(whole, "the limit is reached here").into()
}

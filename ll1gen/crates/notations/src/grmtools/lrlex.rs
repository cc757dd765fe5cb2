//! The `.l` files of lrlex: a line for each token, with its regular expression and its name.

use super::regexes::{self, Flags};
use crate::characters::run_length;
use crate::cursor::commented;
use crate::draft::Matcher;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, has_errors};
use ll1gen_base::source::Span;

/// Each rule is written out for each state that has it.
const MOST_STATES: usize = 100;

pub struct Lexer {
    /// The first is `INITIAL`.
    pub(super) states: Vec<State>,
    pub(super) rules: Vec<Rule>,
    pub(super) closing_comments: Vec<String>,
}

pub(super) struct State {
    pub name: String,
    /// Whether it lacks the rules that name no state.
    pub is_exclusive: bool,
}

pub(super) struct Rule {
    pub comments: Vec<String>,
    /// Empty if it names none.
    pub states: Vec<usize>,
    pub matcher: Matcher,
    /// None for what is skipped.
    pub token: Option<String>,
    pub transition: Option<(Transition, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transition {
    Push(usize),
    Pop,
    /// It empties the stack first.
    Replace(usize),
}

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let header = text.trim_start().starts_with("%grmtools").then(|| text.find('}')).flatten().map_or(0, |end| end + 1);
    let initial = State { name: "INITIAL".to_owned(), is_exclusive: false };
    let lexer = Lexer { states: vec![initial], rules: Vec::new(), closing_comments: Vec::new() };
    let mut reader = Reader { text, flags: Flags::of_header(&text[..header]), lexer, dividers: 0 };
    let mut start = header;
    for line in text[header..].split('\n') {
        let indent = run_length(line, char::is_whitespace);
        if let Err(fault) = reader.line(Span::new(start + indent, start + indent + line.trim().len()), line) {
            diagnostics.push(*fault);
        }
        start += line.len() + 1;
    }
    if reader.dividers == 0 && !has_errors(diagnostics) {
        let error = Diagnostic::error(Code::Syntax, "expected `%%`").at(Span::default(), "");
        diagnostics.push(error.help("in lrlex, a line with `%%` comes before the rules"));
    }
    diagnostics.extend(reader.lexer.replacement_among_pushes());
    (!has_errors(diagnostics)).then_some(reader.lexer)
}

impl Lexer {
    pub(super) fn is_active(&self, rule: &Rule, state: usize) -> bool {
        rule.states.contains(&state) || rule.states.is_empty() && !self.states[state].is_exclusive
    }

    /// Whether a state has all that `INITIAL` has, and besides only literals, which need no rank.
    pub(super) fn extends_initial(&self, state: usize) -> bool {
        let fits = |rule: &Rule| match (self.is_active(rule, 0), self.is_active(rule, state)) {
            (false, true) => matches!(rule.matcher, Matcher::Literal(_)),
            (in_initial, in_state) => in_initial == in_state,
        };
        state > 0 && self.rules.iter().all(fits)
    }

    fn replacement_among_pushes(&self) -> Option<Diagnostic> {
        let transitions = || self.rules.iter().filter_map(|rule| rule.transition);
        let (_, span) = transitions().find(|(transition, _)| matches!(transition, Transition::Replace(_)))?;
        transitions().find(|(transition, _)| matches!(transition, Transition::Push(_)))?;
        transitions().find(|(transition, _)| *transition == Transition::Pop)?;
        let warning = Diagnostic::warning(
            Code::NotConverted,
            "this empties the stack of states, but `%switch` replaces only its top",
        );
        Some(
            warning
                .at(span, "")
                .help("that matters only if a `%pop` can follow it while states that were pushed lie below"),
        )
    }
}

struct Reader<'a> {
    text: &'a str,
    flags: Flags,
    lexer: Lexer,
    dividers: usize,
}

impl Reader<'_> {
    /// `span` is that of `whole` without the white space around it.
    fn line(&mut self, span: Span, whole: &str) -> Fallible<()> {
        let line = &self.text[span.range()];
        // A rule for comments may start with `//` too, but it ends as rules do.
        let can_be_rule = self.dividers == 1 && !self.flags.allows_comments && line.ends_with([';', '"', '\'']);
        match self.dividers {
            _ if line.is_empty() => {}
            _ if line == "%%" => self.dividers += 1,
            _ if line.starts_with("//") && !can_be_rule => {
                self.lexer.closing_comments.push(commented(line[2..].trim()))
            }
            0 => self.declaration(span)?,
            1 if !whole.starts_with(char::is_whitespace) => self.rule(span)?,
            _ => return not_lrlex("expected a rule, at the start of its line and before any second `%%`", span).into(),
        }
        Ok(())
    }

    fn declaration(&mut self, span: Span) -> Fallible<()> {
        let mut words = self.text[span.range()].split_whitespace();
        let is_exclusive = match words.next().and_then(|directive| directive.get(..2)) {
            Some("%x" | "%X") => true,
            Some("%s" | "%S") => false,
            _ => return not_lrlex("expected `%x`, `%s` or `%%`", span).into(),
        };
        self.lexer.states.extend(words.map(|name| State { name: name.to_owned(), is_exclusive }));
        if self.lexer.states.len() > MOST_STATES {
            self.lexer.states.truncate(MOST_STATES);
            return Diagnostic::error(Code::Limit, format!("the lexer has more than {MOST_STATES} start states"))
                .at(span, "")
                .into();
        }
        Ok(())
    }

    fn state(&self, name: &str, span: Span) -> Fallible<usize> {
        let place = self.lexer.states.iter().position(|state| state.name == name.trim());
        let error = || Diagnostic::error(Code::UndefinedName, format!("no start state is named `{name}`")).at(span, "");
        place.ok_or_else(|| Box::new(error().help(format!("declare it before `%%`: `%x {name}`"))))
    }

    fn rule(&mut self, span: Span) -> Fallible<()> {
        let line = &self.text[span.range()];
        let Some((before, last)) = line.rsplit_once([' ', '\t']) else {
            return not_lrlex("expected a space, and then a token's name in quotes or `;`", span).into();
        };
        let last_span = Span { start: span.end - last.len() as u32, ..span };
        let (target, name) = in_angles(last);
        let transition = match target {
            None => None,
            Some(target) if target.starts_with('-') => Some(Transition::Pop),
            Some(target) if target.starts_with('+') => Some(Transition::Push(self.state(&target[1..], last_span)?)),
            Some(target) => Some(Transition::Replace(self.state(target, last_span)?)),
        };
        let quoted = ['"', '\''].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote));
        if name != ";" && quoted.is_none() {
            return not_lrlex("expected a token's name in quotes, or `;`", last_span).into();
        }
        // A space that a backslash escapes belongs to the expression.
        let trimmed = before.trim_end();
        let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
        let escaped = before[trimmed.len()..].chars().next().filter(|_| backslashes % 2 == 1);
        let before = &before[..trimmed.len() + escaped.map_or(0, char::len_utf8)];
        let (states, regex) = in_angles(before);
        let states = states.into_iter().flat_map(|names| names.split(',')).map(|name| self.state(name, span));
        let start = span.start as usize + before.len() - regex.len();
        let rule = Rule {
            states: states.collect::<Fallible<_>>()?,
            matcher: regexes::matcher(regex, Span::new(start, start + regex.len()), &self.flags)?,
            token: quoted.filter(|name| !name.is_empty()).map(str::to_owned),
            transition: transition.map(|transition| (transition, last_span)),
            comments: std::mem::take(&mut self.lexer.closing_comments),
        };
        self.lexer.rules.push(rule);
        Ok(())
    }
}

/// What is in the angle brackets that start the text, if there are any, and the rest.
fn in_angles(text: &str) -> (Option<&str>, &str) {
    text.strip_prefix('<')
        .and_then(|rest| rest.split_once('>'))
        .map_or((None, text), |(inside, rest)| (Some(inside), rest))
}

fn not_lrlex(message: &str, span: Span) -> Diagnostic {
    let note = "`--lexer` reads lrlex's files, with lines such as `[0-9]+ \"INT\"`, and not those of flex";
    Diagnostic::error(Code::Syntax, message).at(span, "").note(note)
}

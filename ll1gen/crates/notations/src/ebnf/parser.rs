//! From words to rules.

use super::tree::{self, Form, Rule, Rules};
use super::words::{Kind, Word};
use super::{classes, described};
use crate::deeper;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, Severity};
use ll1gen_base::limits;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Name, Repeat};
use std::collections::HashSet;
use std::ops::Range;

/// The most words in a name, as in ISO's `digit excluding zero`.
const LONGEST_NAME: usize = 12;

const A_RULE: &str = "a rule is written `name ::= …` or `name = … ;`, and a comment `/* … */` or `(* … *)`";

pub(super) fn rules(text: &str, words: &[Word], diagnostics: &mut Vec<Diagnostic>) -> Rules {
    let heads = heads(text, words);
    let count = |kind: Kind| words.iter().filter(|word| word.kind == kind).count();
    let mut parser = Parser {
        text,
        names: heads.iter().map(|head| joined(text, &words[head.clone()])).collect(),
        has_commas: count(Kind::Comma) > 0,
        words: &[],
        previous: Span::default(),
        commas: Vec::new(),
        juxtapositions: 0,
        copies: 0,
        notes: Vec::new(),
    };
    let preamble = &words[..heads.first().map_or(words.len(), |head| head.start)];
    if let Some(stray) = preamble.iter().find(|word| word.kind != Kind::TokenHeading) {
        diagnostics.push(Diagnostic::error(Code::Syntax, "expected a rule").at(stray.span, "").help(A_RULE));
    }
    let token_heading = words.iter().position(|word| word.kind == Kind::TokenHeading);
    let mut rules = Rules::default();
    for (index, head) in heads.iter().enumerate() {
        let end = heads.get(index + 1).map_or(words.len(), |next| next.start);
        let among_tokens = token_heading.is_some_and(|heading| heading < head.start);
        match parser.rule(&words[head.clone()], &words[head.end..end]) {
            Ok(rule) => rules.add(Rule { among_tokens, ..rule }),
            Err(fault) => diagnostics.push(*fault),
        }
    }
    diagnostics.append(&mut parser.notes);
    diagnostics.extend(parser.doubtful_comma());
    diagnostics.extend(doubtful_mark(text, words));
    rules
}

/// The words of each rule's name. Its definer comes next.
fn heads(text: &str, words: &[Word]) -> Vec<Range<usize>> {
    let is_name = |at: usize| matches!(words[at].kind, Kind::Name | Kind::Number);
    let first_definer = words.iter().find(|word| word.kind == Kind::Definer).map(|word| &text[word.span.range()]);
    let head = |definer: usize| {
        let last = definer.checked_sub(1).filter(|&last| is_name(last))?;
        let run = (0..=last).rev().take(LONGEST_NAME).take_while(|&at| is_name(at));
        let follows_end = |at: usize| at == 0 || words[at - 1].kind == Kind::Terminator;
        let first = run.into_iter().find(|&at| words[at].starts_line || follows_end(at));
        // In mid-line, a definer of another kind is a token that lacks its quotes.
        let is_usual = Some(&text[words[definer].span.range()]) == first_definer;
        let first = first.filter(|&first| is_usual || first == last)?;
        Some(first..definer)
    };
    (0..words.len()).filter(|&at| words[at].kind == Kind::Definer).filter_map(head).collect()
}

fn joined(text: &str, words: &[Word]) -> String {
    words.iter().map(|word| &text[word.span.range()]).collect::<Vec<_>>().join(" ")
}

/// A book that quotes no token may write `term + factor`, and mean the token.
fn doubtful_mark(text: &str, words: &[Word]) -> Option<Diagnostic> {
    if words.iter().any(|word| matches!(word.kind, Kind::Text(_))) {
        return None;
    }
    let is_between = |run: &&[Word]| {
        let is_spaced = run[0].span.end < run[1].span.start;
        let has_operands = run[0].kind == Kind::Name && run[2].kind == Kind::Name && !run[2].starts_line;
        matches!(run[1].kind, Kind::Mark(_)) && is_spaced && has_operands
    };
    let span = words.windows(3).find(is_between)?[1].span;
    let mark = &text[span.range()];
    let warning = Diagnostic::warning(Code::DoubtfulReading, format!("`{mark}` is read as EBNF, and not as a token"));
    Some(warning.at(span, "this applies to what is before it").help(format!("for the token, write \"{mark}\"")))
}

struct Parser<'a> {
    text: &'a str,
    /// Of all rules.
    names: HashSet<String>,
    has_commas: bool,
    /// What is left of the rule in hand.
    words: &'a [Word],
    previous: Span,
    /// The commas that join two parts, and how many times two parts stand together without one.
    commas: Vec<Span>,
    juxtapositions: usize,
    /// The forms that counted repeats have made.
    copies: usize,
    notes: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Kind> {
        self.words.first().map(|word| &word.kind)
    }

    fn advance(&mut self, count: usize) -> Span {
        let first = self.words[0].span;
        self.previous = self.words[count - 1].span;
        self.words = &self.words[count..];
        first.to(self.previous)
    }

    fn eat(&mut self, kind: &Kind) -> Option<Span> {
        (self.peek() == Some(kind)).then(|| self.advance(1))
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// `body` starts with the definer.
    fn rule(&mut self, head: &[Word], body: &'a [Word]) -> Fallible<Rule> {
        let name = Name { text: joined(self.text, head), span: head[0].span.to(head[head.len() - 1].span) };
        self.words = body;
        self.advance(1);
        let described = self.description(&name)?;
        // A bar may lead the first alternative, if that has a line of its own.
        if self.words.first().is_some_and(|word| word.kind == Kind::Bar && word.starts_line) {
            self.advance(1);
        }
        let alternatives = match described {
            Some(character) => vec![character],
            None => self.alternatives(0)?,
        };
        let terminator = self.eat(&Kind::Terminator);
        let pieces = vec![name.span.to(self.previous)];
        self.eat(&Kind::TokenHeading);
        match (self.words.first(), terminator) {
            (None, _) => Ok(Rule { name, pieces, alternatives, among_tokens: false }),
            (Some(next), Some(_)) if next.starts_line => {
                Diagnostic::error(Code::Syntax, "expected a rule").at(next.span, "").help(A_RULE).into()
            }
            (Some(_), Some(mark)) => self.misplaced(mark, "this ends the rule, but more follows").into(),
            (Some(next), None) => self.misplaced(next.span, "").into(),
        }
    }

    /// The character that a rule matches, if a comment is all that it has.
    fn description(&mut self, name: &Name) -> Fallible<Option<Form>> {
        let Some(span) = self.eat(&Kind::Description) else { return Ok(None) };
        if described::says_empty(self.slice(span)) || !matches!(self.peek(), None | Some(Kind::Terminator)) {
            return Ok(None);
        }
        let message = format!("`{}` is defined only by a comment", name.text);
        let pattern = described::pattern(self.slice(span)).unwrap_or_default();
        let Some(class) = classes::of_pattern(&pattern) else { return in_words(&message, span).into() };
        let note = Diagnostic::new(Severity::Note, Code::DoubtfulReading, message);
        self.notes.push(note.at(span, format!("this is read as `{pattern}`")));
        Ok(Some(Form { span, kind: tree::Kind::Class(class) }))
    }

    fn misplaced(&self, span: Span, label: &str) -> Diagnostic {
        let written = self.slice(span);
        let error = Diagnostic::error(Code::Syntax, format!("unexpected `{written}`")).at(span, label);
        match written {
            ")" | "]" | "}" => error.help(format!("nothing is open here; for the token, write \"{written}\"")),
            _ => error.help(format!("a token has quotes in EBNF: \"{written}\"")),
        }
    }

    fn alternatives(&mut self, depth: usize) -> Fallible<Vec<Form>> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.eat(&Kind::Bar).is_some() {
            // `"a" | … | "z"`
            let Some(ellipsis) = self.eat(&Kind::Ellipsis) else {
                alternatives.push(self.sequence(depth)?);
                continue;
            };
            self.eat(&Kind::Bar);
            let high = self.sequence(depth)?;
            let last = alternatives.len() - 1;
            alternatives[last] = range(&alternatives[last], ellipsis, &high)?;
            // In `a | b | … | z`, the letters before are characters too.
            for earlier in alternatives[..last].iter_mut().rev() {
                let Some(character) = bound(earlier) else { break };
                earlier.kind = tree::Kind::Text(character.to_string());
            }
        }
        Ok(alternatives)
    }

    fn starts_item(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), Some(Name | Number | Text(_) | Class(_) | Open(_) | Special))
    }

    fn sequence(&mut self, depth: usize) -> Fallible<Form> {
        let mut items = Vec::new();
        while self.starts_item() {
            items.push(self.exception(depth)?);
            match self.eat(&Kind::Comma) {
                Some(comma) if self.starts_item() => self.commas.push(comma),
                Some(comma) => return self.misplaced(comma, "nothing follows this").into(),
                None => self.juxtapositions += usize::from(self.starts_item()),
            }
        }
        Ok(if items.is_empty() { Form::empty(self.previous) } else { Form::sequence(items) })
    }

    fn exception(&mut self, depth: usize) -> Fallible<Form> {
        let mut form = self.item(depth)?;
        let mut depth = depth;
        while let Some(minus) = self.eat(&Kind::Minus) {
            depth = deeper(depth, minus)?;
            if self.starts_item() {
                let excepted = self.item(depth)?;
                let span = form.span.to(excepted.span);
                // Nobody takes one character from another: `"a"-"z"` is a range.
                form = match form.text().and(excepted.text()).and_then(|_| range(&form, minus, &excepted).ok()) {
                    Some(range) => range,
                    None => Form { span, kind: tree::Kind::Except(Box::new([form, excepted])) },
                };
            } else if let tree::Kind::Repeat(_, repeat @ Repeat::Star) = &mut form.kind {
                // ISO's `{ x }-` leaves out the empty sequence.
                *repeat = Repeat::Plus;
                form.span = form.span.to(minus);
            } else {
                return self.misplaced(minus, "nothing follows this").into();
            }
        }
        Ok(form)
    }

    fn item(&mut self, mut depth: usize) -> Fallible<Form> {
        if let [count, times, ..] = self.words
            && count.kind == Kind::Number
            && times.kind == Kind::Mark('*')
        {
            self.advance(2);
            if !self.starts_item() {
                return self.misplaced(times.span, "nothing follows this").into();
            }
            let form = self.primary(depth)?;
            let times = self.number(count.span);
            return self.copied(&form, times, Some(times), count.span.to(form.span));
        }
        let mut form = self.primary(depth)?;
        if let Some(ellipsis) = self.eat(&Kind::Ellipsis) {
            let high = if self.starts_item() { self.primary(depth)? } else { Form::empty(ellipsis) };
            form = range(&form, ellipsis, &high)?;
        }
        loop {
            if let Some((least, most)) = self.counts() {
                form = self.copied(&form, least, most, form.span.to(self.previous))?;
            } else if let Some(&Kind::Mark(mark)) = self.peek() {
                let span = form.span.to(self.advance(1));
                let repeat = match mark {
                    '?' => Repeat::Optional,
                    '*' => Repeat::Star,
                    _ => Repeat::Plus,
                };
                form = form.repeated(repeat, span);
            } else {
                return Ok(form);
            }
            depth = deeper(depth, self.previous)?;
        }
    }

    fn number(&self, span: Span) -> usize {
        self.slice(span).parse().unwrap_or(usize::MAX)
    }

    /// `{4}`, `{1,6}` or `{2,}`, straight after what it repeats.
    fn counts(&mut self) -> Option<(usize, Option<usize>)> {
        use Kind::*;
        let words = self.words;
        let kinds: Vec<&Kind> = words.iter().take(5).map(|word| &word.kind).collect();
        let (length, most) = match kinds[..] {
            _ if words.first()?.span.start != self.previous.end => return None,
            [Open('{'), Number, Close('}'), ..] => (3, Some(words[1].span)),
            [Open('{'), Number, Comma, Close('}'), ..] => (4, None),
            [Open('{'), Number, Comma, Number, Close('}')] => (5, Some(words[3].span)),
            _ => return None,
        };
        self.advance(length);
        Some((self.number(words[1].span), most.map(|most| self.number(most))))
    }

    /// `form`, from `least` to `most` times.
    fn copied(&mut self, form: &Form, least: usize, most: Option<usize>, span: Span) -> Fallible<Form> {
        let count = most.unwrap_or(least).max(least);
        let mut size = 0usize;
        form.walk(&mut |_| size += 1);
        self.copies = self.copies.saturating_add(size.saturating_mul(count.saturating_add(1)));
        if count > limits::ALTERNATIVE_LENGTH || self.copies > limits::SYMBOLS {
            let message = "this counted repeat is too large to write out";
            let limit = format!("a count is at most {}", limits::ALTERNATIVE_LENGTH);
            return Diagnostic::error(Code::Limit, message).at(span, "").note(limit).into();
        }
        let mut items = vec![form.clone(); least];
        items.extend(vec![form.clone().repeated(Repeat::Optional, form.span); count - least]);
        items.extend(most.is_none().then(|| form.clone().repeated(Repeat::Star, form.span)));
        Ok(Form { span, kind: tree::Kind::Sequence(items) })
    }

    /// The next word starts an item.
    fn primary(&mut self, depth: usize) -> Fallible<Form> {
        let word = &self.words[0];
        let kind = match &word.kind {
            Kind::Open(opener) => return self.group(*opener, depth),
            Kind::Name => return Ok(self.name()),
            Kind::Special => {
                let written = one_line(self.slice(word.span));
                let what = if written.starts_with('?') { "special sequence" } else { "link to another specification" };
                let message = format!("the {what} `{written}` is not read");
                return in_words(&message, word.span).into();
            }
            Kind::Text(text) if text.is_empty() => tree::Kind::Sequence(Vec::new()),
            Kind::Text(text) => tree::Kind::Text(text.clone()),
            Kind::Class(class) => tree::Kind::Class(class.clone()),
            _ => tree::Kind::Text(self.slice(word.span).to_owned()),
        };
        Ok(Form { span: self.advance(1), kind })
    }

    /// The longest run of words that names a rule. Where commas part the items, the whole run is one name.
    fn name(&mut self) -> Form {
        let is_part = |word: &&Word| matches!(word.kind, Kind::Name | Kind::Number);
        let run = self.words.iter().take(LONGEST_NAME).take_while(is_part).count();
        let defined = (1..=run).rev().find(|&count| self.names.contains(&joined(self.text, &self.words[..count])));
        let has_rule = self.words[..run].iter().any(|word| self.names.contains(self.slice(word.span)));
        let count = defined.unwrap_or(if self.has_commas && !has_rule { run } else { 1 });
        let name = joined(self.text, &self.words[..count]);
        Form { span: self.advance(count), kind: tree::Kind::Name(name) }
    }

    fn group(&mut self, opener: char, depth: usize) -> Fallible<Form> {
        let start = self.advance(1);
        let inside = Form::choice(self.alternatives(deeper(depth, start)?)?);
        let (closer, repeat) = match opener {
            '[' => (']', Some(Repeat::Optional)),
            '{' => ('}', Some(Repeat::Star)),
            _ => (')', None),
        };
        let Some(end) = self.eat(&Kind::Close(closer)) else {
            return match self.words.first() {
                Some(next) if !matches!(next.kind, Kind::Terminator | Kind::Close(_)) => self.misplaced(next.span, ""),
                _ => Diagnostic::error(Code::Syntax, format!("this `{}` is never closed", self.slice(start)))
                    .at(start, format!("no `{closer}` in its rule matches this")),
            }
            .into();
        };
        Ok(match repeat {
            Some(repeat) => inside.repeated(repeat, start.to(end)),
            None => Form { span: start.to(end), ..inside },
        })
    }

    /// In a file that mostly does without commas, one may be a token that lacks its quotes.
    fn doubtful_comma(&self) -> Option<Diagnostic> {
        let &comma = self.commas.first().filter(|_| self.juxtapositions > self.commas.len())?;
        let warning = Diagnostic::warning(Code::DoubtfulReading, "`,` is read as EBNF, and not as a token");
        Some(warning.at(comma, "this only joins what is on its two sides").help("for the token, write \",\""))
    }
}

/// The one character that an end of a range is.
fn bound(form: &Form) -> Option<char> {
    let mut characters = form.text().or(form.name())?.chars();
    characters.next().filter(|_| characters.next().is_none())
}

fn range(low: &Form, ellipsis: Span, high: &Form) -> Fallible<Form> {
    match bound(low).zip(bound(high)).filter(|(low, high)| low < high) {
        Some((first, last)) => {
            Ok(Form { span: low.span.to(high.span), kind: tree::Kind::Class(classes::range(first, last)) })
        }
        None => Diagnostic::error(Code::Syntax, "an ellipsis is read only as a range of characters")
            .at(ellipsis, "")
            .help("a range runs upwards, as in `\"a\" … \"z\"`, and a repeat is `{ x }` or `x*`")
            .into(),
    }
}

fn in_words(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message)
        .at(span, "this is in words")
        .help("write it as a class, such as `[^\"]`, `[#x20-#x7E]` or `[\\p{L}]`, or as one character: `#xA`")
}

/// With each run of white space as one space.
pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

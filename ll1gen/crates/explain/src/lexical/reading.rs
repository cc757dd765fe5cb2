//! Reads a text as the generated parser will, so that no message rests on a guess.

use super::parser::{self, Fed};
use super::spelling::Spelt;
use super::words::lower_case;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::{StateId, TokenId};
use ll1gen_grammar::ast::{Finish, Matcher};
use ll1gen_grammar::{Grammar, LexRule, Outcome};
use ll1gen_lexer::{Lexeme, Lexer, ModeStack};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Accepted,
    Rejected,
    /// It depends on the user's own function.
    Unknown,
}

pub(super) struct Reading {
    pub verdict: Verdict,
    /// As far as the text was read, with what was skipped.
    lexemes: Vec<Lexeme>,
}

impl Reading {
    pub fn new(grammar: &Grammar, lexer: &Lexer, lr: &Lr, spelt: &Spelt) -> Self {
        let mut reader = Reader {
            grammar,
            lexer,
            lr,
            text: &spelt.text,
            stack: vec![spelt.start],
            lexemes: Vec::new(),
            margins: Vec::new(),
            open_brackets: 0,
            line_has_token: false,
        };
        let verdict = reader.read().err().unwrap_or(Verdict::Accepted);
        Reading { verdict, lexemes: reader.lexemes }
    }

    /// The index of the first word that was not read as it was meant.
    pub fn first_misread(&self, spelt: &Spelt) -> Option<usize> {
        let mut tokens = self.lexemes.iter().filter(|lexeme| lexeme.token.is_some());
        // Free text may well take the white space around it.
        let covers = |read: &Lexeme, meant: &Lexeme| read.start <= meant.start && meant.end <= read.end;
        let mut is_wrong =
            |meant: &Lexeme| tokens.next().is_none_or(|it| it.token != meant.token || !covers(it, meant));
        spelt.meant.iter().position(|meant| meant.token.is_some() && is_wrong(meant))
    }

    pub fn is_as_meant(&self, spelt: &Spelt) -> bool {
        self.verdict == Verdict::Accepted && self.first_misread(spelt).is_none()
    }

    pub fn lexeme_at(&self, at: usize) -> Option<Lexeme> {
        self.lexemes.iter().copied().find(|lexeme| (lexeme.start..lexeme.end).contains(&at))
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    lr: &'a Lr,
    text: &'a [u32],
    stack: Vec<StateId>,
    lexemes: Vec<Lexeme>,
    /// For `%indent`: the columns of the open blocks.
    margins: Vec<usize>,
    open_brackets: usize,
    line_has_token: bool,
}

const LINE_END: u32 = b'\n' as u32;

impl Reader<'_> {
    fn read(&mut self) -> Result<(), Verdict> {
        let mut modes = ModeStack::default();
        let mut at =
            self.lexer.scan(self.grammar, self.lexer.preamble(), self.text, 0, &|_| true).map_or(0, |it| it.end);
        while at < self.text.len() {
            let allowed = |token| parser::allows(self.lr, &self.stack, &[token]);
            let found = self.lexer.scan(self.grammar, self.lexer.dfa.starts[modes.current()], self.text, at, &allowed);
            let is_skip = found.is_some_and(|found| self.grammar.lex_rules[found.rule].outcome == Outcome::Skip);
            if !is_skip && self.grammar.indent.is_some() && !self.line_has_token {
                // The tokens before a line's first change what is allowed.
                let line_start = self.text[..at].iter().rposition(|&it| it == LINE_END).map_or(0, |end| end + 1);
                self.start_line(self.text[line_start..at].iter().take_while(|&&it| it == u32::from(b' ')).count())?;
                continue;
            }
            let found = found.ok_or(Verdict::Rejected)?;
            let rule = &self.grammar.lex_rules[found.rule];
            self.lexemes.push(found);
            match found.token {
                Some(token) => self.feed(token)?,
                None if !is_skip => return Err(Verdict::Rejected),
                None if self.text[at..found.end].contains(&LINE_END) && self.open_brackets == 0 => self.end_line()?,
                None => {}
            }
            at = self.finish(rule, found.end)?;
            *self.lexemes.last_mut().ok_or(Verdict::Unknown)? = Lexeme { end: at, ..found };
            modes = modes.after(rule.transition);
        }
        self.end_line()?;
        self.start_line(0)?;
        self.feed(TokenId::END)
    }

    fn feed(&mut self, token: TokenId) -> Result<(), Verdict> {
        if let Some(indent) = &self.grammar.indent {
            self.open_brackets += usize::from(indent.openers.contains(&token));
            self.open_brackets = self.open_brackets.saturating_sub(usize::from(indent.closers.contains(&token)));
        }
        if parser::feed(self.lr, &mut self.stack, token) == Fed::Taken { Ok(()) } else { Err(Verdict::Rejected) }
    }

    fn start_line(&mut self, column: usize) -> Result<(), Verdict> {
        let Some(indent) = &self.grammar.indent else { return Ok(()) };
        self.line_has_token = true;
        if column > self.margins.last().copied().unwrap_or(0) {
            self.margins.push(column);
            return self.feed(indent.indent);
        }
        while self.margins.pop_if(|margin| *margin > column).is_some() {
            self.feed(indent.dedent)?;
        }
        if column == self.margins.last().copied().unwrap_or(0) { Ok(()) } else { Err(Verdict::Rejected) }
    }

    fn end_line(&mut self) -> Result<(), Verdict> {
        match &self.grammar.indent {
            Some(indent) if std::mem::take(&mut self.line_has_token) => self.feed(indent.newline),
            _ => Ok(()),
        }
    }

    /// Where a token ends, whose opener ends `at`.
    fn finish(&self, rule: &LexRule, mut at: usize) -> Result<usize, Verdict> {
        let (closer, nested) = match &rule.finish {
            None => return Ok(at),
            Some(Finish::Function(_)) => return Err(Verdict::Unknown),
            Some(Finish::Until { closer, nested }) => (closer, *nested),
        };
        let opener = match &rule.matcher {
            Matcher::Literal(opener) if nested => Some(self.lexer.characters(&opener.text)),
            _ => None,
        };
        let fold = |text: &[u32]| if closer.any_case { lower_case(text) } else { text.to_vec() };
        let text = fold(self.text);
        let closer = fold(&self.lexer.characters(&closer.text));
        let mut depth = 1;
        while depth > 0 {
            if at >= text.len() {
                return Err(Verdict::Rejected);
            } else if text[at..].starts_with(&closer) {
                depth -= 1;
                at += closer.len();
            } else if let Some(opener) = opener.as_ref().filter(|opener| text[at..].starts_with(opener)) {
                depth += 1;
                at += opener.len();
            } else {
                at += 1;
            }
        }
        Ok(at)
    }
}

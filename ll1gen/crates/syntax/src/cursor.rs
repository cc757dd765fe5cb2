//! A place among the tokens of a `.g` file, and the smallest things that can be read there.

use crate::rust_syntax::{self, Shape};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::rust_tokens::{self, Kind, Token};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Literal, Name};

pub(crate) struct Cursor<'a> {
    text: &'a str,
    tokens: &'a [Token],
    position: usize,
    /// Errors after which reading went on where it was.
    pub faults: Vec<Diagnostic>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Cursor { text, tokens, position: 0, faults: Vec::new() }
    }

    pub fn whole_text(&self) -> &'a str {
        self.text
    }

    pub fn position(&self) -> usize {
        self.position
    }

    fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self, ahead: usize) -> Kind {
        self.token(ahead).kind
    }

    pub fn text(&self, ahead: usize) -> &'a str {
        &self.text[self.token(ahead).span.range()]
    }

    pub fn span(&self) -> Span {
        self.token(0).span
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    pub fn since(&self, first: Span) -> Span {
        first.to(self.previous_span())
    }

    pub fn is(&self, ahead: usize, punct: char) -> bool {
        matches!(self.peek(ahead), Kind::Punct(found) if found == punct)
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Kind::Identifier) && self.text(ahead) == word
    }

    pub fn is_arrow(&self, ahead: usize) -> bool {
        self.is(ahead, '-') && self.is(ahead + 1, '>')
    }

    /// The `name` of a `%name` that comes next.
    pub fn directive(&self) -> Option<&'a str> {
        (self.is(0, '%') && self.peek(1) == Kind::Identifier).then(|| self.text(1))
    }

    /// Passes `count` tokens, and returns their span.
    pub fn advance(&mut self, count: usize) -> Span {
        let first = self.span();
        self.position = (self.position + count).min(self.tokens.len() - 1);
        self.since(first)
    }

    /// Passes one token, or a pair of brackets with all that they hold.
    pub fn advance_tree(&mut self) -> Span {
        match self.peek(0) {
            Kind::Open(_, partner) => self.advance(partner as usize + 1),
            _ => self.advance(1),
        }
    }

    pub fn eat(&mut self, punct: char) -> bool {
        let found = self.is(0, punct);
        self.position += usize::from(found);
        found
    }

    pub fn eat_directive(&mut self, name: &str) -> bool {
        let found = self.directive() == Some(name);
        self.position += 2 * usize::from(found);
        found
    }

    pub fn expect(&mut self, punct: char) -> Fallible<()> {
        if self.eat(punct) { Ok(()) } else { self.expected(&format!("`{punct}`")).into() }
    }

    /// Reads the `;` that ends a `what`. If a new line starts instead, it was only forgotten.
    pub fn terminator(&mut self, what: &str) -> Fallible<()> {
        if self.eat(';') {
            return Ok(());
        }
        if !self.starts_line() && !matches!(self.peek(0), Kind::Punct('%') | Kind::Identifier | Kind::Close(_)) {
            return self.expected("`;`").into();
        }
        let missing = Diagnostic::error(Code::Syntax, format!("missing `;` at the end of this {what}"));
        self.faults.push(missing.at(self.previous_span(), "add `;` after this"));
        Ok(())
    }

    /// Whether the last token is one of these marks.
    pub fn follows_any(&self, marks: &str) -> bool {
        marks.contains(&self.text[self.previous_span().range()])
    }

    pub fn starts_line(&self) -> bool {
        let gap = self.previous_span().to(self.span());
        self.peek(0) == Kind::End || self.text[gap.range()].contains('\n')
    }

    /// Moves past the item that began at `start` and could not be read.
    pub fn resume_after(&mut self, start: usize) {
        let fault = std::mem::replace(&mut self.position, start);
        while self.peek(0) != Kind::End && !(self.position >= fault && self.eat(';')) {
            self.advance_tree();
        }
    }

    /// An error for what comes next, which names the cause where it is a common slip.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let error = |message: String| Diagnostic::error(Code::Syntax, message).at(self.span(), "");
        let found = self.text(0);
        match self.peek(0) {
            Kind::End => error(format!("expected {wanted}, found the end of the grammar")),
            Kind::Punct('“' | '”' | '„' | '‘' | '’' | '«' | '»') => {
                error(format!("curly quote `{found}` in place of a straight one"))
                    .help("word processors put these in: write `\"`")
            }
            Kind::Quoted => error(format!("{found} is in single quotes, but a literal takes double quotes"))
                .help(format!("write \"{}\"", found[1..found.len() - 1].replace('"', "\\\""))),
            Kind::Punct(odd) if !odd.is_ascii_graphic() => {
                error(format!("expected {wanted}, found the character U+{:04X}", u32::from(odd)))
            }
            _ => error(format!("expected {wanted}, found `{}`", found.lines().next().unwrap_or(found))),
        }
    }

    pub fn name(&mut self, wanted: &str) -> Fallible<Name> {
        if self.peek(0) != Kind::Identifier {
            return self.expected(wanted).into();
        }
        let text = self.text(0).trim_start_matches("r#");
        if !rust_tokens::is_identifier(text) {
            let message = format!("`{text}` is not a Rust identifier");
            return Diagnostic::error(Code::Syntax, message).at(self.span(), "").into();
        }
        Ok(Name { text: text.to_owned(), span: self.advance(1) })
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Fallible<T> {
        let sign = if self.eat('-') { "-" } else { "" };
        match format!("{sign}{}", self.text(0).replace('_', "")).parse() {
            Ok(value) if self.peek(0) == Kind::Number => {
                self.advance(1);
                Ok(value)
            }
            _ => self.expected("a whole number below two billion").into(),
        }
    }

    pub fn literal(&mut self) -> Fallible<Literal> {
        let written = self.text(0);
        if self.peek(0) != Kind::String || !written.starts_with('"') {
            return self.expected("a literal in double quotes").into();
        }
        let (quoted, suffix) = written.split_at(written.rfind('"').unwrap_or(0) + 1);
        let error = |message: String| Diagnostic::error(Code::Syntax, message).at(self.span(), "");
        if !matches!(suffix, "" | "i") {
            return error(format!("unknown suffix `{suffix}` on a literal"))
                .help("`i` matches any letter case; before a name, leave a space")
                .into();
        }
        let Some(text) = rust_syntax::string_value(quoted) else {
            return error(format!("unknown escape in the literal {quoted}"))
                .note("a literal takes Rust's escapes, such as `\\n`, `\\\\` and `\\u{e9}`")
                .help(format!("for a pattern, write r{quoted} in a `%token` or `%skip` declaration"))
                .into();
        };
        Ok(Literal { text, any_case: suffix == "i", span: self.advance(1) })
    }

    pub fn pattern(&mut self) -> Fallible<Name> {
        let written = self.text(0);
        if self.peek(0) != Kind::RawString {
            return self.expected("a pattern r\"…\"").into();
        }
        if !written.starts_with('r') || !written.ends_with(['"', '#']) {
            return Diagnostic::error(Code::Syntax, "a pattern takes no prefix but `r`, and no suffix")
                .at(self.span(), "")
                .help("for any letter case, start the pattern with `(?i)`")
                .into();
        }
        let quoted = written[1..].trim_matches('#');
        Ok(Name { text: quoted[1..quoted.len() - 1].to_owned(), span: self.advance(1) })
    }

    /// Doc comments, and the `#[doc = "…"]` that a macro sees for them.
    pub fn docs(&mut self) -> Fallible<Vec<String>> {
        let mut docs = Vec::new();
        loop {
            let inner = usize::from(self.is(1, '!'));
            if self.peek(0) == Kind::Doc {
                let text = self.text(0);
                let block = text.strip_prefix("/**").and_then(|text| text.strip_suffix("*/"));
                docs.push(block.unwrap_or(&text[3..]).to_owned());
                self.advance(1);
            } else if self.is(0, '#') && self.peek(1 + inner) == Kind::Open('[', 4) && self.is_word(2 + inner, "doc") {
                match rust_syntax::string_value(self.text(4 + inner)) {
                    Some(text) if inner == 0 => docs.push(text),
                    Some(_) => {}
                    None => return self.expected("a doc comment").into(),
                }
                self.advance(6 + inner);
            } else {
                return Ok(docs);
            }
        }
    }

    /// Passes doc comments if `punct` follows them: an alternative may have some, though they go nowhere.
    pub fn skip_docs_before(&mut self, punct: char) {
        let start = self.position;
        if self.docs().is_err() || !self.is(0, punct) {
            self.position = start;
        }
    }

    /// Reads Rust code up to a `;`, or to a `=` outside angle brackets, and checks that it could be a `shape`.
    pub fn rust(&mut self, what: &str, shape: Shape) -> Fallible<Span> {
        let (first, start) = (self.span(), self.position);
        let mut angles = 0usize;
        loop {
            match self.peek(0) {
                Kind::Punct('-') if self.is_arrow(0) => self.position += 1,
                Kind::Punct('.') if self.is(1, '=') => self.position += 1,
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') => angles = angles.saturating_sub(1),
                Kind::Punct('=') if angles == 0 => break,
                Kind::Punct(';' | '%') | Kind::Close(_) | Kind::End => break,
                _ => {}
            }
            self.advance_tree();
        }
        if self.position == start {
            return self.expected(what).into();
        }
        let span = self.since(first);
        self.check_rust(start, what, shape)?;
        Ok(span)
    }

    /// Checks the tokens from `start` to here.
    pub fn check_rust(&self, start: usize, what: &str, shape: Shape) -> Fallible<()> {
        let span = self.since(self.tokens[start].span);
        let tokens = &self.tokens[start..self.position];
        // Types are completed by recursion, here and in rustc. Names and commas never take that deeper.
        let deepens = |token: &&Token| matches!(token.kind, Kind::Open(..) | Kind::Punct('<' | '&' | '*' | '-'));
        if shape != Shape::Use && tokens.iter().filter(deepens).count() > limits::NESTING
            || rust_syntax::bracket_depth(tokens) > limits::NESTING
        {
            let message = format!("this has more than {} brackets and operators", limits::NESTING);
            return Diagnostic::error(Code::Limit, message).at(span, "").help("name a part of it in Rust").into();
        }
        if rust_syntax::could_be(shape, self.text, tokens) {
            return Ok(());
        }
        let error = Diagnostic::error(Code::Syntax, format!("this is not {what}")).at(span, "");
        let runs_on = self.text[span.range()].contains('\n');
        if runs_on { error.help("is a `;` or `=` missing?") } else { error }.into()
    }

    pub fn rust_type(&mut self) -> Fallible<Span> {
        self.rust("a Rust type", Shape::Type)
    }
}

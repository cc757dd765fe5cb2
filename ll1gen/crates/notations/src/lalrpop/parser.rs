//! From the text of a LALRPOP grammar to its tree.

use super::attributes::{self, Attributes};
use super::tree::{
    Action, Alternative, Choice, Condition, Grammar, Item, ItemKind, Kind, Rule, Spelling, Symbol, Terminal, Type,
};
use crate::cursor::{Cursor, commented};
use crate::rust;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::rust_tokens::Kind as Token;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Name, Repeat};

/// What `#[cfg]` turns off becomes a comment, with a warning.
pub(super) fn parse(text: &str, features: &[String], diagnostics: &mut Vec<Diagnostic>) -> Fallible<Grammar> {
    let mut parser = Parser { cursor: Cursor::new(text)?, features, grammar: Grammar::default(), diagnostics };
    parser.header()?;
    while parser.cursor.kind() != Token::End {
        parser.item()?;
    }
    let comments = parser.cursor.comments();
    parser.add(comments, ItemKind::Comments);
    Ok(parser.grammar)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    features: &'a [String],
    grammar: Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Parser<'_> {
    fn add(&mut self, mut comments: Vec<String>, kind: ItemKind) {
        comments.append(&mut self.cursor.trailing_comments());
        self.grammar.items.push(Item { comments, kind });
    }

    /// The lines of comment that stand in place of what was read since `first`.
    fn left_out(&mut self, first: Span, cause: Span) -> Vec<String> {
        let span = self.cursor.since(first);
        self.cursor.forget_comments_in(span);
        let warning = Diagnostic::warning(Code::NotConverted, "this `cfg` is off, so what it marks is left out")
            .at(cause, "")
            .help("a `.g` has no `cfg`. `ll1gen convert --features a,b` chooses, and keeps the rest as a comment");
        self.diagnostics.push(warning);
        let indent = rust::indent_at(self.cursor.text, span.start);
        self.cursor.slice(span).lines().map(|line| commented(line.strip_prefix(indent).unwrap_or(line))).collect()
    }

    fn header(&mut self) -> Fallible<()> {
        loop {
            let first = self.cursor.span();
            if self.cursor.eat("#!")? {
                self.cursor.take_tree()?;
                self.grammar.module_attributes.push(self.cursor.since(first));
            } else if self.cursor.word() == "use" {
                self.item()?;
            } else {
                break;
            }
        }
        let comments = self.cursor.comments();
        attributes::read(&mut self.cursor, self.features)?;
        let cursor = &mut self.cursor;
        if !cursor.eat("grammar")? {
            return cursor.expected("`grammar;`").help("a LALRPOP file has it after its `use` items").into();
        }
        if cursor.eat("<")? && !cursor.eat(">")? {
            self.grammar.generics = Some(cursor.code("a parameter", |at, angles| angles == 0 && at.word() == ">")?);
            cursor.expect(">")?;
        }
        if cursor.eat("(")? {
            while !cursor.eat(")")? {
                let name = cursor.name("a parameter's name")?;
                cursor.expect(":")?;
                self.grammar.parameters.push((name, code_until(cursor, "a type", &[","])?));
                cursor.eat(",")?;
            }
        }
        if cursor.eat("where")? && cursor.word() != ";" {
            self.grammar.predicates = Some(code_until(cursor, "a bound", &[";"])?);
        }
        cursor.expect(";")?;
        self.add(comments, ItemKind::Header);
        Ok(())
    }

    fn item(&mut self) -> Fallible<()> {
        let mut comments = self.cursor.gap_and_comments();
        let first = self.cursor.span();
        if self.cursor.eat("use")? {
            code_until(&mut self.cursor, "a path", &[";"])?;
            self.cursor.expect(";")?;
            self.add(comments, ItemKind::Use(self.cursor.since(first)));
            return Ok(());
        }
        if matches!(self.cursor.word(), "extern" | "match") {
            self.grammar.items.push(Item { comments, kind: ItemKind::Comments });
            return if self.cursor.eat("extern")? { self.extern_block() } else { self.match_blocks() };
        }
        let attributes = attributes::read(&mut self.cursor, self.features)?;
        comments.append(&mut self.cursor.comments());
        let rule = self.rule(first, &attributes)?;
        match attributes.disabled_by {
            Some(cause) => {
                comments.append(&mut self.left_out(first, cause));
                comments.push(String::new());
                self.add(comments, ItemKind::Comments);
            }
            None => self.add(comments, ItemKind::Rule(rule)),
        }
        Ok(())
    }

    fn extern_block(&mut self) -> Fallible<()> {
        self.cursor.expect("{")?;
        while !self.cursor.eat("}")? {
            if self.cursor.eat("enum")? {
                self.grammar.token = Some(code_until(&mut self.cursor, "a type", &["{"])?);
                self.cursor.expect("{")?;
                while !self.cursor.eat("}")? {
                    self.conversion()?;
                }
                continue;
            }
            self.cursor.expect("type")?;
            let slot = match self.cursor.word() {
                "Location" => &mut self.grammar.location,
                "Error" => &mut self.grammar.error,
                _ => return self.cursor.expected("`Location` or `Error`").into(),
            };
            self.cursor.take()?;
            self.cursor.expect("=")?;
            *slot = Some(code_until(&mut self.cursor, "a type", &[";"])?);
            self.cursor.expect(";")?;
        }
        Ok(())
    }

    fn conversion(&mut self) -> Fallible<()> {
        let mut comments = self.cursor.gap_and_comments();
        let first = self.cursor.span();
        let attributes = attributes::read(&mut self.cursor, self.features)?;
        let terminal = terminal(&mut self.cursor)?;
        self.cursor.expect("=>")?;
        let pattern = code_until(&mut self.cursor, "a pattern", &[","])?;
        self.cursor.eat(",")?;
        comments.extend(attributes.disabled_by.into_iter().flat_map(|cause| self.left_out(first, cause)));
        let is_on = attributes.disabled_by.is_none();
        self.add(comments, if is_on { ItemKind::Extern(terminal, pattern) } else { ItemKind::Comments });
        Ok(())
    }

    fn match_blocks(&mut self) -> Fallible<()> {
        self.cursor.expect("match")?;
        self.grammar.has_match = true;
        for level in 0.. {
            self.cursor.expect("{")?;
            while !self.cursor.eat("}")? {
                self.match_entry(level)?;
            }
            if !self.cursor.eat("else")? {
                break;
            }
        }
        Ok(())
    }

    fn match_entry(&mut self, level: usize) -> Fallible<()> {
        let comments = self.cursor.gap_and_comments();
        let cursor = &mut self.cursor;
        let kind = if cursor.eat("_")? {
            self.grammar.catch_all = Some(level);
            ItemKind::Comments
        } else if cursor.kind() == Token::Identifier {
            return cursor.expected("a literal, a pattern or `_`").into();
        } else {
            let matched = terminal(cursor)?;
            let meaning = match cursor.eat("=>")? {
                false => Some(matched.clone()),
                true if cursor.eat("{")? => cursor.expect("}").map(|_| None)?,
                true => Some(terminal(cursor)?),
            };
            ItemKind::Match(matched, meaning, level)
        };
        cursor.eat(",")?;
        self.add(comments, kind);
        Ok(())
    }

    fn rule(&mut self, first: Span, attributes: &Attributes) -> Fallible<Rule> {
        let cursor = &mut self.cursor;
        let mut visibility = None;
        if cursor.eat("pub")? {
            let keyword = cursor.previous;
            if cursor.word() == "(" {
                cursor.take_tree()?;
            }
            visibility = Some(cursor.since(keyword));
        }
        let name = name(cursor, "a rule")?;
        let mut parameters = Vec::new();
        if cursor.eat("<")? {
            while !cursor.eat(">")? {
                parameters.push(self::name(cursor, "a parameter's name")?);
                cursor.eat(",")?;
            }
        }
        let ty = if cursor.eat(":")? { Some(rule_type(cursor)?) } else { None };
        cursor.expect("=")?;
        let alternatives = self.alternatives()?;
        let span = self.cursor.since(first);
        Ok(Rule { name, span, visibility, inline: attributes.inline, parameters, ty, alternatives })
    }

    fn alternatives(&mut self) -> Fallible<Vec<Alternative>> {
        let has_braces = self.cursor.eat("{")?;
        let mut alternatives: Vec<Alternative> = Vec::new();
        let mut comments = self.cursor.comments();
        while !(has_braces && self.cursor.word() == "}") {
            let first = self.cursor.span();
            let attributes = attributes::read(&mut self.cursor, self.features)?;
            comments.append(&mut self.cursor.comments());
            let mut alternative = alternative(&mut self.cursor)?;
            if !has_braces {
                self.cursor.expect(";")?;
            } else if !self.cursor.eat(",")? && self.cursor.word() != "}" {
                return self.cursor.expected("`,` or `}`").into();
            }
            if let Some(cause) = attributes.disabled_by {
                comments.append(&mut self.left_out(first, cause));
            } else {
                alternative.comments = std::mem::take(&mut comments);
                alternative.trailing_comments = self.cursor.trailing_comments();
                alternatives.push(Alternative { level: attributes.level, side: attributes.side, ..alternative });
            }
            if !has_braces {
                break;
            }
            comments.append(&mut self.cursor.comments());
        }
        if let Some(last) = alternatives.last_mut().filter(|_| !comments.is_empty()) {
            // The empty line keeps them off the line of the alternative.
            last.trailing_comments.push(String::new());
            last.trailing_comments.append(&mut comments);
        }
        if has_braces {
            self.cursor.expect("}")?;
            self.cursor.eat(";")?;
        }
        Ok(alternatives)
    }
}

/// Rust code up to one of `ends`, outside angle brackets.
fn code_until(cursor: &mut Cursor<'_>, wanted: &str, ends: &[&str]) -> Fallible<Span> {
    cursor.code(wanted, |at, angles| at.word() == ";" || angles == 0 && ends.contains(&at.word()))
}

fn rule_type(cursor: &mut Cursor<'_>) -> Fallible<Type> {
    let span = code_until(cursor, "a type", &["="])?;
    let mut symbols = Vec::new();
    let mut from = span.start as usize;
    while let Some(gap) = cursor.text[from..span.end as usize].find('#') {
        let mut inner = Cursor::new("")?;
        inner.text = &cursor.text[..span.end as usize];
        inner.resume_at(from + gap)?;
        let first = inner.expect("#")?;
        let symbol = symbol(&mut inner, 0)?;
        from = inner.expect("#")?.end as usize;
        symbols.push((inner.since(first), symbol));
    }
    Ok(Type { span, symbols })
}

fn alternative(cursor: &mut Cursor<'_>) -> Fallible<Alternative> {
    let first = cursor.span();
    let mut alternative = Alternative { span: first, symbols: symbols(cursor, 0)?, ..Alternative::default() };
    if !alternative.symbols.is_empty() {
        alternative.span = cursor.since(first);
    }
    if cursor.eat("if")? {
        alternative.condition = Some(condition(cursor)?);
    }
    for (arrow, kind) in [("=>@L", Kind::Lookahead), ("=>@R", Kind::Lookbehind)] {
        if cursor.eat(arrow)? {
            alternative.symbols.iter_mut().for_each(|symbol| symbol.choice = Choice::No);
            alternative.symbols.push(Symbol { span: cursor.previous, choice: Choice::Anonymous, kind });
            return Ok(alternative);
        }
    }
    let fallible = cursor.eat("=>?")?;
    if fallible || cursor.eat("=>")? {
        // In an expression, `<` is not a bracket.
        let code = cursor.code("an action", |at, _| matches!(at.word(), "," | ";"))?;
        alternative.action = Some(Action { code, fallible });
    } else if alternative.symbols.is_empty() {
        return cursor.expected("a symbol or `=>`").into();
    }
    Ok(alternative)
}

fn condition(cursor: &mut Cursor<'_>) -> Fallible<Condition> {
    let parameter = name(cursor, "a macro's parameter")?;
    for (operator, is_negated, is_regex) in
        [("==", false, false), ("!=", true, false), ("~~", false, true), ("!~", true, true)]
    {
        if cursor.eat(operator)? {
            return Ok(Condition { parameter, is_negated, is_regex, operand: string(cursor)? });
        }
    }
    cursor.expected("`==`, `!=`, `~~` or `!~`").into()
}

fn symbols(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Vec<Symbol>> {
    let mut symbols = Vec::new();
    while !matches!(cursor.word(), "" | "," | ";" | "}" | ")" | "=" | "if") {
        symbols.push(symbol(cursor, depth)?);
    }
    Ok(symbols)
}

fn symbol(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Symbol> {
    if !cursor.eat("<")? {
        return repeated(cursor, depth);
    }
    let choice = choice(cursor)?;
    let symbol = repeated(cursor, depth)?;
    cursor.expect(">")?;
    Ok(Symbol { choice, ..symbol })
}

/// What follows a `<`, up to the symbol.
fn choice(cursor: &mut Cursor<'_>) -> Fallible<Choice> {
    let is_in_pattern =
        |word: &&str| matches!(*word, "(" | ")" | ",") || word.starts_with(crate::characters::is_letter);
    if cursor.ahead().take(limits::ALTERNATIVE_LENGTH).find(|word| !is_in_pattern(word)) != Some(":") {
        return Ok(Choice::Anonymous);
    }
    let mutable = cursor.eat("mut")?;
    let is_tuple = cursor.word() == "(";
    let span = if is_tuple { cursor.take_tree()? } else { cursor.name("a name")? };
    cursor.expect(":")?;
    let written = cursor.slice(span).to_owned();
    Ok(if is_tuple { Choice::Pattern(written) } else { Choice::Named { name: written, mutable } })
}

fn repeated(cursor: &mut Cursor<'_>, mut depth: usize) -> Fallible<Symbol> {
    let first = cursor.span();
    let kind = atom(cursor, depth)?;
    let mut symbol = Symbol::new(cursor.since(first), kind);
    loop {
        let repeat = match cursor.word() {
            "?" => Repeat::Optional,
            "*" => Repeat::Star,
            "+" => Repeat::Plus,
            _ => return Ok(symbol),
        };
        depth = deeper(depth, cursor.take()?)?;
        symbol = Symbol::new(cursor.since(first), Kind::Repeat(Box::new(symbol), repeat));
    }
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Fallible<Kind> {
    for (spelling, kind) in [("@L", Kind::Lookahead), ("@R", Kind::Lookbehind), ("!", Kind::Error)] {
        if cursor.eat(spelling)? {
            return Ok(kind);
        }
    }
    if cursor.eat("(")? {
        let symbols = symbols(cursor, deeper(depth, cursor.previous)?)?;
        cursor.expect(")")?;
        return Ok(Kind::Group(symbols));
    }
    let name = match terminal(cursor)?.spelling {
        Spelling::Quoted(text) => return Ok(Kind::Quoted(text)),
        Spelling::Regex(pattern) => return Ok(Kind::Regex(pattern)),
        Spelling::Bare(name) => name,
    };
    let mut arguments = Vec::new();
    // With a space between, the `<` starts the next symbol.
    if cursor.previous.end == cursor.span().start && cursor.eat("<")? {
        while !cursor.eat(">")? {
            let argument = symbol(cursor, deeper(depth, cursor.previous)?)?;
            arguments.push(Symbol { choice: Choice::No, ..argument });
            cursor.eat(",")?;
        }
    }
    Ok(Kind::Name(name, arguments))
}

fn terminal(cursor: &mut Cursor<'_>) -> Fallible<Terminal> {
    let first = cursor.span();
    let spelling = match cursor.kind() {
        Token::String => Spelling::Quoted(string(cursor)?.text),
        Token::RawString => {
            let quoted = cursor.word().trim_start_matches(char::is_alphabetic).trim_matches('#');
            cursor.take()?;
            Spelling::Regex(quoted[1..quoted.len() - 1].to_owned())
        }
        _ => Spelling::Bare(name(cursor, "a symbol")?.text),
    };
    Ok(Terminal { span: cursor.since(first), spelling })
}

/// A name, which between backticks may hold anything.
fn name(cursor: &mut Cursor<'_>, wanted: &str) -> Fallible<Name> {
    let escaped = cursor.rest().strip_prefix('`').and_then(|rest| rest.split_once('`'));
    let span = match escaped {
        Some((inside, _)) => cursor.take_bytes(inside.len() + 2)?,
        None => cursor.name(wanted)?,
    };
    Ok(Name { text: cursor.slice(span).trim_matches('`').trim_start_matches("r#").to_owned(), span })
}

pub(super) fn string(cursor: &mut Cursor<'_>) -> Fallible<Name> {
    if cursor.kind() != Token::String {
        return cursor.expected("a string").into();
    }
    let span = cursor.take()?;
    match syn::parse_str::<syn::LitStr>(cursor.slice(span)) {
        Ok(literal) => Ok(Name { text: literal.value(), span }),
        Err(_) => {
            Diagnostic::error(Code::Syntax, "this string has an escape that Rust does not know").at(span, "").into()
        }
    }
}

pub(super) fn deeper(depth: usize, span: Span) -> Fallible<usize> {
    if depth >= limits::NESTING {
        let message = format!("groups, repeats and arguments nest more than {} deep", limits::NESTING);
        return Diagnostic::error(Code::Limit, message).at(span, "the limit is reached here").into();
    }
    Ok(depth + 1)
}

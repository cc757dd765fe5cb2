//! From the text of a LALRPOP grammar to its tree.

use super::attributes::{self, Attributes};
use super::symbols::{alternative, name, symbol, terminal};
use super::tree::{Alternative, Grammar, Item, ItemKind, Rule, Type};
use crate::cursor::{Cursor, commented};
use crate::rust;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::Kind as Token;
use ll1gen_base::source::Span;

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

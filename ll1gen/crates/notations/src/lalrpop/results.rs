//! Turns the code after `=>?`, which gives a `Result`, into an action of `.g`, which gives a value and fails by `?`.

use crate::rust::{self, Rust};
use ll1gen_base::limits;
use ll1gen_base::rust_tokens::Kind;
use std::ops::Range;

/// With one of these in it, an expression may leave its error's type open, and `?` could not settle that.
const OPEN_ENDED: [&str; 7] = ["into", "Into", "From", "collect", "sum", "Ok", "Err"];
const DIVERGING: [&str; 5] = ["return", "panic", "unreachable", "todo", "unimplemented"];

/// `block` gives a `Result` with the type `error`. What comes back is a block too.
pub(super) fn unwrapped(block: &str, error: &str) -> String {
    let mut unwrapper = Unwrapper { rust: Rust::new(block) };
    let whole = 0..unwrapper.rust.len();
    let returns = unwrapper.rust.has("return");
    let plain = unwrapper.expression(whole, 0).map(|()| unwrapper.rust.finish());
    // Only an action that can fail may `return` a `Result`.
    plain.filter(|plain| !returns || rust::looks_fallible(plain)).unwrap_or_else(|| {
        let inside = block[1..block.len() - 1].trim();
        let value = if block.contains('\n') || inside.contains(';') { block } else { inside };
        let indent = rust::closing_indent(block);
        format!("{{\n{indent}let result: Result<_, {error}> = {value};\n{indent}result?\n}}")
    })
}

/// Each method gives nothing if the code has a shape that it does not know.
struct Unwrapper<'a> {
    rust: Rust<'a>,
}

impl Unwrapper<'_> {
    fn expression(&mut self, range: Range<usize>, depth: usize) -> Option<()> {
        let Range { start, end } = range;
        if start >= end || depth > limits::NESTING {
            return None;
        }
        let is_call = self.rust.word(start + 1) == "(" && self.rust.after_tree(start + 1) == end;
        let is_whole = self.after_block_like(start) == Some(end);
        match self.rust.word(start) {
            "Ok" if is_call && start + 3 < end => self.rust.unwrap(start..end, start + 2..end - 1),
            "Err" if is_call => self.rust.insert_before(start, "return "),
            word if DIVERGING.contains(&word) => {}
            "{" if is_whole => self.block(start, depth)?,
            "if" if is_whole => self.branches(start..end, depth)?,
            "match" if is_whole => self.arms(self.body(start)?, depth)?,
            _ if self.takes_question_mark(start..end) => self.rust.insert_after(end - 1, "?"),
            _ => return None,
        }
        Some(())
    }

    /// Whether it is a call, or a chain of calls, whose type is plain from itself.
    fn takes_question_mark(&self, range: Range<usize>) -> bool {
        let is_link = |at: usize| {
            matches!(
                self.rust.kind(at),
                Kind::Identifier | Kind::Number | Kind::Open('(' | '[', _) | Kind::Punct('.' | ':' | '<' | '>' | '?')
            )
        };
        let is_chain = self.rust.trees(range.clone()).all(is_link) && self.rust.word(range.end - 1) == ")";
        is_chain && !range.into_iter().any(|at| OPEN_ENDED.contains(&self.rust.word(at)))
    }

    /// The first `{` after `if`, `match` and their like that is not part of a pattern.
    fn body(&self, keyword: usize) -> Option<usize> {
        let is_body =
            |&at: &usize| self.rust.word(at) == "{" && !matches!(self.rust.word(self.rust.after_tree(at)), "=" | "in");
        self.rust
            .trees(keyword..self.rust.len())
            .take_while(|&at| !matches!(self.rust.kind(at), Kind::Close(_)))
            .find(is_body)
    }

    /// The end of an expression that needs no `;`, if one starts here.
    fn after_block_like(&self, start: usize) -> Option<usize> {
        if !matches!(self.rust.word(start), "{" | "if" | "match" | "for" | "while" | "loop" | "unsafe" | "fn") {
            return None;
        }
        let mut end = self.rust.after_tree(self.body(start)?);
        while self.rust.word(end) == "else" {
            end = self.rust.after_tree(self.body(end)?);
        }
        Some(end)
    }

    fn block(&mut self, opener: usize, depth: usize) -> Option<()> {
        let end = self.rust.after_tree(opener) - 1;
        let last_semicolon = self.rust.trees(opener + 1..end).filter(|&at| self.rust.word(at) == ";").last();
        let mut start = last_semicolon.unwrap_or(opener) + 1;
        while let Some(next) =
            self.after_block_like(start).filter(|&next| next < end && !matches!(self.rust.word(next), "." | "?"))
        {
            start = next;
        }
        // With no value at its end, it has returned already.
        if start == end { Some(()) } else { self.expression(start..end, depth + 1) }
    }

    fn branches(&mut self, range: Range<usize>, depth: usize) -> Option<()> {
        let mut keyword = range.start;
        while keyword < range.end {
            let body = self.body(keyword)?;
            self.block(body, depth)?;
            keyword = self.rust.after_tree(body);
        }
        Some(())
    }

    fn arms(&mut self, opener: usize, depth: usize) -> Option<()> {
        let end = self.rust.after_tree(opener) - 1;
        let mut arm = opener + 1;
        while arm < end {
            let start = self.rust.trees(arm..end).find_map(|at| self.rust.after(at, "= >"))?;
            let block_end = self.after_block_like(start).filter(|&next| !matches!(self.rust.word(next), "." | "?"));
            let stop =
                block_end.or_else(|| self.rust.trees(start..end).find(|&at| self.rust.word(at) == ",")).unwrap_or(end);
            // A comma inside `::<A, B>` ends no arm.
            let count = |mark: &str| self.rust.trees(start..stop).filter(|&at| self.rust.word(at) == mark).count();
            if block_end.is_none() && count("<") > count(">") {
                return None;
            }
            self.expression(start..stop, depth + 1)?;
            arm = stop + usize::from(self.rust.word(stop) == ",");
        }
        Some(())
    }
}

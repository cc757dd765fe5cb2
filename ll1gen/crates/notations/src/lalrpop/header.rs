//! The declarations that LALRPOP's `grammar…;` and `extern` block become, and what must change around the grammar.

use super::errors::Errors;
use super::tree::{Grammar, Kind};
use crate::characters::is_letter;
use crate::draft::Port;
use crate::rust::Rust;
use ll1gen_base::source::Span;
use std::collections::HashMap;

pub(super) struct Header<'a> {
    pub text: &'a str,
    pub grammar: &'a Grammar,
    pub errors: &'a Errors,
}

impl Header<'_> {
    fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn recovers(&self) -> bool {
        let mut found = false;
        self.grammar.rules().for_each(|rule| rule.walk(&mut |symbol| found |= matches!(symbol.kind, Kind::Error)));
        found
    }

    pub fn declarations(&self) -> Vec<String> {
        let Grammar { token, location, parameters, .. } = self.grammar;
        let mut lines = Vec::from_iter(self.generics());
        for &(name, ty) in parameters {
            lines.push(format!("%context {}: {};", self.slice(name), self.context_type(ty)));
        }
        lines.extend(self.errors.is_declared.then(|| format!("%error {};", self.errors.error)));
        if let Some(token) = token {
            lines.push(format!("%lexer {};", self.slice(*token)));
            lines.push("%input ();".to_owned());
            let location = location.map(|span| self.slice(span)).filter(|&location| location != "usize");
            lines.extend(location.map(|location| format!("%location {location};")));
        }
        if self.recovers() {
            lines.extend(["%recover;".to_owned(), "%report_all;".to_owned()]);
        }
        lines
    }

    /// `Env<'a>` may be an alias of `&'a mut`, which must be lent anew to each action. So if the lifetime stands
    /// only in such places, it is left out.
    fn context_type(&self, ty: Span) -> String {
        let written = self.errors.in_type(self.slice(ty));
        let Some(lifetime) = first_lifetime(&written).filter(|&lifetime| lifetime != "'input" && lifetime != "'static")
        else {
            return written;
        };
        let types = self.grammar.parameters.iter().map(|&(_, ty)| self.slice(ty));
        let expected = 1 + types.filter(|ty| first_lifetime(ty) == Some(lifetime)).count();
        let is_whole = |&(at, _): &(usize, &str)| !self.text[at + lifetime.len()..].starts_with(is_letter);
        let is_only_there = self.text.match_indices(lifetime).filter(is_whole).count() == expected;
        if is_only_there { written.replacen(lifetime, "'_", 1) } else { written }
    }

    /// `.g` knows `'input`, and any lifetime that a `%context` names, without being told.
    fn generics(&self) -> Option<String> {
        let predicates = self.grammar.predicates.map(|span| self.slice(span).trim_end_matches(','));
        let contexts: Vec<String> =
            self.grammar.parameters.iter().map(|&(_, ty)| self.errors.in_type(self.slice(ty))).collect();
        let token = self.grammar.token.map(|span| self.slice(span));
        let is_needed = |name: &&str| {
            let is_in = |code: &str| Rust::new(code).has(name);
            let is_known = contexts.iter().any(|ty| is_in(ty)) && !predicates.into_iter().chain(token).any(is_in);
            let is_used = self.text.matches(*name).nth(1).is_some();
            !name.starts_with('\'') || *name != "'input" && is_used && !is_known
        };
        let rust = Rust::new(self.slice(self.grammar.generics?));
        let parameters: Vec<&str> =
            (0..rust.len()).map(|at| rust.word(at)).filter(|&word| word != ",").filter(is_needed).collect();
        let clause = predicates.map_or(String::new(), |predicates| format!(" where {predicates}"));
        (!parameters.is_empty()).then(|| format!("%generics<{}>{clause};", parameters.join(", ")))
    }

    /// `names` gives what `.g` calls each rule.
    pub fn port(&self, names: &HashMap<String, String>) -> Port {
        let grammar = self.grammar;
        let mut port = Port { unneeded_for_build: vec!["lalrpop"], old_module: "`lalrpop_mod!`", ..Port::default() };
        port.module_items = grammar.module_attributes.iter().map(|&span| self.slice(span).to_owned()).collect();
        let contexts = || grammar.parameters.iter().map(|&(name, _)| self.slice(name));
        let source = if grammar.token.is_some() { "tokens" } else { "input" };
        let old_arguments: Vec<&str> = contexts().chain([source]).collect();
        let new_arguments: Vec<&str> = [source].into_iter().chain(contexts()).collect();
        let suffix = if self.recovers() { "_recovering" } else { "" };
        for rule in grammar.rules().filter(|rule| rule.visibility.is_some()) {
            let old = format!("{}Parser::new().parse({})", rule.name.text, old_arguments.join(", "));
            port.calls.push((old, format!("parse_{}{suffix}({})", names[&rule.name.text], new_arguments.join(", "))));
        }
        port.preparations.extend(grammar.token.map(|_| self.token_adapter()));
        port.remarks = self.remarks();
        port.unneeded.extend((!self.errors.keeps_crate).then_some("lalrpop-util"));
        port
    }

    fn token_adapter(&self) -> String {
        let never_fails = if self.errors.is_declared {
            format!("Ok::<_, {}>", self.errors.error)
        } else {
            "Ok::<_, std::convert::Infallible>".to_owned()
        };
        match (self.grammar.location, self.grammar.error) {
            (Some(_), Some(_)) => "let tokens = tokens.into_iter().map(|item| match item {\n    \
                Ok((start, token, end)) => (Ok(token), start..end),\n    \
                Err(error) => (Err(error), Default::default()), // or the error's own place\n});"
                .to_owned(),
            (Some(_), None) => format!(
                "let tokens = tokens.into_iter().map(|(start, token, end)| ({never_fails}(token), start..end));"
            ),
            (None, _) => format!(
                "let tokens = tokens.into_iter().zip(0..).map(|(token, at)| ({never_fails}(token), at..at + 1));"
            ),
        }
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        let mut remark = |holds: bool, text: &str| remarks.extend(holds.then(|| text.to_owned()));
        remark(true, "A call fails with `ll1gen_runtime::ParseError`, which has `span()`, `expected()` and `kind()`.");
        remark(
            self.errors.is_declared,
            "What was in `ParseError::User` is now its `cause()`. A function that an action calls with `?` returns that alone.",
        );
        let recovers = self.recovers();
        remark(
            recovers,
            "A `_recovering` call gives a `value`, if there is one, and all `errors`, also those that no `error` alternative took.",
        );
        let keeps_crate = self.errors.keeps_crate;
        remark(
            keeps_crate,
            "The actions build LALRPOP's errors themselves, so `lalrpop-util` stays, for its types alone.",
        );
        remark(
            keeps_crate && recovers,
            "The `ErrorRecovery` that they get for `!` has a place, but no token and no `dropped_tokens`. The call's `errors` say more.",
        );
        let gives_report = recovers && !keeps_crate;
        remark(
            gives_report,
            &format!("What `!` gave is now an `{}`: change any alias of `ErrorRecovery` to that.", self.errors.report),
        );
        remarks
    }
}

/// The `'a` of `Name<'a, …>`.
fn first_lifetime(ty: &str) -> Option<&str> {
    let rust = Rust::new(ty);
    let opener = (0..rust.len()).find(|&at| !rust.word(at).starts_with(is_letter) && rust.word(at) != ":")?;
    rust.after(opener, "<").map(|at| rust.word(at)).filter(|word| word.starts_with('\''))
}

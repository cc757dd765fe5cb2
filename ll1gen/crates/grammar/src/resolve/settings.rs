//! Checks that the declarations of a grammar agree with one another.

use super::{Meaning, Resolver, defined_twice};
use crate::ast::Name;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::{Notation, Span};

impl Resolver<'_> {
    pub(super) fn check_settings(&mut self) {
        let file = self.file;
        self.check_distinct(file.settings.contexts.iter().map(|(name, _)| name).collect());
        self.check_distinct(file.fragments.iter().map(|fragment| &fragment.name).collect());
        for (limit, directive) in [(file.settings.max_depth, "%max_depth"), (file.settings.max_stack, "%max_stack")] {
            if let Some(limit) = limit.filter(|limit| limit.value == 0) {
                self.report(refusal(&format!("`{directive}` must be at least 1"), limit.span));
            }
        }
        self.check_recovery();
        self.check_lexer();
        self.check_function_names();
    }

    fn check_distinct(&mut self, names: Vec<&Name>) {
        let mut seen = std::collections::HashMap::new();
        for name in names {
            if let Some(earlier) = seen.insert(&*name.text, name.span) {
                self.report(defined_twice(&name.text, name.span, earlier));
            }
        }
    }

    fn check_recovery(&mut self) {
        let settings = &self.file.settings;
        if settings.recovers() || self.source.notation != Notation::Native {
            return;
        }
        if let Some(token) = self.grammar.error_token {
            let error = refusal("the `error` token needs a parser that recovers", self.grammar.tokens[token].span);
            self.report(error.help("add `%recover;` or `%tree;`, or define a rule named `error`"));
        }
        if let Some(report_all) = settings.report_all {
            let error = refusal("`%report_all` needs a parser that recovers", report_all.span);
            self.report(error.help("add `%recover;` or `%tree;`"));
        }
    }

    fn check_lexer(&mut self) {
        let settings = &self.file.settings;
        let location = settings.location.map(|location| location.span);
        let Some(lexer) = settings.lexer else {
            for (span, directive) in [(settings.no_text, "%input ()"), (location, "%location")] {
                let Some(span) = span else { continue };
                let error = refusal(&format!("`{directive}` is for your own lexer"), span);
                self.report(error.help("declare the type of its tokens: `%lexer Token;`"));
            }
            return;
        };
        let contextual = settings.contextual.map(|contextual| contextual.span);
        let indent = self.file.indent.as_ref().map(|indent| indent.span);
        for (span, directive) in [(contextual, "%contextual"), (indent, "%indent")] {
            let Some(span) = span else { continue };
            let error = refusal(&format!("`{directive}` is for the generated lexer"), span);
            self.report(error.at(lexer.span, "your own lexer is declared here"));
        }
        let Some(without_offsets) = settings.no_text.or(location) else { return };
        let tree = settings.tree.as_ref().map(|tree| tree.span);
        let prefix = settings.prefix.map(|prefix| prefix.span);
        for (span, directive) in [(tree, "%tree"), (prefix, "%prefix")] {
            let Some(span) = span else { continue };
            let error = refusal(&format!("`{directive}` needs a text, and tokens with offsets into it"), span);
            self.report(error.at(without_offsets, "this says that there are none"));
        }
    }

    fn check_function_names(&mut self) {
        let settings = &self.file.settings;
        let added = [
            (settings.recover.is_some(), "%recover", "_recovering"),
            (settings.tree.is_some(), "%tree", "_tree"),
            (settings.prefix.is_some(), "%prefix", "_prefix"),
        ];
        for &entry in &self.grammar.entries {
            let rule = &self.grammar.rules[entry];
            for (_, directive, suffix) in added.iter().filter(|(wanted, ..)| *wanted) {
                let name = format!("{}{suffix}", rule.name);
                if let Some(&(Meaning::Rule(other), span)) = self.names.get(&*name)
                    && self.grammar.entries.contains(&other)
                {
                    let help = format!("rename one rule: `{directive}` adds a function for `{}`", rule.name);
                    self.diagnostics.push(defined_twice(&format!("parse_{name}"), span, rule.span).help(help));
                }
            }
        }
    }
}

fn refusal(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::BadDeclaration, message).at(span, "")
}

//! One grammar, and what has been worked out about it so far.

use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{self, Class};
use ll1gen_workbench::pipeline::{self, Checked};
use ll1gen_workbench::report::Study;
use serde_json::Value;
use std::cell::OnceCell;

/// What messages call the grammar.
pub const NAME: &str = "grammar";

pub struct Read {
    pub source: Source,
    file: ast::File,
    pub grammar: Grammar,
}

self_cell::self_cell! {
    pub struct Studied {
        owner: Read,
        #[not_covariant]
        dependent: Study,
    }
}

pub struct Session {
    /// The grammar's text, notation and class, as the page gave them.
    subject: Value,
    pub source: Source,
    /// Why the text could not be taken at all.
    fault: Option<Diagnostic>,
    class: Option<Class>,
    studied: OnceCell<Option<Studied>>,
    checked: OnceCell<(Option<Checked>, Vec<Diagnostic>)>,
}

impl Session {
    pub fn new(subject: &Value) -> Self {
        let bytes = subject["grammar"].as_str().unwrap_or_default().as_bytes();
        let named = Notation::ALL.iter().copied().find(|notation| subject["notation"] == notation.names()[0]);
        let notation = named.unwrap_or_else(|| ll1gen_notations::detect(NAME, bytes));
        let (source, fault) = Source::decode(NAME, notation, bytes);
        let class = Class::ALL.into_iter().find(|class| subject["class"] == class.keyword());
        Session { subject: subject.clone(), source, fault, class, studied: OnceCell::new(), checked: OnceCell::new() }
    }

    pub fn is_about(&self, subject: &Value) -> bool {
        self.subject == *subject
    }

    /// What a build would get, and what it would say.
    pub fn checked(&self) -> &(Option<Checked>, Vec<Diagnostic>) {
        self.checked.get_or_init(|| {
            if let Some(fault) = &self.fault {
                return (None, vec![fault.clone()]);
            }
            let mut diagnostics = Vec::new();
            (pipeline::check(&self.source, self.class, &mut diagnostics), diagnostics)
        })
    }

    /// `None` if the grammar cannot be read.
    pub fn studied(&self) -> Option<&Studied> {
        let study = || {
            let (file, grammar) = pipeline::read(&self.source, &mut Vec::new()).filter(|_| self.fault.is_none())?;
            let read = Read { source: self.source.clone(), file, grammar };
            Some(Studied::new(read, |read| Study::new(&read.source, &read.file, &read.grammar, self.class)))
        };
        self.studied.get_or_init(study).as_ref()
    }
}

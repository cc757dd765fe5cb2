//! One grammar, for a page that asks for a view at a time. What is costly is worked out once.

use super::html::{Fragment, Page};
use super::walkthrough::{self, Walkthrough};
use super::{automaton, rails, rewriting, sections, sets, tables, trees};
use crate::classification::{Classification, Method};
use crate::interpreter::driver::{Driver, Form};
use crate::interpreter::setup;
use crate::parse::{self, Complaint};
use crate::rewrite;
use ll1gen_analysis::plan::{self, Lr};
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{self, Class};
use std::cell::OnceCell;

#[derive(Clone, Copy)]
pub enum View {
    Sets,
    LlTable,
    LrTable,
    Automaton,
    Diagrams,
}

#[derive(Clone, Copy)]
pub enum Direction {
    TopDown,
    BottomUp,
}

pub struct Study<'a> {
    source: &'a Source,
    file: &'a ast::File,
    grammar: &'a Grammar,
    /// It overrides the grammar's own.
    class: Option<Class>,
    classification: OnceCell<Fallible<Classification>>,
    /// By class, and last with none.
    drivers: [OnceCell<Option<Driver<'a>>>; Class::ALL.len() + 1],
}

impl<'a> Study<'a> {
    pub fn new(source: &'a Source, file: &'a ast::File, grammar: &'a Grammar, class: Option<Class>) -> Self {
        Study { source, file, grammar, class, classification: OnceCell::new(), drivers: Default::default() }
    }

    pub fn classification(&self) -> Fallible<&Classification> {
        let classification = self.classification.get_or_init(|| Classification::new(self.grammar, &Method::ALL));
        classification.as_ref().map_err(Clone::clone)
    }

    /// Token names, if the grammar's lexer cannot be run.
    pub fn form(&self) -> Form {
        setup::form(self.source, self.grammar, false).unwrap_or(Form::TokenNames)
    }

    /// Of a large grammar it shows a part, with the rule, the state or the row numbered `around`.
    pub fn view(&self, view: View, around: usize) -> Fallible<Fragment> {
        let grammar = self.grammar;
        let mut page = Page::for_fragment(around);
        match view {
            View::Sets => {
                let classification = self.classification()?;
                sets::write(&mut page, grammar, &classification.ll);
                sections::oddities(&mut page, classification);
                sets::write_rounds(&mut page, grammar, &classification.ll);
            }
            View::LlTable => tables::ll1(&mut page, grammar, &self.classification()?.ll),
            View::LrTable => self.with_lr(|class, lr| tables::action_goto(&mut page, grammar, class, lr))?,
            View::Automaton => self.with_lr(|class, lr| automaton::write(&mut page, grammar, class, lr))?,
            View::Diagrams => rails::write(&mut page, grammar),
        }
        Ok(page.into_fragment())
    }

    /// The steps towards LL(1), and the new grammar if they change anything.
    pub fn rewrite(&self, around: usize) -> Fallible<(Fragment, Option<String>)> {
        let outcome = rewrite::rewrite(self.source, self.file, self.grammar, &[], true)?;
        let is_changed = outcome.result.text != self.source.text;
        let mut page = Page::for_fragment(around);
        rewriting::write(&mut page, &outcome, is_changed);
        Ok((page.into_fragment(), is_changed.then_some(outcome.result.text)))
    }

    /// The errors of an input, and its tree as a drawing, after recovery. `None` if the grammar has no parser.
    pub fn parse(&self, input: &str) -> Option<(Vec<Complaint>, Option<String>)> {
        let options = parse::Options { recover: true, tree: true, ..Default::default() };
        let parsed = parse::parse(self.driver(self.class)?, input.as_bytes(), self.form(), options);
        let drawing = parsed.outline.as_ref().map(|outline| trees::of_input(outline, input));
        Some((parsed.complaints, drawing))
    }

    /// The error says why there is none.
    pub fn walkthrough(&self, input: &str, direction: Direction) -> Result<Walkthrough, String> {
        let driver = match direction {
            Direction::TopDown => self.driver(Some(Class::Ll1)).ok_or("This grammar has no LL(1) parser.")?,
            Direction::BottomUp => self
                .lr_driver()
                .ok_or_else(|| format!("This grammar has no {} parser.", self.lr_class().map_or("LR", Class::title)))?,
        };
        walkthrough::walk(driver, input, self.form())
    }

    fn driver(&self, class: Option<Class>) -> Option<&Driver<'a>> {
        let class = plan::class_of(self.grammar, class);
        let slot = &self.drivers[class.map_or(Class::ALL.len(), |class| class as usize)];
        slot.get_or_init(|| Driver::new(self.source, self.grammar, class, 0).ok()).as_ref()
    }

    /// The LR class that is asked for, by the page or by the grammar.
    fn lr_class(&self) -> Option<Class> {
        plan::class_of(self.grammar, self.class).filter(|&class| class != Class::Ll1)
    }

    /// For an LL(1) grammar too, it is of the simplest LR class that fits.
    fn lr_driver(&self) -> Option<&Driver<'a>> {
        let own = self.driver(self.class).filter(|driver| driver.ll.is_none());
        let simplest =
            || [Class::Slr1, Class::Lalr1, Class::Lr1].into_iter().find_map(|class| self.driver(Some(class)));
        if self.lr_class().is_some() { own } else { own.or_else(simplest) }
    }

    /// The states that are shown must be those of a walkthrough, if there can be one.
    fn with_lr(&self, show: impl FnOnce(&str, &Lr)) -> Fallible<()> {
        if let Some(driver) = self.lr_driver() {
            show(driver.class().title(), &driver.lr);
            return Ok(());
        }
        let classification = self.classification()?;
        let keyword = self.lr_class().map(Class::keyword);
        let asked = classification.lr.iter().find(|(method, _)| Some(method.keyword()) == keyword);
        if let Some((method, lr)) = asked.or(classification.chosen_lr(self.grammar)) {
            show(method.title(), lr.as_ref().map_err(Clone::clone)?);
        }
        Ok(())
    }
}

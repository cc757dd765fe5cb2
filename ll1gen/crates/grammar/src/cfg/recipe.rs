//! How a production's value is made from those of its symbols. Every engine follows the same recipes.

use ll1gen_base::ids::ActionId;
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    /// The actions to run, in order: those of `%inline` rules come before the production's own.
    pub steps: Vec<Step>,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: ActionId,
    pub arguments: Vec<Value>,
    /// The symbols at which a failure is located, if the action can fail.
    pub blame: Option<Range<usize>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    Unit,
    /// The value of the symbol at this index.
    Operand(usize),
    /// The result of the step at this index.
    Step(usize),
    /// The span of these symbols.
    Span(Range<usize>),
    /// Where the first token at or after the symbol at this index starts.
    NextStart(usize),
    /// Where the last token before the symbol at this index ends.
    LastEnd(usize),
    /// The error that the `error` token at this index stands for.
    Error(usize),
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    EmptyList,
    /// A list, with one more element.
    Push(Box<Value>, Box<Value>),
}

impl Value {
    fn walk(&self, visit: &mut dyn FnMut(&Value)) {
        visit(self);
        match self {
            Value::Tuple(members) => members.iter().for_each(|member| member.walk(visit)),
            Value::Some(inner) => inner.walk(visit),
            Value::Push(list, element) => {
                list.walk(visit);
                element.walk(visit);
            }
            _ => {}
        }
    }

    /// The same value, when its symbols and steps come after so many others.
    pub(super) fn shifted(&self, symbols: usize, steps: usize) -> Value {
        let shift = |value: &Value| value.shifted(symbols, steps);
        match self {
            Value::Operand(index) => Value::Operand(index + symbols),
            Value::Step(index) => Value::Step(index + steps),
            Value::Span(range) => Value::Span(range.start + symbols..range.end + symbols),
            Value::NextStart(index) => Value::NextStart(index + symbols),
            Value::LastEnd(index) => Value::LastEnd(index + symbols),
            Value::Error(index) => Value::Error(index + symbols),
            Value::Tuple(members) => Value::Tuple(members.iter().map(shift).collect()),
            Value::Some(inner) => Value::Some(Box::new(shift(inner))),
            Value::Push(list, element) => Value::Push(Box::new(shift(list)), Box::new(shift(element))),
            Value::Unit | Value::None | Value::EmptyList => self.clone(),
        }
    }
}

impl Step {
    pub(super) fn shifted(&self, symbols: usize, steps: usize) -> Step {
        Step {
            action: self.action,
            arguments: self.arguments.iter().map(|argument| argument.shifted(symbols, steps)).collect(),
            blame: self.blame.as_ref().map(|range| range.start + symbols..range.end + symbols),
        }
    }
}

impl Recipe {
    fn walk(&self, visit: &mut dyn FnMut(&Value)) {
        self.steps.iter().flat_map(|step| &step.arguments).chain([&self.value]).for_each(|value| value.walk(visit));
    }

    pub fn uses_step(&self, step: usize) -> bool {
        let mut used = false;
        self.walk(&mut |value| used |= *value == Value::Step(step));
        used
    }

    pub fn takes_an_error(&self) -> bool {
        let mut takes = false;
        self.walk(&mut |value| takes |= matches!(value, Value::Error(_)));
        takes
    }

    pub fn uses(&self, operand: usize) -> bool {
        let mut used = false;
        self.walk(&mut |value| used |= *value == Value::Operand(operand));
        used
    }

    /// The places between symbols whose positions in the input it needs. Place `n` is before symbol `n`.
    pub fn marks(&self) -> Vec<usize> {
        let mut marks: Vec<usize> = Vec::new();
        marks.extend(self.steps.iter().flat_map(|step| &step.blame).flat_map(|range| [range.start, range.end]));
        self.walk(&mut |value| match value {
            Value::Span(range) => marks.extend([range.start, range.end]),
            Value::NextStart(place) | Value::LastEnd(place) => marks.push(*place),
            _ => {}
        });
        marks.sort_unstable();
        marks.dedup();
        marks
    }
}

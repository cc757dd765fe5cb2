//! Gives operators precedence, by a custom and in among the lines that the grammar has.
//!
//! What is declared stays as it is. An operator with a level on one side gets the same on the other, and only one
//! that has none is placed by custom.

use super::customs::{Custom, Level};
use super::operators::{Operator, Position, serves_another};
use super::{forms, spelling, text};
use crate::Failure;
use ll1gen_base::diagnostic::Edit;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_base::source::Span;
use ll1gen_grammar::Precedence;
use ll1gen_grammar::ast::Associativity;
use ll1gen_grammar::cfg::Symbol;

/// Each alternative that could end, with the token that could go on instead.
pub(super) type Clashes = Set<(Span, TokenId)>;

pub(super) struct Ranking {
    pub edits: Vec<Edit>,
    /// Whether custom had a say, beside the grammar's own lines.
    pub follows_custom: bool,
    /// The operators, by index, that were placed with no custom to go by.
    pub guessed: Vec<usize>,
}

/// A precedence line: one that is there, or a new one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    line: usize,
    new: Option<Level>,
}

impl Slot {
    fn of(precedence: Precedence) -> Self {
        Slot { line: precedence.level as usize - 1, new: None }
    }

    /// Whether an alternative on this line ends before a token with `precedence`. `None` if that is not settled.
    fn ends_before(self, precedence: Precedence) -> Option<bool> {
        let theirs = Slot::of(precedence);
        match precedence.associativity {
            _ if self != theirs => Some(self.line > theirs.line),
            Associativity::Left => Some(true),
            Associativity::Right => Some(false),
            Associativity::Nonassoc | Associativity::Unspecified => None,
        }
    }
}

/// `None` if there is no way to say it.
pub(super) fn rank(
    failure: &Failure<'_>,
    operators: &[Operator<'_>],
    clashes: &Clashes,
    custom: &Custom,
) -> Option<Ranking> {
    let mut ranker = Ranker {
        failure,
        operators,
        custom,
        declared_levels: declared_levels(failure, operators, custom),
        token_slots: vec![None; failure.grammar.tokens.len()],
        additions: Map::new(),
        names: Map::new(),
        ranking: Ranking { edits: Vec::new(), follows_custom: false, guessed: Vec::new() },
    };
    let mut tokens = Set::new();
    for &(_, token) in clashes.iter() {
        tokens.insert(token);
    }
    for &token in tokens.iter() {
        ranker.rank_token(token)?;
    }
    // A `%prec` may do for several operators, so those that need one go first.
    for needs_prec in [true, false] {
        for (index, operator) in operators.iter().enumerate() {
            let is_borrowed = operator.last_token().is_none_or(|last| serves_another(operators, operator, last));
            let is_in_clash = clashes.iter().any(|&(span, _)| operator.ends_at(span));
            if is_borrowed == needs_prec && is_in_clash {
                ranker.rank_ending(index)?;
            }
        }
    }
    ranker.declare()?;
    Some(ranker.ranking)
}

/// For each line of the grammar, the customary levels of what it ranks.
fn declared_levels(failure: &Failure<'_>, operators: &[Operator<'_>], custom: &Custom) -> Vec<Vec<Level>> {
    let lines = &failure.file.precedence;
    let mut levels = vec![Vec::new(); lines.len()];
    for operator in operators {
        if let Some(precedence) = operator.declared {
            levels[Slot::of(precedence).line].push(custom.level(operator));
        }
    }
    for (line, levels) in lines.iter().zip(&mut levels) {
        if levels.is_empty() {
            // No operator here uses it, so its name is all there is to go by.
            let name = line.symbols.first().map_or("", |symbol| failure.source.slice(symbol.span));
            levels.push(match &*spelling::of_name(name.trim_matches(['"', '\''])) {
                "unary" => Level::Prefix,
                "else" | "then" | "noelse" => Level::OpenEnded,
                other => custom.infix(other).unwrap_or(Level::Unknown),
            });
        }
    }
    levels
}

struct Ranker<'a> {
    failure: &'a Failure<'a>,
    operators: &'a [Operator<'a>],
    custom: &'a Custom,
    declared_levels: Vec<Vec<Level>>,
    /// By token, for those that get a level.
    token_slots: Vec<Option<Slot>>,
    /// The symbols to write in each slot.
    additions: Map<Slot, Vec<String>>,
    /// The names that were made up for `%prec`.
    names: Map<Slot, String>,
    ranking: Ranking,
}

impl Ranker<'_> {
    fn associativity(&self, line: usize) -> Associativity {
        self.failure.file.precedence[line].associativity
    }

    fn token_slot(&self, token: TokenId) -> Option<Slot> {
        let declared = self.failure.grammar.tokens[token].precedence;
        declared.map(Slot::of).or(self.token_slots[token])
    }

    fn add_token(&mut self, token: TokenId, slot: Slot) {
        self.token_slots[token] = Some(slot);
        self.additions.entry(slot).or_default().push(self.failure.grammar.token_text(token));
    }

    /// Gives a token the level of the operator that it goes on with.
    fn rank_token(&mut self, token: TokenId) -> Option<()> {
        if self.token_slot(token).is_some() {
            return Some(());
        }
        // In `f - x`, the sign is read as infix, and not as the start of an argument.
        let takers = (0..self.operators.len()).filter(|&index| self.operators[index].leads.contains(&token));
        let taker = takers.min_by_key(|&index| {
            let operator = &self.operators[index];
            (operator.position == Position::Juxtaposed, operator.declared.is_none(), self.custom.level(operator))
        })?;
        let mut slot = self.slot(taker);
        if self.needs_two_lines(taker, slot) && !self.is_ranked_by_its_tokens(taker) {
            slot.new = Some(Level::Application);
        }
        self.add_token(token, slot);
        Some(())
    }

    /// A line that does not associate cannot settle `f a b`, so the arguments' tokens go just below the alternative.
    fn needs_two_lines(&self, index: usize, slot: Slot) -> bool {
        self.operators[index].position == Position::Juxtaposed
            && slot.new.is_none()
            && matches!(self.associativity(slot.line), Associativity::Nonassoc | Associativity::Unspecified)
    }

    fn is_ranked_by_its_tokens(&self, index: usize) -> bool {
        self.operators[index].declared.is_some() && self.operators[index].prec.is_none()
    }

    /// Gives an operator that ends in an operand its level, by its last token if that can be done.
    fn rank_ending(&mut self, index: usize) -> Option<()> {
        let operator = &self.operators[index];
        let mut slot = self.slot(index);
        if self.needs_two_lines(index, slot) && self.is_ranked_by_its_tokens(index) {
            slot = Slot { line: slot.line + 1, new: Some(Level::Application) };
        }
        self.associate(operator, slot);
        if operator.prec.is_some() {
            return Some(());
        }
        let mut inlinings = Vec::new();
        for &rule in &operator.lists {
            match forms::inlining(self.failure, rule) {
                Some(edit) => inlinings.push(edit),
                None => return self.mark(index, slot, false),
            }
        }
        self.ranking.edits.append(&mut inlinings);
        let Some(last) = operator.last_token().filter(|_| operator.position != Position::Juxtaposed) else {
            return self.mark(index, slot, true);
        };
        if self.token_slot(last) == Some(slot) || self.is_marked(operator) || self.must_stay(operator, last, slot) {
            return Some(());
        }
        let is_bracket = spelling::of_token(self.failure.grammar, last) == ")";
        let is_free = self.token_slot(last).is_none() && !is_bracket && !serves_another(self.operators, operator, last);
        if is_free && !(operator.position == Position::Prefix && self.is_only_a_name(slot)) {
            self.add_token(last, slot);
            return Some(());
        }
        self.mark(index, slot, true)
    }

    fn is_marked(&self, operator: &Operator<'_>) -> bool {
        let end = operator.alternative.span.end;
        self.ranking.edits.iter().any(|edit| edit.span.start == end && edit.text.starts_with(" %prec"))
    }

    /// Whether `slot` is a line such as `%right UMINUS`, which has no token and is there for `%prec`.
    fn is_only_a_name(&self, slot: Slot) -> bool {
        let tokens = 0..self.failure.grammar.tokens.len();
        slot.new.is_none() && !tokens.map(TokenId::new).any(|token| self.token_slot(token) == Some(slot))
    }

    /// Whether the operator has the level of `last` already, and would group otherwise in `slot` with some operator
    /// that is declared.
    fn must_stay(&self, operator: &Operator<'_>, last: TokenId, slot: Slot) -> bool {
        let tokens = &self.failure.grammar.tokens;
        let Some(own) = tokens[last].precedence else { return false };
        if !operator.lists.is_empty() || operator.leads.iter().any(|&lead| tokens[lead].precedence.is_none()) {
            return false;
        }
        let differs = |&lead: &TokenId| {
            tokens[lead].precedence.is_some_and(|other| Slot::of(own).ends_before(other) != slot.ends_before(other))
        };
        self.operators.iter().any(|other| other.leads.iter().any(differs))
    }

    /// `%precedence` gives an infix operator no side to group to, so it gets the customary one.
    fn associate(&mut self, operator: &Operator<'_>, slot: Slot) {
        let meets_itself = operator.is_open_left && operator.position == Position::Infix;
        if !meets_itself || slot.new.is_some() || self.associativity(slot.line) != Associativity::Unspecified {
            return;
        }
        let start = self.failure.file.precedence[slot.line].span.start as usize;
        let text = format!("%{}", text::keyword(self.custom.associativity(self.custom.level(operator))));
        self.ranking.edits.push(Edit { span: Span::new(start, start + "%precedence".len()), text });
        self.ranking.follows_custom = true;
    }

    /// Writes a `%prec` for one operator. Without `can_choose`, it must be on the whole alternative.
    fn mark(&mut self, index: usize, slot: Slot, can_choose: bool) -> Option<()> {
        let operator = &self.operators[index];
        let mut fits_alternative = true;
        let mut fits_choice = can_choose;
        for (other_index, other) in self.operators.iter().enumerate() {
            let shares_alternative = other.alternative.span == operator.alternative.span;
            let shares_choice = other.choice.span == operator.choice.span;
            if other.is_open_right
                && (shares_alternative || shares_choice)
                && self.slot(other_index) != self.slot(index)
            {
                fits_alternative &= !shares_alternative;
                fits_choice &= !shares_choice;
            }
        }
        let marked = if fits_alternative { operator.alternative } else { fits_choice.then_some(operator.choice)? };
        let name = self.name_of(slot, operator);
        let edit = text::insertion(marked.span.end, format!(" %prec {name}"));
        if !self.ranking.edits.iter().any(|other| other.span == edit.span) {
            self.ranking.edits.push(edit);
        }
        Some(())
    }

    /// Something to write after `%prec` for `slot`.
    fn name_of(&mut self, slot: Slot, operator: &Operator<'_>) -> String {
        let Failure { source, file, grammar, .. } = *self.failure;
        if let Symbol::Token(lead) = operator.symbols[1]
            && operator.position == Position::Infix
            && self.token_slot(lead) == Some(slot)
        {
            return grammar.token_text(lead);
        }
        if slot.new.is_none()
            && operator.position != Position::Juxtaposed
            && let Some(symbol) = file.precedence[slot.line].symbols.last()
        {
            return source.slice(symbol.span).to_owned();
        }
        if let Some(name) = self.names.get(&slot) {
            return name.clone();
        }
        let wanted = match self.custom.level(operator) {
            _ if operator.position == Position::Juxtaposed => "JUXTAPOSE",
            _ if operator.position == Position::Infix => "INFIX",
            Level::Binder | Level::Lambda => "LOOSEST",
            Level::OpenEnded | Level::Else => "OPEN_ENDED",
            Level::Not | Level::WordNot => "NEGATION",
            Level::Dereference => "TIGHTEST",
            _ => "PREFIX",
        };
        let mut name = text::fresh_name(source, wanted);
        while self.names.values().any(|taken| *taken == name) {
            name = text::fresh_name(source, &format!("{name}_"));
        }
        self.names.insert(slot, name.clone());
        self.additions.entry(slot).or_default().push(name.clone());
        name
    }

    /// Where an operator belongs.
    fn slot(&mut self, index: usize) -> Slot {
        let operator = &self.operators[index];
        if let Some(precedence) = operator.declared {
            return Slot::of(precedence);
        }
        self.ranking.follows_custom = true;
        let is_guess = self.custom.known_level(operator).is_none();
        if is_guess && !self.ranking.guessed.contains(&index) {
            self.ranking.guessed.push(index);
        }
        let level = self.custom.level(operator);
        let peer = self.declared_levels.iter().position(|levels| levels.contains(&level));
        match peer {
            Some(line) if level != Level::Unknown => Slot { line, new: None },
            _ => Slot { line: self.best_gap(level), new: Some(level) },
        }
    }

    /// The line before which `level` is out of the customary order with the fewest others.
    fn best_gap(&self, level: Level) -> usize {
        let mut best = 0;
        let mut least = 0;
        // Against the first gap.
        let mut disorder = 0;
        for (line, levels) in self.declared_levels.iter().enumerate() {
            for &other in levels {
                let weight = if other == Level::Unknown { 1 } else { 100 };
                disorder += if other > level { weight } else { -weight };
            }
            if disorder <= least {
                least = disorder;
                best = line + 1;
            }
        }
        best
    }

    /// Writes the additions.
    fn declare(&mut self) -> Option<()> {
        let source = self.failure.source;
        let declared = &self.failure.file.precedence;
        let mut new_lines = vec![Vec::new(); declared.len() + 1];
        for (slot, symbols) in self.additions.iter() {
            match slot.new {
                Some(level) => {
                    let associativity = self.custom.associativity(level);
                    new_lines[slot.line].push(text::precedence_line(source.notation, associativity, symbols));
                }
                None => {
                    let end = declared[slot.line].symbols.last()?.span.end;
                    self.ranking.edits.push(text::insertion(end, format!(" {}", symbols.join(" "))));
                }
            }
        }
        for (gap, lines) in new_lines.iter().enumerate() {
            self.ranking.edits.push(match (declared.get(gap), declared.last()) {
                _ if lines.is_empty() => continue,
                (Some(tighter), _) => text::lines_before(source, tighter.span.start, lines),
                (None, Some(last)) => text::lines_after(source, last.span, lines),
                (None, None) => text::declarations(self.failure, lines)?,
            });
        }
        Some(())
    }
}

//! Finds the alternatives that are operators, in whatever way they are written.

use super::{customs, spelling};
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::Set;
use ll1gen_base::source::Span;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use ll1gen_grammar::{Alternative, Grammar, Precedence, Term, TermKind};

/// The ways of writing out one alternative that are looked at.
const MOST_WAYS: usize = 256;
/// How deep rules that only list operators may be inside one another.
const DEEPEST_LIST: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Prefix,
    /// With any number of parts between its two outer operands.
    Infix,
    /// Two operands, with nothing between.
    Juxtaposed,
    /// With any number of parts after the operand.
    Postfix,
}

/// One way to write out an alternative that starts or ends with an operand.
#[derive(Clone)]
pub(super) struct Operator<'a> {
    pub rule: RuleId,
    pub alternative: &'a Alternative,
    /// The innermost alternative that was chosen in it. A `%prec` there is for this operator alone.
    pub choice: &'a Alternative,
    pub symbols: Vec<Symbol>,
    /// Rules that list operators, which have to be `%inline` for precedence to count.
    pub lists: Vec<RuleId>,
    /// From `%prec`.
    pub prec: Option<Precedence>,
    /// The level that the author has given it, by `%prec` or by one of its tokens.
    pub declared: Option<Precedence>,
    /// Whether it starts, or ends, with an operand that could itself be this operator.
    pub is_open_left: bool,
    pub is_open_right: bool,
    /// The tokens that can come after its left operand, if that is open.
    pub leads: Vec<TokenId>,
    pub position: Position,
    /// As the customs know it.
    pub spelling: String,
    /// Whether another operator is the start of this one, as with `if` and `if … else`.
    pub extends_another: bool,
    /// Whether its rule is no operand, but the last part of one, as the arm of a `match` is.
    pub is_fragment: bool,
}

impl Operator<'_> {
    /// Whether the alternative at `span` ends where this operator does.
    pub fn ends_at(&self, span: Span) -> bool {
        self.is_open_right && (self.alternative.span == span || self.choice.span == span)
    }

    /// The one that gives it a precedence, if it has no `%prec`.
    pub fn last_token(&self) -> Option<TokenId> {
        self.symbols.iter().rev().find_map(|symbol| if let Symbol::Token(token) = symbol { Some(*token) } else { None })
    }
}

/// `rule`, and the rules that it can be just one of, the widest first.
pub(super) fn narrower(cfg: &Cfg, rule: RuleId) -> Vec<RuleId> {
    let mut rules = vec![rule];
    let mut next = 0;
    while next < rules.len() {
        for production in cfg.productions_of(rules[next]) {
            if let [Symbol::Rule(inner)] = production.rhs[..]
                && !rules.contains(&inner)
            {
                rules.push(inner);
            }
        }
        next += 1;
    }
    rules
}

/// The operators of `operands` and of the rules that are narrower, and any other alternatives among `endings`.
pub(super) fn find<'a>(
    grammar: &'a Grammar,
    lr: &'a Lr,
    operands: &[RuleId],
    endings: &Set<Span>,
) -> Vec<Operator<'a>> {
    let mut finder = Finder { grammar, lr, is_operand: vec![false; lr.cfg.rules.len()] };
    for &operand in operands {
        for &rule in &narrower(&lr.cfg, operand) {
            finder.is_operand[rule] = true;
        }
    }
    let mut operators: Vec<Operator<'a>> = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        for alternative in if finder.is_operand[index] { &rule.alternatives[..] } else { &[] } {
            finder.add(RuleId::new(index), alternative, &mut operators);
        }
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        for alternative in if finder.is_operand[index] { &[] } else { &rule.alternatives[..] } {
            if endings.contains(&alternative.span) && !operators.iter().any(|it| it.ends_at(alternative.span)) {
                finder.add(RuleId::new(index), alternative, &mut operators);
            }
        }
    }
    for index in 0..operators.len() {
        let own = &operators[index];
        let is_start = |other: &Operator<'_>| own.symbols != other.symbols && own.symbols.starts_with(&other.symbols);
        let extends_another = operators.iter().any(is_start);
        operators[index].declared = declared_level(grammar, &operators, own);
        operators[index].extends_another = extends_another;
    }
    operators
}

/// Whether the precedence of `token` is there for some other operator than `own`, as that of `-` is for subtraction.
pub(super) fn serves_another(operators: &[Operator<'_>], own: &Operator<'_>, token: TokenId) -> bool {
    let leads = |other: &Operator<'_>| other.position != Position::Juxtaposed && other.leads.contains(&token);
    let starts = |other: &Operator<'_>| other.position == Position::Prefix && other.symbols[0] == Symbol::Token(token);
    let ends = |other: &Operator<'_>| other.is_open_right && other.last_token() == Some(token);
    match own.position {
        Position::Juxtaposed => operators.iter().any(|other| leads(other) || starts(other) || ends(other)),
        // In `e "not" "in" e`, the level of "not" is that of the prefix.
        _ if leads(own) => !ends(own) && own.is_open_right && operators.iter().any(starts),
        _ => operators.iter().any(leads),
    }
}

fn declared_level(grammar: &Grammar, operators: &[Operator<'_>], own: &Operator<'_>) -> Option<Precedence> {
    let level_of = |token: TokenId| grammar.tokens[token].precedence.filter(|_| !serves_another(operators, own, token));
    let by_last_token = own.last_token().filter(|_| own.is_open_right).and_then(level_of);
    let mut declared = own.prec.or(by_last_token);
    if declared.is_some() {
        return declared;
    }
    if let (Position::Prefix, Symbol::Token(first)) = (own.position, own.symbols[0]) {
        // `%right "fun";` is meant for the whole form, unless it is there because an argument can start so.
        let line = level_of(first)?.level;
        let is_for_arguments = |other: &Operator<'_>| {
            other.position == Position::Juxtaposed
                && declared_level(grammar, operators, other).is_some_and(|theirs| theirs.level <= line)
        };
        return level_of(first).filter(|_| !operators.iter().any(is_for_arguments));
    }
    for &lead in &own.leads {
        if let Some(precedence) = level_of(lead).filter(|it| declared.is_none_or(|best| best.level < it.level)) {
            declared = Some(precedence);
        }
    }
    declared
}

struct Finder<'a> {
    grammar: &'a Grammar,
    lr: &'a Lr,
    /// By rule.
    is_operand: Vec<bool>,
}

impl<'a> Finder<'a> {
    /// Adds each way to write out `alternative` that is an operator.
    fn add(&self, rule: RuleId, alternative: &'a Alternative, operators: &mut Vec<Operator<'a>>) {
        let start = Operator {
            rule,
            alternative,
            choice: alternative,
            symbols: Vec::new(),
            lists: Vec::new(),
            prec: None,
            declared: None,
            is_open_left: false,
            is_open_right: false,
            leads: Vec::new(),
            position: Position::Prefix,
            spelling: String::new(),
            extends_another: false,
            is_fragment: !self.is_operand[rule],
        };
        for mut operator in self.after_alternative(vec![start], alternative, false) {
            if self.classify(&mut operator) {
                operators.push(operator);
            }
        }
    }

    /// Each of `ways`, followed by each way to write `alternative`.
    fn after_alternative(
        &self,
        mut ways: Vec<Operator<'a>>,
        alternative: &'a Alternative,
        is_listed: bool,
    ) -> Vec<Operator<'a>> {
        let terms = &alternative.terms;
        for (index, term) in terms.iter().enumerate() {
            let follows_keyword =
                matches!(terms[0].kind, TermKind::Token(first) if self.grammar.tokens[first].literal.is_some());
            let is_operator_place = index == 1 && !follows_keyword || index == 0 && terms.len() == 2;
            ways = self.after_term(ways, term, is_listed || is_operator_place);
            ways.truncate(MOST_WAYS);
        }
        for way in &mut ways {
            way.prec = alternative.prec.flatten().or(way.prec);
        }
        ways
    }

    fn after_term(&self, mut ways: Vec<Operator<'a>>, term: &'a Term, is_operator_place: bool) -> Vec<Operator<'a>> {
        let symbol = match &term.kind {
            TermKind::Token(token) => Symbol::Token(*token),
            TermKind::Rule(id) => {
                let rule = &self.grammar.rules[*id];
                let is_list = is_operator_place && self.lists_operators(*id, DEEPEST_LIST);
                if is_list && !rule.inline {
                    ways.iter_mut().for_each(|way| way.lists.push(*id));
                }
                if is_list || rule.inline {
                    return self.after_choice(&ways, &rule.alternatives, is_list);
                }
                Symbol::Rule(*id)
            }
            TermKind::Group(alternatives) => return self.after_choice(&ways, alternatives, is_operator_place),
            TermKind::Optional(inner) => {
                let mut present = self.after_term(ways.clone(), inner, is_operator_place);
                ways.append(&mut present);
                return ways;
            }
            // One item shows how a list starts and ends.
            TermKind::List(list) => return self.after_term(ways, &list.element, false),
            TermKind::Greedy(inner) => return self.after_term(ways, inner, false),
        };
        ways.iter_mut().for_each(|way| way.symbols.push(symbol));
        ways
    }

    fn after_choice(&self, ways: &[Operator<'a>], choices: &'a [Alternative], is_listed: bool) -> Vec<Operator<'a>> {
        let mut longer = Vec::new();
        for choice in choices {
            let mut chosen = ways.to_vec();
            chosen.iter_mut().for_each(|way| way.choice = choice);
            longer.append(&mut self.after_alternative(chosen, choice, is_listed));
            if longer.len() >= MOST_WAYS {
                break;
            }
        }
        longer
    }

    /// Whether `rule` is no operand, and only lists operators, as `op = "+" | "not" "in";` and `tail = "+" e;` do.
    fn lists_operators(&self, rule: RuleId, depth: usize) -> bool {
        let mut is_list = depth > 0 && !self.is_operand[rule];
        for alternative in &self.grammar.rules[rule].alternatives {
            let first = alternative.terms.first().map(|term| &term.kind);
            is_list &= !matches!(first, Some(TermKind::Rule(inner)) if self.is_operand[*inner]);
        }
        self.grammar.rules[rule].walk(&mut |term| match term.kind {
            TermKind::Rule(inner) if self.is_operand[inner] => {}
            TermKind::Rule(inner) => is_list = is_list && self.lists_operators(inner, depth - 1),
            TermKind::List(_) => is_list = false,
            _ => {}
        });
        is_list
    }

    fn is_open(&self, symbol: Symbol, owner: RuleId) -> bool {
        let Symbol::Rule(rule) = symbol else { return false };
        rule == owner || self.is_operand[rule] && narrower(&self.lr.cfg, rule).contains(&owner)
    }

    /// Fills in what kind of operator it is, and says whether it is one.
    fn classify(&self, operator: &mut Operator<'a>) -> bool {
        let [first, second, ..] = operator.symbols[..] else { return false };
        let last = operator.symbols[operator.symbols.len() - 1];
        let is_operand = |symbol| matches!(symbol, Symbol::Rule(rule) if self.is_operand[rule]);
        operator.is_open_left = self.is_open(first, operator.rule) && !operator.is_fragment;
        operator.is_open_right = self.is_open(last, operator.rule) || operator.is_fragment && is_operand(last);
        if !operator.is_open_left && !operator.is_open_right {
            return false;
        }
        // `ID "=" e` is infix, though its left side is no open operand.
        let starts_with_value = match first {
            Symbol::Token(token) => self.grammar.tokens[token].literal.is_none() && operator.symbols.len() == 3,
            Symbol::Rule(_) => operator.symbols.len() > 2,
        };
        operator.position = match operator.is_open_left {
            true if is_operand(second) => Position::Juxtaposed,
            true if is_operand(last) => Position::Infix,
            true => Position::Postfix,
            false if operator.is_fragment => Position::Prefix,
            false if starts_with_value && customs::is_plain_infix(&self.spelling(second)) => Position::Infix,
            false => Position::Prefix,
        };
        // SQL's joins are all on one level, whatever words come before `JOIN`.
        let is_join = |symbol: &Symbol| matches!(symbol, Symbol::Token(token) if self.grammar.tokens[*token].name.eq_ignore_ascii_case("join"));
        operator.spelling = match operator.position {
            _ if operator.symbols.iter().any(is_join) => "join".to_owned(),
            Position::Juxtaposed => "juxtaposition".to_owned(),
            Position::Prefix => self.spelling(first),
            Position::Infix | Position::Postfix => self.spelling(second),
        };
        if operator.is_open_left {
            for token in self.lr.sets.first_of(&operator.symbols[1..]).0.tokens() {
                operator.leads.push(token);
            }
        }
        true
    }

    /// A rule is known by its first token.
    fn spelling(&self, symbol: Symbol) -> String {
        let token = match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(rule) => self.lr.sets.first[rule].tokens().next(),
        };
        token.map_or(String::new(), |token| spelling::of_token(self.grammar, token))
    }
}

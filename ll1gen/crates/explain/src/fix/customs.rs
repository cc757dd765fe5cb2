//! How tightly operators bind in well-known languages, and which of those a grammar resembles.

use super::operators::{Operator, Position};
use super::spelling::is_among;
use Level::*;
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::ast::Associativity::{self, Left, Nonassoc, Right, Unspecified};

/// From loosest to tightest. A language uses some of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// `let … in e` and `fun x -> e`, which reach over everything.
    Binder,
    Sequence,
    /// `if … then e` and `return e`.
    OpenEnded,
    /// An open-ended form that goes on where another could end: `if … then e else e`.
    Else,
    WordOr,
    WordAnd,
    WordNot,
    Comma,
    Assignment,
    Tuple,
    Lambda,
    Conditional,
    Pipeline,
    Equivalence,
    Arrow,
    Range,
    Or,
    Xor,
    And,
    Not,
    LooseBitOr,
    LooseBitXor,
    LooseBitAnd,
    Is,
    Equality,
    Order,
    Membership,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concatenation,
    Cons,
    Unknown,
    Sum,
    Product,
    Cast,
    Prefix,
    ImplicitProduct,
    Power,
    Composition,
    Application,
    Postfix,
    Dereference,
}

type Levels = &'static [(Level, &'static str)];

/// Where a language does not say otherwise.
const INFIX: Levels = &[
    (Sequence, ";"),
    (Comma, ","),
    (Assignment, "= := <- += assign"),
    (Conditional, "? if"),
    (Pipeline, "|> >>="),
    (Equivalence, "<->"),
    (Arrow, "-> =>"),
    (Range, ".."),
    (Or, "|| or ?? union except"),
    (Xor, "xor"),
    (And, "&& and intersect"),
    (Equality, "== eq != <> ~="),
    (Order, "< in is not like between instanceof"),
    (BitOr, "| bitor"),
    (BitXor, "bitxor ~"),
    (BitAnd, "& bitand"),
    (Shift, "<< >>"),
    (Concatenation, "concat ++"),
    (Cons, "::"),
    (Sum, "+ - +. -."),
    (Product, "* / % // *. /. @ join"),
    (Cast, "as"),
    (Power, "** ^ power"),
    (Application, "juxtaposition"),
    (Postfix, ". ( [ {"),
];

const PREFIX: Levels = &[
    (Binder, "let fun lambda match case try"),
    (OpenEnded, "return throw raise yield print assert then else do"),
    (Not, "not"),
    (Prefix, "( - + * & ! ~ new sizeof"),
    (Application, "await"),
];

pub(super) struct Custom {
    pub name: &'static str,
    /// The operators that tell it from the others. Those that all have are left out.
    has: &'static str,
    /// A grammar with none of these is not of its kind.
    needs: &'static str,
    infix: Levels,
    prefix: Levels,
    associativity: &'static [(Level, Associativity)],
}

const USUAL: Custom = Custom { name: "", has: "", needs: "", infix: &[], prefix: &[], associativity: &[] };
const NO_CHAINS: &[(Level, Associativity)] = &[(Order, Nonassoc)];

/// Of those that fit a grammar equally, the earlier is offered first.
static CUSTOMS: [Custom; 11] = [
    Custom { name: "mathematics", has: "^ juxtaposition", infix: &[(ImplicitProduct, "juxtaposition")], ..USUAL },
    Custom { name: "awk", has: "^ && || ! == = += ? ++ --", ..USUAL },
    Custom {
        name: "C",
        has: "^ ** & | ~ << >> && || ! == = += ? ++ -- sizeof instanceof",
        infix: &[(LooseBitOr, "| bitor"), (LooseBitXor, "^ bitxor"), (LooseBitAnd, "& bitand")],
        ..USUAL
    },
    Custom {
        name: "Python",
        has: "^ ** & | ~ << >> and or not == = += := // @ in is if lambda await",
        infix: &[(Tuple, ","), (Order, "== eq != <>"), (BitXor, "^")],
        prefix: &[(Lambda, "lambda")],
        // `a < b < c` means neither of its groupings there.
        associativity: NO_CHAINS,
        ..USUAL
    },
    Custom {
        name: "SQL",
        has: "^ || and or not = := <> :: in is like between",
        needs: "and or not AND OR NOT = <> like between",
        infix: &[(Is, "is"), (Order, "= == eq != <>"), (Membership, "in like between not"), (Concatenation, "||")],
        associativity: &[(Order, Nonassoc), (Membership, Nonassoc), (Concatenation, Left)],
        ..USUAL
    },
    Custom {
        name: "Rust",
        has: "^ & | << >> && || ! == = += as ..",
        infix: &[(Order, "== eq !="), (BitXor, "^")],
        associativity: NO_CHAINS,
        ..USUAL
    },
    Custom {
        name: "Lua",
        has: "^ & | ~ << >> and or not == = ~= .. // #",
        infix: &[(Order, "== eq != ~="), (Concatenation, "..")],
        prefix: &[(Prefix, "not")],
        ..USUAL
    },
    Custom {
        name: "ML",
        has: "^ ** && || ! not = := <- <> :: @ +. *. juxtaposition",
        needs: "juxtaposition :: @ +. *.",
        infix: &[(Tuple, ","), (Order, "= == eq != <> |>"), (Concatenation, "^ @")],
        prefix: &[(Application, "not"), (Dereference, "!")],
        associativity: &[(Sequence, Right), (Or, Right), (And, Right)],
    },
    Custom {
        name: "Haskell",
        has: "^ ** && || not == ++ $ <$> juxtaposition",
        needs: "$ <$>",
        infix: &[(Assignment, "$"), (Order, "== eq != += <$> <*>"), (Concatenation, ":"), (Composition, ".")],
        prefix: &[(Application, "not")],
        associativity: &[(Or, Right), (And, Right), (Order, Nonassoc)],
    },
    Custom {
        name: "Perl",
        has: "^ ** & | ~ << >> && || ! and or not == = += ? ++ -- ..",
        needs: "&&",
        infix: &[(WordOr, "or xor"), (WordAnd, "and"), (LooseBitOr, "| ^"), (LooseBitAnd, "&")],
        prefix: &[(WordNot, "not")],
        ..USUAL
    },
    Custom {
        name: "logic",
        has: "^ & | ~ && || ! = := <>",
        infix: &[(Or, "|"), (And, "&"), (Order, "= == eq != <>")],
        associativity: NO_CHAINS,
        ..USUAL
    },
];

fn find(levels: Levels, spelling: &str) -> Option<Level> {
    levels.iter().find(|(_, spellings)| is_among(spelling, spellings)).map(|&(level, _)| level)
}

/// Whether `spelling` is known between two operands, as something other than a function's arrow.
pub(super) fn is_plain_infix(spelling: &str) -> bool {
    USUAL.infix(spelling).is_some_and(|level| level != Arrow && level != Postfix)
}

/// The customs that fit `operators` best, the best first.
pub(super) fn fitting(operators: &[Operator<'_>]) -> Vec<&'static Custom> {
    let mut scored = Vec::new();
    for custom in &CUSTOMS {
        scored.push((custom.misfit(operators), custom));
    }
    scored.order_by(|&(misfit, _)| misfit);
    let mut best = Vec::new();
    for &(misfit, custom) in &scored {
        if misfit < scored[0].0 + MISS {
            best.push(custom);
        }
    }
    best
}

/// A doubt makes a custom the second choice, and a miss rules it out if another has none.
const DOUBT: usize = 1;
const MISS: usize = 2;

impl Custom {
    /// The word or the sign that it has for a token that is known only by its name.
    fn spell<'s>(&self, spelling: &'s str) -> &'s str {
        let (word, sign) = match spelling {
            "AND" => ("and", "&&"),
            "OR" => ("or", "||"),
            "NOT" => ("not", "!"),
            _ => return spelling,
        };
        if is_among(word, self.has) { word } else { sign }
    }

    pub fn infix(&self, spelling: &str) -> Option<Level> {
        let spelling = if spelling == "NOT" { "not" } else { self.spell(spelling) };
        find(self.infix, spelling).or(find(INFIX, spelling))
    }

    fn prefix(&self, spelling: &str) -> Option<Level> {
        let spelling = self.spell(spelling);
        find(self.prefix, spelling).or(find(PREFIX, spelling))
    }

    /// `None` where there is no custom to go by.
    pub fn known_level(&self, operator: &Operator<'_>) -> Option<Level> {
        let spelling = &*operator.spelling;
        let is_short = operator.symbols.len() == 2;
        match operator.position {
            Position::Infix | Position::Juxtaposed => self.infix(spelling),
            Position::Prefix if operator.is_fragment => self.prefix(spelling).or(Some(Binder)),
            Position::Prefix if is_short => self.prefix(spelling).or(Some(Prefix)),
            Position::Prefix => self.prefix(spelling).or(Some(if operator.extends_another { Else } else { OpenEnded })),
            Position::Postfix if is_short && !spelling.contains(char::is_alphabetic) => Some(Postfix),
            Position::Postfix if is_among(spelling, "-> ::") => Some(Postfix),
            // What follows `IS` or `IN` need not be an operand, but it is still a comparison.
            Position::Postfix => self.infix(spelling),
        }
    }

    pub fn level(&self, operator: &Operator<'_>) -> Level {
        self.known_level(operator).unwrap_or(if operator.position == Position::Postfix { Postfix } else { Unknown })
    }

    pub fn associativity(&self, level: Level) -> Associativity {
        if let Some(&(_, own)) = self.associativity.iter().find(|(other, _)| *other == level) {
            return own;
        }
        match level {
            Assignment | Conditional | Arrow | Concatenation | Cons | Power | Composition => Right,
            Binder | OpenEnded | Else | WordNot | Lambda | Not | Prefix | Dereference => Unspecified,
            _ => Left,
        }
    }

    /// Whether it has `first` end before `second` takes the operand between them. `None` if it allows neither.
    pub fn ends_first(&self, first: &Operator<'_>, second: &Operator<'_>) -> Option<bool> {
        let level = self.level(first);
        if level != self.level(second) {
            return Some(level > self.level(second));
        }
        match self.associativity(level) {
            Left => Some(true),
            Right => Some(false),
            Nonassoc | Unspecified => None,
        }
    }

    /// Whether it matters little how two operators group: they are associative, or are seldom written together.
    pub fn is_indifferent(&self, first: &Operator<'_>, second: &Operator<'_>) -> bool {
        let is_comparison = |operator| (Is..=Membership).contains(&self.level(operator));
        let is_associative = matches!(self.level(first), Sequence | Or | And | Concatenation);
        is_comparison(first) && is_comparison(second) || is_associative && first.spelling == second.spelling
    }

    /// How much speaks against it.
    fn misfit(&self, operators: &[Operator<'_>]) -> usize {
        let mut spellings: Vec<&str> = Vec::new();
        for operator in operators {
            // Most languages have an `if` that is not Python's.
            let is_telling = operator.spelling != "if" || operator.position != Position::Prefix;
            if is_telling && !spellings.contains(&&*operator.spelling) {
                spellings.push(&operator.spelling);
            }
        }
        let has_any = |list: &str| spellings.iter().any(|spelling| is_among(spelling, list));
        let mut misfit = 0;
        for spelling in &spellings {
            let own = self.spell(spelling);
            misfit += if is_among(own, self.has) { 0 } else { MISS };
        }
        if !self.needs.is_empty() && !has_any(self.needs) {
            misfit += MISS;
        }
        if has_any("NOT") && self.spell("NOT") != "not" {
            misfit += DOUBT;
        }
        if has_any("=") {
            misfit += self.misfit_of_equals(&has_any);
        }
        if has_any("^") {
            misfit += self.misfit_of_caret(&has_any);
        }
        misfit + if self.contradicts_declarations(operators) { 3 * MISS } else { 0 }
    }

    /// A language that has conditions needs some way to compare.
    fn misfit_of_equals(&self, has_any: &dyn Fn(&str) -> bool) -> usize {
        let assigns = self.infix("=") == Some(Assignment);
        match assigns {
            true if has_any("== eq +=") => 0,
            true if has_any("and or not AND OR NOT <> := <- assign") => 2 * MISS,
            true if has_any("&& || & | ! < and or not AND OR NOT") => DOUBT,
            false if has_any("== eq +=") => MISS,
            _ => 0,
        }
    }

    fn misfit_of_caret(&self, has_any: &dyn Fn(&str) -> bool) -> usize {
        match self.infix("^") {
            Some(Power) if has_any("** power & |") && !has_any("~= ..") => MISS,
            Some(Power) => 0,
            Some(Concatenation) if !has_any("** :: @ <> let") => DOUBT,
            Some(Concatenation) => 0,
            _ if !has_any("** power & | bitand bitor") => DOUBT,
            _ => 0,
        }
    }

    fn contradicts_declarations(&self, operators: &[Operator<'_>]) -> bool {
        let mut declared: Vec<(u32, Level)> = Vec::new();
        for operator in operators {
            let (Some(precedence), Some(level)) = (operator.declared, self.known_level(operator)) else { continue };
            let is_assignment = precedence.associativity == Right;
            if operator.spelling == "=" && is_assignment != (level == Assignment) {
                return true;
            }
            if declared.iter().any(|&(line, other)| {
                line < precedence.level && other > level || line > precedence.level && other < level
            }) {
                return true;
            }
            declared.push((precedence.level, level));
        }
        false
    }
}

//! How tightly well-known operators bind, by the custom of C, Rust and mathematics.

use ll1gen_grammar::Token;
use ll1gen_grammar::ast::Associativity::{self, Left, Right, Unspecified};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Sequence,
    /// A form such as `if … else e` or `fn x => e`, which reaches as far as it can.
    OpenEnded,
    Comma,
    Assignment,
    Conditional,
    Arrow,
    Range,
    Or,
    And,
    Not,
    Equality,
    Order,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Unknown,
    Sum,
    Product,
    Prefix,
    Power,
    Juxtaposition,
    Postfix,
}

/// Each operator's spellings, and the names that its token often has.
const INFIX: [(Level, &str); 18] = [
    (Level::Sequence, "; semi semicolon"),
    (Level::Comma, ", comma"),
    (Level::Assignment, "= := <- += -= *= /= %= &= |= ^= <<= >>= assign"),
    (Level::Conditional, "? question"),
    (Level::Arrow, "-> => <-> <=> arrow implies"),
    (Level::Range, ".. ..= ..."),
    (Level::Or, "|| ?? or oror xor"),
    (Level::And, "&& and andand"),
    (Level::Equality, "== != <> === !== ~= eq eqeq ne neq"),
    (Level::Order, "< > <= >= lt gt le ge leq geq in is"),
    (Level::BitOr, "| pipe bar"),
    (Level::BitXor, "^"),
    (Level::BitAnd, "& amp"),
    (Level::Shift, "<< >> >>> shl shr"),
    (Level::Sum, "+ - plus minus add sub"),
    (Level::Product, "* / % // × ÷ times star mul mult div divide slash mod"),
    (Level::Power, "** pow power caret"),
    (Level::Postfix, ". :: dot"),
];

fn spelling(token: &Token) -> String {
    let text = token.literal.as_ref().map_or(&token.name, |literal| &literal.text).to_lowercase();
    ["t_", "tok_", "tk_", "op_"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text).to_owned()
}

pub(super) fn is_closing_bracket(token: &Token) -> bool {
    matches!(&*spelling(token), ")" | "]" | "}")
}

impl Level {
    /// The level of `token` between two operands, in a grammar with these `tokens`.
    pub fn of_infix(token: &Token, tokens: &[Token]) -> Self {
        let has = |text: &str| tokens.iter().any(|token| spelling(token) == text);
        let own = spelling(token);
        match INFIX.iter().find(|(_, texts)| texts.split(' ').any(|text| text == own)) {
            Some((Level::BitXor, _)) if !has("&") && !has("**") => Level::Power,
            Some((Level::Assignment, _)) if own == "=" && !has("==") && has("<") => Level::Equality,
            Some(&(level, _)) => level,
            None => Level::Unknown,
        }
    }

    /// The level of a form that starts with `token` and ends in an operand. `is_short` if it is no more than that.
    pub fn of_prefix(token: &Token, is_short: bool) -> Self {
        match &*spelling(token) {
            "not" => Level::Not,
            "return" | "throw" | "yield" | "print" => Level::OpenEnded,
            "(" => Level::Prefix,
            _ if is_short => Level::Prefix,
            _ => Level::OpenEnded,
        }
    }

    pub fn associativity(self) -> Associativity {
        match self {
            Level::Assignment | Level::Conditional | Level::Arrow | Level::Power => Right,
            Level::OpenEnded | Level::Not | Level::Prefix => Unspecified,
            _ => Left,
        }
    }
}

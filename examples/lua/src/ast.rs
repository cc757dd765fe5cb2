//! The syntax tree of Lua 5.4.
//!
//! Names, numerals and strings borrow the source as it is written, with quotes and escapes. They
//! are bytes, because Lua source need not be UTF-8.

use std::ops::Range;

/// Byte offsets, from the start of a node's first token to the end of its last.
pub type Span = Range<usize>;

/// A whole chunk, or the body of a statement or function.
#[derive(Debug, Default, PartialEq)]
pub struct Block<'a> {
    /// Only the last can be a `return`.
    pub stats: Vec<Stat<'a>>,
}

/// A name that is not an expression: a declaration, a label, a field or a method.
#[derive(Debug, PartialEq)]
pub struct Name<'a> {
    pub text: &'a [u8],
    pub span: Span,
}

/// A statement.
#[derive(Debug, PartialEq)]
pub struct Stat<'a> {
    pub kind: StatKind<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatKind<'a> {
    /// `;`
    Empty,
    /// `a, b.c = 1, 2`, where each target is a name, an index or a member.
    Assign {
        targets: Vec<Expr<'a>>,
        values: Vec<Expr<'a>>,
    },
    /// `local a <const>, b = 1, 2`
    Local {
        names: Vec<LocalName<'a>>,
        values: Vec<Expr<'a>>,
    },
    Call(Box<Call<'a>>),
    /// `::name::`
    Label(Name<'a>),
    Goto(Name<'a>),
    Break,
    /// Its span takes in the `;` that may follow.
    Return(Vec<Expr<'a>>),
    Do(Block<'a>),
    While(Box<Guarded<'a>>),
    Repeat(Box<Guarded<'a>>),
    If(Box<If<'a>>),
    NumericFor(Box<NumericFor<'a>>),
    GenericFor(Box<GenericFor<'a>>),
    Function(Box<Function<'a>>),
    LocalFunction(Box<LocalFunction<'a>>),
}

/// `name` or `name <attribute>`
#[derive(Debug, PartialEq)]
pub struct LocalName<'a> {
    pub name: Name<'a>,
    pub attribute: Option<Name<'a>>,
}

/// A block and the condition that controls it.
#[derive(Debug, PartialEq)]
pub struct Guarded<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

/// `if … then … elseif … then … else … end`
#[derive(Debug, PartialEq)]
pub struct If<'a> {
    pub first: Guarded<'a>,
    pub elseifs: Vec<Guarded<'a>>,
    pub otherwise: Option<Block<'a>>,
}

/// `for name = start, limit, step do body end`
#[derive(Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub name: Name<'a>,
    pub start: Expr<'a>,
    pub limit: Expr<'a>,
    pub step: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// `for names in values do body end`
#[derive(Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub names: Vec<Name<'a>>,
    pub values: Vec<Expr<'a>>,
    pub body: Block<'a>,
}

/// `function name.members:method(…) … end`
#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub members: Vec<Name<'a>>,
    pub method: Option<Name<'a>>,
    pub body: FunctionBody<'a>,
}

/// `local function name(…) … end`
#[derive(Debug, PartialEq)]
pub struct LocalFunction<'a> {
    pub name: Name<'a>,
    pub body: FunctionBody<'a>,
}

/// `(params, ...) block end`
#[derive(Debug, PartialEq)]
pub struct FunctionBody<'a> {
    pub params: Vec<Name<'a>>,
    pub variadic: bool,
    pub block: Block<'a>,
}

/// An expression.
#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'a> {
    Nil,
    Bool(bool),
    /// `...`
    Vararg,
    Number(&'a [u8]),
    String(&'a [u8]),
    Name(&'a [u8]),
    Table(Vec<Field<'a>>),
    Function(Box<FunctionBody<'a>>),
    /// Kept, because parentheses cut a call or `...` down to one value.
    Paren(Box<Expr<'a>>),
    Index(Box<Index<'a>>),
    Member(Box<Member<'a>>),
    Call(Box<Call<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(BinaryOp, Box<Operands<'a>>),
}

/// `table[key]`
#[derive(Debug, PartialEq)]
pub struct Index<'a> {
    pub table: Expr<'a>,
    pub key: Expr<'a>,
}

/// `table.name`
#[derive(Debug, PartialEq)]
pub struct Member<'a> {
    pub table: Expr<'a>,
    pub name: Name<'a>,
}

/// `callee args` or `callee:method args`
#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<Name<'a>>,
    pub args: Args<'a>,
}

#[derive(Debug, PartialEq)]
pub enum Args<'a> {
    /// `f(a, b)`
    List(Vec<Expr<'a>>),
    /// `f{a, b}`
    Table(Vec<Field<'a>>),
    /// `f"text"`
    String(&'a [u8]),
}

/// An entry in a table constructor.
#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    /// `value`
    Positional(Expr<'a>),
    /// `name = value`
    Named(Name<'a>, Expr<'a>),
    /// `[key] = value`
    Keyed(Expr<'a>, Expr<'a>),
}

/// Both sides of a binary operator, in one allocation.
#[derive(Debug, PartialEq)]
pub struct Operands<'a> {
    pub left: Expr<'a>,
    pub right: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Neg,
    Not,
    Len,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Lt,
    Gt,
    Le,
    Ge,
    Ne,
    Eq,
    BitOr,
    BitXor,
    BitAnd,
    Shl,
    Shr,
    Concat,
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    Mod,
    Pow,
}

impl<'a> Stat<'a> {
    #[inline]
    pub fn new(kind: StatKind<'a>, span: Span) -> Self {
        Self { kind, span }
    }
}

impl<'a> Expr<'a> {
    #[inline]
    pub fn new(kind: ExprKind<'a>, span: Span) -> Self {
        Self { kind, span }
    }

    #[inline]
    pub fn unary(op: UnaryOp, operand: Self, span: Span) -> Self {
        Self::new(ExprKind::Unary(op, Box::new(operand)), span)
    }

    #[inline]
    pub fn binary(left: Self, op: BinaryOp, right: Self) -> Self {
        let span = left.span.start..right.span.end;
        let operands = Box::new(Operands { left, right });
        Self::new(ExprKind::Binary(op, operands), span)
    }
}

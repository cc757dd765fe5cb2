//! A grammar as written, in any notation. Rust code in it is kept as spans of the source.

use ll1gen_base::source::Span;

#[derive(Clone, Debug, Default)]
pub struct File {
    /// Each whole `use …;` item.
    pub uses: Vec<Span>,
    /// The braces of each `%code`, with what they hold.
    pub code: Vec<Span>,
    pub tokens: Vec<TokenDecl>,
    /// From loosest to tightest.
    pub precedence: Vec<PrecedenceDecl>,
    /// Each symbol in a `%soft` declaration.
    pub soft: Vec<Term>,
    pub fragments: Vec<Fragment>,
    pub modes: Vec<ModeDecl>,
    pub indent: Option<Setting<Indent>>,
    pub rules: Vec<Rule>,
    pub settings: Settings,
}

/// Something declared, and the whole declaration's place.
#[derive(Clone, Copy, Debug)]
pub struct Setting<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub class: Option<Setting<Class>>,
    pub expect: Option<Setting<u32>>,
    pub expect_rr: Option<Setting<u32>>,
    pub max_depth: Option<Setting<u32>>,
    /// Each `%context` name and its type.
    pub contexts: Vec<(Name, Span)>,
    pub error_type: Option<Setting<Span>>,
    /// `%input &[u8];` gives true.
    pub bytes: Option<Setting<bool>>,
    /// `%lexer Type;`: the type of the tokens that the user's own lexer makes.
    pub lexer: Option<Setting<Span>>,
    /// `%input ();`: the user's own lexer has no text behind it.
    pub no_text: Option<Span>,
    /// `%location Type;`: what the user's own lexer gives in place of byte offsets.
    pub location: Option<Setting<Span>>,
    pub generics: Option<Setting<Generics>>,
    pub contextual: Option<Setting<()>>,
    pub max_stack: Option<Setting<u32>>,
    pub prefix: Option<Setting<()>>,
    pub recover: Option<Setting<()>>,
    pub report_all: Option<Setting<()>>,
    /// `%tree;`, with the name for the enum of kinds.
    pub tree: Option<Setting<Name>>,
}

/// `%generics<'a, T: Bound> where …;`
#[derive(Clone, Copy, Debug)]
pub struct Generics {
    /// What lies between the angle brackets.
    pub parameters: Span,
    /// What follows `where`.
    pub predicates: Option<Span>,
}

impl Settings {
    pub fn override_class(&mut self, class: Option<Class>) {
        self.class = class.map(|value| Setting { value, span: Span::default() }).or(self.class);
    }

    pub fn reads_bytes(&self) -> bool {
        self.bytes.is_some_and(|bytes| bytes.value)
    }

    /// Whether any entry point goes on after a syntax error.
    pub fn recovers(&self) -> bool {
        self.recover.is_some() || self.tree.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Ll1,
    Slr1,
    Lalr1,
    Lr1,
}

impl Class {
    pub const ALL: [Class; 4] = [Class::Ll1, Class::Slr1, Class::Lalr1, Class::Lr1];

    /// As `%class` spells it.
    pub fn keyword(self) -> &'static str {
        ["ll1", "slr1", "lalr1", "lr1"][self as usize]
    }

    /// As textbooks spell it.
    pub fn title(self) -> &'static str {
        ["LL(1)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: Name,
    /// The span is that of the whole raw string.
    pub pattern: Name,
}

/// The head of a `%mode` block.
#[derive(Clone, Debug)]
pub struct ModeDecl {
    pub name: Name,
    /// The mode whose tokens and skips it has too.
    pub parent: Option<Name>,
}

/// `%indent NEWLINE INDENT DEDENT %outside "(" ")";`
#[derive(Clone, Debug)]
pub struct Indent {
    pub names: [Name; 3],
    /// Each opener, and then its closer.
    pub brackets: Vec<Term>,
}

/// `%token`, `%skip` or `%invalid`.
#[derive(Clone, Debug)]
pub struct TokenDecl {
    pub span: Span,
    pub role: Role,
    /// A token of a yacc grammar has none, nor has one that a mode takes from elsewhere.
    pub matcher: Option<Matcher>,
    /// The `%mode` block that holds it.
    pub mode: Option<Name>,
    pub priority: i32,
    pub transition: Option<Transition<Name>>,
    pub finish: Option<Finish>,
}

impl TokenDecl {
    pub fn new(span: Span, role: Role, matcher: Option<Matcher>) -> Self {
        TokenDecl { span, role, matcher, mode: None, priority: 0, transition: None, finish: None }
    }
}

#[derive(Clone, Debug)]
pub enum Role {
    /// `payload` is the type after `->`, with the user's own lexer.
    Named {
        name: Name,
        label: Option<String>,
        payload: Option<Span>,
    },
    /// `%token "{" %push main;`: a literal, declared to give it options.
    Literal(Literal),
    Skip,
    /// Text that is a fault wherever it stands, and the message for it.
    Invalid(String),
}

#[derive(Clone, Debug)]
pub enum Matcher {
    Literal(Literal),
    /// A regular expression. The span is that of the whole raw string.
    Pattern(Name),
    /// A Rust pattern over the tokens of the user's own lexer.
    Rust(Span),
}

impl Matcher {
    pub fn span(&self) -> Span {
        match self {
            Matcher::Literal(literal) => literal.span,
            Matcher::Pattern(pattern) => pattern.span,
            Matcher::Rust(span) => *span,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Literal {
    pub text: String,
    pub any_case: bool,
    pub span: Span,
}

impl Literal {
    /// Equal for two literals that match the same texts.
    pub fn key(&self) -> (String, bool) {
        let lower = self.text.to_lowercase();
        let folds = self.any_case && lower != self.text.to_uppercase();
        (if folds { lower } else { self.text.clone() }, folds)
    }

    /// As a `.g` file spells it.
    pub fn quoted(&self) -> String {
        format!("{:?}{}", self.text, if self.any_case { "i" } else { "" })
    }
}

/// What a match does to the lexer's stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transition<Mode> {
    Push(Mode),
    Switch(Mode),
    Pop,
}

/// How a token goes on after its opener has matched.
#[derive(Clone, Debug)]
pub enum Finish {
    /// `"/*" .. "*/"`, perhaps `%nested`.
    Until { closer: Literal, nested: bool },
    /// `%finish path`
    Function(Span),
}

#[derive(Clone, Debug)]
pub struct PrecedenceDecl {
    pub span: Span,
    pub associativity: Associativity,
    /// Names and literals.
    pub symbols: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a level that settles nothing among its own tokens.
    Unspecified,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    /// From the first modifier to the `;`.
    pub span: Span,
    pub docs: Vec<String>,
    /// What a parser's messages call it.
    pub label: Option<String>,
    /// For an entry point: `pub`, `pub(crate)` and so on. Empty where the notation has no such word.
    pub visibility: Option<Span>,
    pub inline: bool,
    pub parameters: Vec<Name>,
    pub ty: Option<Span>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// A rule with only a name, as textbooks and yacc have them.
    pub fn plain(name: Name) -> Self {
        Rule {
            span: name.span,
            name,
            docs: Vec::new(),
            label: None,
            visibility: None,
            inline: false,
            parameters: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
        }
    }

    pub fn make_start(&mut self) {
        self.visibility = Some(Span { start: self.span.start, end: self.span.start });
    }
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Everything before the action. For an empty alternative, the nearest thing that can be shown.
    pub span: Span,
    pub items: Vec<Item>,
    /// The bindings with an `@` in them.
    pub span_bindings: Vec<(Binding, Extent)>,
    pub prec: Option<Term>,
    pub action: Option<Action>,
}

/// What an `@` stands for. Each number is the index of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// `at:@`
    Whole,
    /// `at@item`
    Of(usize),
    /// `at:@<`, before that item.
    NextStart(usize),
    /// `at:@>`, before that item.
    LastEnd(usize),
}

/// The name of the term `%error`, which is the `error` token with the `ParseError` as its value.
pub const ERROR_WITH_REPORT: &str = "%error";

#[derive(Clone, Copy, Debug)]
pub struct Action {
    /// With its braces.
    pub span: Span,
    /// Whether it can fail the parse.
    pub fallible: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub binding: Option<Binding>,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

impl Term {
    pub fn name(name: String, span: Span) -> Self {
        Term { span, kind: TermKind::Name { name, arguments: Vec::new() } }
    }
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Name { name: String, arguments: Vec<Term> },
    Literal(Literal),
    Group(Vec<Alternative>),
    Repeat(Box<Term>, Repeat),
    Greedy(Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

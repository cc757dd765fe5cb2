//! The numbered kinds of diagnostic. A number keeps its meaning for good.

macro_rules! codes {
    ($($(#[$attribute:meta])* $name:ident = $id:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $($(#[$attribute])* $name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn id(self) -> &'static str {
                match self {
                    $(Code::$name => $id,)*
                }
            }
        }
    };
}

codes! {
    Encoding = "G001",
    Syntax = "G002",
    Limit = "G003",
    NotHonoured = "G004",
    SymbolsSplit = "G005",
    DoubtfulReading = "G006",
    ForgottenRule = "G007",
    NotConverted = "G008",

    UndefinedName = "G101",
    Duplicate = "G102",
    Arguments = "G103",
    NoEntry = "G104",
    ValueMismatch = "G105",
    BadPrecedence = "G106",
    BadDeclaration = "G107",
    HiddenBinding = "G108",
    SpanBoundTwice = "G109",

    NoBaseCase = "G201",
    Cycle = "G202",
    EmptyRepeat = "G203",
    UnusedRule = "G204",
    UnusedToken = "G205",
    UselessPrecedence = "G206",
    DeadAlternative = "G207",

    BadPattern = "G301",
    EmptyToken = "G302",
    TokenTie = "G303",
    ShadowedToken = "G304",
    UnsupportedPattern = "G305",
    LexicalConflict = "G306",
    MissingInMode = "G307",

    FirstFirst = "G401",
    FirstFollow = "G402",
    LeftRecursion = "G403",
    ShiftReduce = "G404",
    ReduceReduce = "G405",
    ExpectMissed = "G406",
}

// Sums, in the dialect of grmtools.
%context scale: u64;
%context lexer: &dyn lrpar::NonStreamingLexer<'input, lrlex::DefaultLexerTypes<StorageT>>;
%lexer (StorageT, Lexed);
%recover;

%token INT "a number" -> Lexed = (token_map::T_INT, lexeme);
%token SEMI ";" -> Lexed = (token_map::T_SEMI, lexeme);
%token LET -> Lexed = (token_map::T_LET, lexeme);
%token ID -> Lexed = (token_map::T_ID, lexeme);
%token EQ "=" -> Lexed = (token_map::T_EQ, lexeme);
%token QUOTE -> Lexed = (token_map::T_QUOTE, lexeme);
%token TEXT -> Lexed = (token_map::T_TEXT, lexeme);
%token UNQUOTE -> Lexed = (token_map::T_UNQUOTE, lexeme);
%token PLUS "+" -> Lexed = (token_map::T_PLUS, lexeme);
%token STAR "*" -> Lexed = (token_map::T_STAR, lexeme);
%token LPAREN "(" -> Lexed = (token_map::T_LPAREN, lexeme);
%token RPAREN ")" -> Lexed = (token_map::T_RPAREN, lexeme);

%left PLUS;
%left STAR;

pub lines -> Vec<Line<'input>>
    = %empty                    { Vec::new() }
    | mut l:lines l2:line SEMI  { l.push(l2); l }
    ;

line -> Line<'input>
    = LET i:ID EQ e:expr    { Line::Let(lexer.span_str(i.unwrap().span()), e) }
    | QUOTE t:TEXT UNQUOTE span:@ {
        match t {
            Ok(text) => Line::Text(lexer.span_str(text.span()), span.start),
            Err(_) => Line::Text("", 0),
        }
    }
    ;

// An error is a value here, so that other lines go on.
expr -> Result<u64, ()>
    = e:expr PLUS e2:expr   { (|| Ok(e? + e2?))() }
    | e:expr STAR e2:expr   { (|| e?.checked_mul(e2?).ok_or(()))() }
    | LPAREN e:expr RPAREN
    | i:INT {
        (|| -> Result<u64, ()> {
            let v = i.map_err(|_| ())?;
            scaled(lexer.span_str(v.span()), scale)
        })()
    }
    ;

// This rule is meant to be unused:
// Unmatched -> (): "UNMATCHED" { } ;

%code {
    use lrpar::Lexeme;

    #[derive(Debug, PartialEq)]
    pub enum Line<'a> {
        Let(&'a str, Result<u64, ()>),
        Text(&'a str, usize),
    }

    fn scaled(digits: &str, scale: u64) -> Result<u64, ()> {
        digits.parse::<u64>().map(|n| n * scale).map_err(|_| ())
    }

    /// A token's value. It is an `Err` only where grmtools's recovery made the token up.
    pub type Lexed = Result<lrlex::DefaultLexeme<StorageT>, lrlex::DefaultLexeme<StorageT>>;

    /// The number of each token, for the lexer.
    pub mod token_map {
        pub const T_INT: super::StorageT = 0;
        pub const T_SEMI: super::StorageT = 1;
        pub const T_LET: super::StorageT = 2;
        pub const T_ID: super::StorageT = 3;
        pub const T_EQ: super::StorageT = 4;
        pub const T_QUOTE: super::StorageT = 5;
        pub const T_TEXT: super::StorageT = 6;
        pub const T_UNQUOTE: super::StorageT = 7;
        pub const T_PLUS: super::StorageT = 8;
        pub const T_STAR: super::StorageT = 9;
        pub const T_LPAREN: super::StorageT = 10;
        pub const T_RPAREN: super::StorageT = 11;
        pub const T_UNMATCHED: super::StorageT = 12;
    }
}

// To finish the move, make these changes, and then delete this note.
//
// In Cargo.toml (with `path` or `git`, if that is how you get ll1gen):
//     [dependencies]
//   + ll1gen-runtime = "0.1.0"
//     [build-dependencies]
//   - cfgrammar = …
//   - lrlex = …
//   - lrpar = …
//   + ll1gen = "0.1.0"
// In build.rs:
//     fn main() -> ll1gen::Result<()> { ll1gen::compile("cli/grammars/ports/sums.g") }
// In place of `lrlex_mod!` and `lrpar_mod!`:
//     mod sums {
//         pub type StorageT = u32; // the type in your `DefaultLexerTypes<…>`
//         ll1gen_runtime::include_parser!("sums");
//     }
// In the call:
//   + use lrpar::{LexError, Lexeme, Lexer};
//   + let tokens = lexer.iter().map(|item| match item {
//   +     Ok(lexeme) => (Ok((lexeme.tok_id(), Ok(lexeme))), lexeme.span().start()..lexeme.span().end()),
//   +     Err(error) => (Err(error.to_string()), error.span().start()..error.span().end()),
//   + });
//   - parse(&lexer, scale)
//   + parse_lines_recovering(input, tokens, scale, &lexer)
//
// The tokens come from your own lexer, and `token_map` has their numbers. If an lrlex file made them,
// convert again with `--lexer FILE.l`.
// The call gives a `value` and `errors`. No action is handed a token that recovery made up: there is
// then no value, so `%avoid_insert` is not needed.

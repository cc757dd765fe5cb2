// Sums, in the dialect of grmtools.
%context scale: u64;
%recover;

// A keyword comes before the names that it would be among.
%token LET = r"[lL][eE][tT]";
%token ID = r"[a-zA-Z]+" %priority -1;
%token INT "a number" = r"[0-9]+";
%token "+";
%token "*";
%token "(";
%token ")";
%token "=";
%token ";";
%token QUOTE = "\"" %push string;
%skip "/*" .. "*/";
%skip r"#[^\n]*";
%skip r"[\t\n ]+";
%invalid "no token matches this" = r"(?s)." %priority -1;

%mode string {
    %token TEXT = r#"[^"]+"#;
    %token UNQUOTE = "\"" %pop;
}

%left "+";
%left "*";

pub lines -> Vec<Line<'input>>
    = %empty                    { Vec::new() }
    | mut l:lines l2:line ";"   { l.push(l2); l }
    ;

line -> Line<'input>
    = LET i:ID "=" e:expr   { Line::Let(i, e) }
    | QUOTE t:TEXT UNQUOTE span:@ {
        match Ok::<_, &str>(t) {
            Ok(text) => Line::Text(text, span.start),
            Err(_) => Line::Text("", 0),
        }
    }
    ;

// An error is a value here, so that other lines go on.
expr -> Result<u64, ()>
    = e:expr "+" e2:expr    { (|| Ok(e? + e2?))() }
    | e:expr "*" e2:expr    { (|| e?.checked_mul(e2?).ok_or(()))() }
    | "(" e:expr ")"
    | i:INT                 { scaled(i, scale) }
    ;

// This rule is meant to be unused:
// Unmatched -> (): "UNMATCHED" { } ;

%code {
    #[derive(Debug, PartialEq)]
    pub enum Line<'a> {
        Let(&'a str, Result<u64, ()>),
        Text(&'a str, usize),
    }

    fn scaled(digits: &str, scale: u64) -> Result<u64, ()> {
        digits.parse::<u64>().map(|n| n * scale).map_err(|_| ())
    }
}

// To finish the move, make these changes, and then delete this note.
//
// In Cargo.toml (with `path` or `git`, if that is how you get ll1gen):
//     [dependencies]
//   - cfgrammar = …
//   - lrlex = …
//   - lrpar = …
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
//         ll1gen_runtime::include_parser!("sums");
//     }
// In the call:
//   - parse(&lexer, scale)
//   + parse_lines_recovering(input, scale)
//
// The call gives a `value` and `errors`. No action is handed a token that recovery made up: there is
// then no value, so `%avoid_insert` is not needed.

use super::{Fault, Place, Word};

%generics<'a, N> where N: From<u8> + std::ops::Add<Output = N>;
%context names: &mut Vec<&'a str>;
%error Fault;
%lexer Word<'a>;
%input ();
%location Place;

%token "(" = Word::Mark('(');
%token ")" = Word::Mark(')');
%token "," = Word::Mark(',');
%token A_NAME "a name" -> &'a str = Word::Name(value);
%token DIGITS -> (u8, u8) = Word::Digits { tens: value1, ones: value2 };

// No rule uses these tokens: Spare

pub(crate) call -> (N, Place, Place) = l:@< name:name "(" sum:sum? ")" r:@> {
    match sum {
        Some(sum) => (sum, l, r),
        None if name == "zero" => (N::from(0), l, r),
        None => return Err(Fault(r)),
    }
};

name -> &'a str = a:A_NAME  { names.push(a); a };

sum -> N
    = argument
    | s:sum "," a:argument  { s + a }
    ;

argument -> N
    = d:DIGITS  { N::from(d.0 * 10 + d.1) }
    | c:call    { c.0 }
    ;

// To finish the move, make these changes, and then delete this note.
//
// In Cargo.toml (with `path` or `git`, if that is how you get ll1gen):
//     [dependencies]
//   - lalrpop-util = …
//   + ll1gen-runtime = "0.1.0"
//     [build-dependencies]
//   - lalrpop = …
//   + ll1gen = "0.1.0"
// In build.rs:
//     fn main() -> ll1gen::Result<()> { ll1gen::compile("cli/grammars/ports/calls.g") }
// In place of `lalrpop_mod!`:
//     mod calls {
//         ll1gen_runtime::include_parser!("calls");
//     }
// In the call:
//   + let tokens = tokens.into_iter().map(|item| match item {
//   +     Ok((start, token, end)) => (Ok(token), start..end),
//   +     Err(error) => (Err(error), Default::default()), // or the error's own place
//   + });
//   - CallParser::new().parse(names, tokens)
//   + parse_call(tokens, names)
//
// A call fails with `ll1gen_runtime::ParseError`, which has `span()`, `expected()` and `kind()`.
// What was in `ParseError::User` is now its `cause()`. A function that an action calls with `?`
// returns that alone.

// Sums, in the dialect of grmtools.
%grmtools{yacckind: Grmtools}
%start Lines
%avoid_insert "INT"
%epp INT "a number"
%expect-unused Unmatched "UNMATCHED"
%parse-param scale: u64
%left '+'
%left '*'
%%
Lines -> Vec<Line<'input>>:
      { Vec::new() }
    | Lines Line ';' { $1.push($2); $1 }
    ;

Line -> Line<'input>:
      'LET' 'ID' '=' Expr { Line::Let($lexer.span_str($2.unwrap().span()), $4) }
    | 'QUOTE' 'TEXT' 'UNQUOTE' {
          match $2 {
              Ok(text) => Line::Text($lexer.span_str(text.span()), $span.start()),
              Err(_) => Line::Text("", 0),
          }
      }
    ;

/* An error is a value here, so that other lines go on. */
Expr -> Result<u64, ()>:
      Expr '+' Expr { Ok($1? + $3?) }
    | Expr '*' Expr { $1?.checked_mul($3?).ok_or(()) }
    | '(' Expr ')' { $2 }
    | 'INT'
      {
          let v = $1.map_err(|_| ())?;
          scaled($lexer.span_str(v.span()), scale)
      }
    ;

Unmatched -> (): "UNMATCHED" { } ;
%%
use lrpar::Lexeme;

#[derive(Debug, PartialEq)]
pub enum Line<'a> {
    Let(&'a str, Result<u64, ()>),
    Text(&'a str, usize),
}

fn scaled(digits: &str, scale: u64) -> Result<u64, ()> {
    digits.parse::<u64>().map(|n| n * scale).map_err(|_| ())
}

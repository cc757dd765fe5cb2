use crate::ast::Expr;

%skip r"\s+";
%token NUM = r"[0-9]+";
%left "+";

/// Stays as it is.
pub program -> Vec<Expr> = all:ended<statement>*;   // So does this.

ended<X> -> X = x:X ";";

statement -> Expr
    = "print" e:sum { Expr::print(e) }
    | "let" NUM* "=" e:sum { e }
    | "let" NUM* ":"? "?" { Expr::Query }
    ;

sum -> Expr = l:sum "+" r:sum { Expr::add(l, r) } | number | "[" (NUM "," | NUM "!")+ "]" { Expr::List };

number -> Expr = n:NUM { Expr::Num(n.parse()?) };

/// Nothing leads here.
spare = NUM;

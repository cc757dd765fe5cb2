use crate::ast::Expr;

%skip r"\s+";
%token NUM = r"[0-9]+";
%left "+";

/// Stays as it is.
pub program -> Vec<Expr> = all:ended<statement>*;   // So does this.

ended<X> -> X = x:X ";";

// Before the rewrite:
// statement -> Expr
//     = "print" e:sum { Expr::print(e) }
//     | "let" NUM* "=" e:sum { e }
//     | "let" NUM* ":"? "?" { Expr::Query }
//     ;
statement -> Expr
    = "print" e:sum { Expr::print(e) }
    | "let" statement_rest { todo!() }
    ;

statement_rest
    = NUM statement_rest
    | "=" sum
    | ":"? "?"
    ;

// Before the rewrite:
// sum -> Expr = l:sum "+" r:sum { Expr::add(l, r) } | number | "[" (NUM "," | NUM "!")+ "]" { Expr::List };
sum -> Expr
    = sum_operand sum_tail { todo!() }
    ;

sum_part
    = NUM sum_rest
    ;

sum_part2
    = sum_part sum_part2
    | %empty
    ;

sum_operand
    = number
    | "[" sum_part sum_part2 "]"
    ;

sum_tail
    = "+" sum_operand sum_tail
    | %empty
    ;

sum_rest
    = ","
    | "!"
    ;

number -> Expr = n:NUM { Expr::Num(n.parse()?) };


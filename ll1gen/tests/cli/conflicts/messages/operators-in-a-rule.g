%token NUM = r"[0-9]+";
%left "+"; // sums

pub expr
    = expr op expr
    | expr "?" expr ":" expr
    | "if" expr "then" expr "else" expr
    | expr "(" sep0<expr, ","> ")"
    | NUM
    ;
op = "+" | "*" | "==";

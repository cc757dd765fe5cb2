%skip r"\s+";
%skip "/*" .. "*/";
%token NUM "a number" = r"[0-9]+";
%token NAME = r"[a-z]+";

%nonassoc "<";
%left "+";
%left "*";

pub program = sep0<statement, ";">;

statement = "let" NAME "=" expr | "if" expr "then" statement ("else" statement)? %greedy | expr;

expr = expr "<" expr | expr "+" expr | expr "*" expr | "(" expr ")" | NUM | NAME;

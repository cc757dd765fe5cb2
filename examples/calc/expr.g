use crate::functions::call;

%skip r"\s+";
%token NUM "a number" = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
%token NAME "a name" = r"[a-z_][a-z0-9_]*";

// Later lines bind tighter.
%left "+" "-";
%left "*" "/";
%right NEG;
%right "^";

/// Works out an arithmetic expression.
pub expr -> f64
    = l:expr "+" r:expr                     { l + r }
    | l:expr "-" r:expr                     { l - r }
    | l:expr "*" r:expr                     { l * r }
    | l:expr "/" r:expr                     { if r == 0.0 { Err("division by zero")? } else { l / r } }
    | l:expr "^" r:expr                     { l.powf(r) }
    | "-" e:expr %prec NEG                  { -e }
    | "(" e:expr ")"
    | f:NAME "(" args:sep0<expr, ","> ")"   { call(f, &args)? }
    | n:NUM                                 { n.parse()? }
    ;

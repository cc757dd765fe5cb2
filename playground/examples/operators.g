// Is 1 + 2 * 3 seven or nine? This grammar does
// not say. Apply the fix, and it does.

%skip r"\s+";
%token NUM "a number" = r"[0-9]+";

pub expr -> i64
    = l:expr "+" r:expr     { l + r }
    | l:expr "*" r:expr     { l * r }
    | "(" e:expr ")"
    | n:NUM                 { n.parse()? }
    ;

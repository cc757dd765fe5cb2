%skip r"[ \t\r\n]+";
%token NUM "a number" = r"[0-9]+(\.[0-9]+)?";

%left "+" "-";
%left "*" "/";
%right NEG;

pub expr -> f64
    = l:expr "+" r:expr     { l + r }
    | l:expr "-" r:expr     { l - r }
    | l:expr "*" r:expr     { l * r }
    | l:expr "/" r:expr     { l / r }
    | "-" e:expr %prec NEG  { -e }
    | "(" e:expr ")"
    | n:NUM                 { n.parse()? }
    ;

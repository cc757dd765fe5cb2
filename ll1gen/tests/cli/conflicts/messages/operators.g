%token NUM = r"[0-9]+";

pub expr -> f64
    = l:expr "+" r:expr { l + r }
    | l:expr "-" r:expr { l - r }
    | l:expr "*" r:expr { l * r }
    | l:expr "^" r:expr { l.powf(r) }
    | "-" e:expr { -e }
    | "(" e:expr ")"
    | n:NUM { n.parse()? }
    ;

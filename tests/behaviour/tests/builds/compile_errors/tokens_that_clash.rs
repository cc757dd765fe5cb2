ll1gen_macros::grammar! {
    %token NUM = r"[0-9]+";
    %token WORD = r"[a-z0-9]+";
    %token SIGN = r"[+-]";

    pub item = NUM | WORD | SIGN | "+" | "-";
}

fn main() {}

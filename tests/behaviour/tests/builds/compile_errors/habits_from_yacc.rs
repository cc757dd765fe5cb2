ll1gen_macros::grammar! {
    %token NUM = "\\d+";
    %token NAME = r"[a-z]+"
    %tokens OTHER = "x";

    pub greeting : "hello" NAME;
    letter = 'a' | NUM;
    first = "a" { () } "b";
    inner = ("a" { () })* r"[0-9]";
    last = "z"
}

fn main() {}

ll1gen_macros::grammar! {
    %class ll1;

    pub call = "f" "(" ")" | "f";
    pub stat = "if" stat ("else" stat)? | "go";
    pub sum = sum "+" "1" | "1";
}

fn main() {}

ll1gen_macros::grammar! {
    pub stat = name "," "int" | value "," "print";
    name = "x";
    value = "x";
}

fn main() {}

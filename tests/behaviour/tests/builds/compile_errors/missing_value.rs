ll1gen_macros::grammar! {
    pub word -> &str = "(" "x" ")";
    pub either -> bool = found:("x" | "y"?) { found.is_some() };
}

fn main() {}

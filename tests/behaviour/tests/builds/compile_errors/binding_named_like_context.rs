ll1gen_macros::grammar! {
    %context name: &str;

    pub item -> bool = name:"x" { name.is_empty() };
}

fn main() {}

ll1gen_macros::grammar! {
    pub tree -> Tree = "(" all:tree* ")" { todo!("{}", all.len()) };
}

fn main() {}

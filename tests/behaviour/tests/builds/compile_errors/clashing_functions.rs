ll1gen_macros::grammar! {
    %tree;

    pub item = "x";
    pub item_tree = "y";
}

fn main() {}

ll1gen_macros::grammar! {
    %token NUM = r"[0-9]+";

    pub expr -> i64
        = l:expr "-" r:expr { l - r }
        | n:NUM { n.parse()? }
        ;
}

fn main() {}

ll1gen_macros::grammar! {
    %lexer Option<u8>;
    %token SOME -> bool = Some(n);

    pub item -> bool = SOME;
}

fn main() {}

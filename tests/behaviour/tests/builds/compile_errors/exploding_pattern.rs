ll1gen_macros::grammar! {
    %token TAIL = r"[ab]*a[ab]{24}";

    pub item = TAIL;
}

fn main() {}

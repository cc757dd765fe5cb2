ll1gen_macros::grammar! {
    nest<X> = X | nest<("(" X ")")>;
    pub start = nest<"x">;
}

fn main() {}

ll1gen_macros::grammar! {
    %token NUMBER = r"[0-9]+";

    pub sum = NUMBR "+" rest | options | loops | endless;
    rest = sep1<NUMBER>;
    rest = "x";
    options = ("x"?)*;
    loops = "y" | loops;
    endless = "z" endless;
}

fn main() {}

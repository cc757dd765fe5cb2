ll1gen_macros::grammar! {
    %token NUM = r"[0-9]+";

    pub number -> i64 = n:NUM { n };
    pub fallible -> bool = n:NUM { n.parse::<u8>()? > 1 || n };
    pub unbound -> i64 = "-" number { -number };
    pub passed -> bool = "(" n:number ")";
    pub untyped = n:number { n + 1 };
}

fn main() {}

//! A small user crate. Only its build is timed.

mod calc {
    ll1gen_runtime::include_parser!("calc");
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match calc::parse_expr(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => eprintln!("{error}"),
    }
}

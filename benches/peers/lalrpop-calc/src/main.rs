//! A small user crate, set up as LALRPOP's quick start has it. Only its build is timed.

lalrpop_util::lalrpop_mod!(calc);

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match calc::ExprParser::new().parse(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => eprintln!("{error}"),
    }
}

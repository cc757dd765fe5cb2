fn main() -> ll1gen::Result<()> {
    // `run` makes it.
    ll1gen::compile("target/sql.g")
}

fn main() -> ll1gen::Result<()> {
    ll1gen::compile("toml.g")
}

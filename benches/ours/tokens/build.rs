fn main() -> Result<(), Box<dyn std::error::Error>> {
    for set in std::fs::read_dir("sets")? {
        ll1gen::compile(set?.path())?;
    }
    Ok(())
}

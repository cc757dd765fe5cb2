//! The command's tests check that these snapshots are what `convert` writes.

fn main() -> ll1gen::Result<()> {
    for name in ["settings", "calls", "sums"] {
        ll1gen::compile(format!("../../ll1gen/tests/cli/snapshots/ports/{name}.g"))?;
    }
    Ok(())
}

//! The `ll1gen` command.

fn main() -> std::process::ExitCode {
    ll1gen::run_command()
}

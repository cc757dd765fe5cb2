//! What every command does as a Unix tool.

use crate::support::{ll1gen, run, stdout};
use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn every_command_has_examples_in_its_help() {
    let help = stdout(&run(&["--help"], "").success());
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(commands.contains(&"analyze"), "{help}");
    for command in commands {
        assert!(stdout(&run(&[command, "--help"], "").success()).contains("Examples:"), "{command}");
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = stdout(&run(&["completions", shell], "").success());
        assert!(script.contains("analyze") && script.contains("left-recursion"), "{shell}");
    }
}

#[test]
fn wrong_usage_and_unreadable_files_exit_with_2() {
    for arguments in
        [&[][..], &["check"], &["check", "missing.g"], &["check", "textbook"], &["check", "-", "--class", "lr2"]]
    {
        run(arguments, "").code(2).stdout_eq("");
    }
}

#[test]
fn diagnostics_have_colour_only_where_it_is_wanted() {
    let has_colour = |variables: &[&str]| {
        let command = variables.iter().fold(ll1gen().env_remove("NO_COLOR"), |command, name| command.env(name, "1"));
        command.args(["check", "-"]).stdin("pub a = b;").assert().code(1).get_output().stderr.contains(&0x1b)
    };
    assert_eq!([&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(has_colour), [false, true, false]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
    command.args(["analyze", "-", "--all"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"S -> a").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

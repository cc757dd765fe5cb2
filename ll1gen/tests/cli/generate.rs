use crate::support::{ll1gen, run, stdout, tests_folder};
use snapbox::file;
use std::fs;

const GRAMMAR: &str = "cli/grammars/sum.g";

/// The engine that follows is tested by running it, and changes whenever it is tuned.
#[test]
fn the_public_functions_and_the_actions_are_fit_to_read() {
    let text = stdout(&run(&["generate", GRAMMAR], "").success().stderr_eq(""));
    let own_part = &text[..text.find("    #[allow(\n        warnings").unwrap()];
    snapbox::assert_data_eq!(own_part, file!["snapshots/generate.txt"].raw());
}

#[test]
fn the_file_is_the_same_from_any_folder() {
    let folder = tempfile::tempdir().unwrap();
    let command = ll1gen().current_dir(folder.path()).arg("generate").arg(tests_folder().join(GRAMMAR));
    command.args(["-o", "parser.rs"]).assert().success().stdout_eq("");
    assert!(fs::read_to_string(folder.path().join("parser.rs")).unwrap() == stdout(&run(&["generate", GRAMMAR], "")));
}

#[test]
fn check_writes_nothing_and_tells_whether_the_file_is_up_to_date() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, parser) = (folder.path().join("a.g"), folder.path().join("a.rs"));
    let generate = || ll1gen().current_dir(folder.path()).args(["generate", "a.g", "-o", "a.rs"]);
    let check = || generate().arg("--check").assert();
    fs::write(&grammar, "pub a = \"a\";").unwrap();
    check().code(1).stderr_eq("[..]a.rs does not exist: run this command again without `--check`\n");
    assert!(!parser.exists());

    generate().assert().success();
    check().success().stderr_eq("");
    let with_crlf = fs::read_to_string(&parser).unwrap().replace('\n', "\r\n");
    fs::write(&parser, &with_crlf).unwrap();
    check().success();

    fs::write(&grammar, "pub a = \"b\";").unwrap();
    check().code(1).stderr_eq("[..]a.rs is out of date: run this command again without `--check`\n");
    assert!(fs::read_to_string(&parser).unwrap() == with_crlf);
}

#[test]
fn a_fault_leaves_the_files_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("a.g", "pub a = \"a\";"), ("bad.g", "pub a = a a | \"a\";"), ("a.y", "%%\na: 'a';"), ("a.rs", "old")];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    for (grammar, output, status) in
        [("bad.g", "a.rs", 1), ("a.y", "a.rs", 1), ("a.g", "./a.g", 2), ("a.g", "no/a.rs", 2)]
    {
        ll1gen().current_dir(folder.path()).args(["generate", grammar, "-o", output]).assert().code(status);
    }
    files.iter().for_each(|(name, text)| assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), *text));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), files.len());
}

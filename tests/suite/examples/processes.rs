//! The two commands in processes of their own, whose standard streams a shell has redirected. The
//! other CPUs are tested in an emulator, which cannot start one.

use std::ffi::OsString;
use std::process::{self, Command};
use std::{env, fs};

use super::{records, transcode};

const VARIABLE: &str = "COMMAND_UNDER_TEST";
const TEST: &str = "a_redirection_that_would_lose_data_is_an_error";

/// Runs `command` in a folder with the files `f` and `g`. Returns the status, standard error, and
/// what `f` holds afterwards.
fn run(command: &str, redirection: &str) -> (i32, String, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    for name in ["f", "g"] {
        fs::write(folder.path().join(name), "old").unwrap();
    }
    // The limit ends a command that feeds on its own output. An emulator names itself in the variable.
    let child = Command::new("sh")
        .args(["-c", &format!("ulimit -f 1024; exec $TEST_RUNNER \"$0\" {TEST} {redirection}")])
        .arg(env::current_exe().unwrap())
        .env(VARIABLE, command)
        .current_dir(&folder)
        .output()
        .unwrap();
    let file = fs::read(folder.path().join("f")).unwrap();
    (child.status.code().unwrap(), String::from_utf8(child.stderr).unwrap(), file)
}

#[test]
fn a_redirection_that_would_lose_data_is_an_error() {
    if let Ok(command) = env::var(VARIABLE) {
        let args = Vec::from_iter(command.split(' ').map(OsString::from));
        process::exit(i32::from(match args[0] == "records" {
            true => records::run_in_process(&args[1..]),
            false => transcode::run_in_process(lexopt::Parser::from_iter(args)),
        }));
    }
    for (command, redirection, cause) in [
        ("records ibm273 1 f", ">>f", "records: f: the input is the same file as the output\n"),
        ("records ibm273 1 /dev/stdin", "<f >>f", "the input is the same file as the output"),
        ("transcode f", ">>f", "transcode: f: the input is the same file as the output; -o"),
        ("records ibm273 1 g", "1<f", "records: standard output: "),
        ("records --help", "1<f", "records: standard output: "),
        ("transcode g", "1<f", "transcode: standard output: "),
        ("transcode -o f", "0>>g", "transcode: standard input: "),
        ("transcode -o f", "0>/dev/null", "transcode: standard input: "),
        ("transcode -o f", "<&-", "transcode: standard input: it is closed"),
    ] {
        let (status, stderr, file) = run(command, redirection);
        assert!(status == 1 && stderr.contains(cause), "{command} {redirection}: {stderr}");
        // The test harness prints a line of its own before the command starts.
        let file = String::from_utf8(file).unwrap().replace("\nrunning 1 test\n", "");
        assert_eq!(file.split("test ").next(), Some("old"), "{command} {redirection}");
    }
    for (command, redirection, file) in [
        ("transcode -o f", "</dev/null", ""),
        ("transcode -t utf-16be -o f", "<g", "\0o\0l\0d"),
        ("transcode -t utf-16be -o f g", "<&-", "\0o\0l\0d"),
        ("records ibm273 1 f", ">>g", "old"),
    ] {
        assert_eq!(run(command, redirection), (0, String::new(), file.into()), "{command}");
    }
}

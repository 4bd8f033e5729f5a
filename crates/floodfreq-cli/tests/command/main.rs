//! Tests of the command, run from the top of the repository as a user would.

mod bulletin17c;
mod chains;
mod checks;
mod clusters;
mod design;
mod families;
mod figures;
mod files;
mod fit;
mod history;
mod inspect;
mod network;
mod options;
mod page;
mod peaks;
mod rain;
mod rarity;
mod region;
mod scores;
mod tail;
mod years;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }
}

fn run_on(arguments: &str, input: &str) -> Outcome {
    finish(start(arguments), input)
}

fn start(arguments: &str) -> Child {
    Command::new(env!("CARGO_BIN_EXE_floodfreq"))
        .args(arguments.split_whitespace())
        .current_dir(ROOT)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn finish(mut child: Child, input: &str) -> Outcome {
    // A command that refuses its options does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Writes a file for the command to read, and gives its path.
fn scratch_file(name: &str, content: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, content).unwrap();
    path
}

/// The content of a file of the repository.
fn text_of(path: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

fn run(arguments: &str) -> Outcome {
    run_on(arguments, "")
}

/// The report of a run that must succeed.
fn report(arguments: &str) -> Value {
    let outcome = run(&format!("{arguments} --format json"));
    assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.stderr);
    outcome.json()
}

fn site(arguments: &str) -> Value {
    report(arguments)["sites"][0].take()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
fn assert_near(got: &Value, want: f64, relative: f64) {
    assert!((number(got) - want).abs() <= relative * want.abs(), "{got} is not {want}");
}

#[track_caller]
fn assert_fails(arguments: &str, status: i32, words: &str) {
    let outcome = run(arguments);
    assert!(
        outcome.status == status && outcome.stderr.contains(words),
        "{arguments}: {} {}",
        outcome.status,
        outcome.stderr
    );
}

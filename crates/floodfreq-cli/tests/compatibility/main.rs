//! What was written against a release still works.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compatibility/release-0.1.0");
const COMMAND: &str = env!("CARGO_BIN_EXE_floodfreq");

/// What a program prints when it is run from the top of the repository. It must succeed.
fn output_of(program: impl AsRef<Path>, arguments: &[&str]) -> String {
    let program = program.as_ref();
    let output = Command::new(program).args(arguments).current_dir(ROOT).output();
    let output = output.unwrap_or_else(|cause| panic!("{}: {cause}", program.display()));
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn report(arguments: &[&str]) -> Value {
    serde_json::from_str(&output_of(COMMAND, &[arguments, &["--format", "json"]].concat())).unwrap()
}

fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(format!("{RELEASE}/{name}")).unwrap()).unwrap()
}

/// Every key and item of `old` is in `new`. With a tolerance, so is every value.
fn assert_kept(old: &Value, new: &Value, tolerance: Option<f64>, place: &str) {
    match old {
        Value::Object(entries) => {
            for (key, old) in entries {
                let new = new.get(key).unwrap_or_else(|| panic!("{place} has lost {key}"));
                assert_kept(old, new, tolerance, &format!("{place}.{key}"));
            }
        }
        Value::Array(items) => {
            for (i, old) in items.iter().enumerate() {
                let new = new.get(i).unwrap_or_else(|| panic!("{place} has lost item {i}"));
                assert_kept(old, new, tolerance, &format!("{place}[{i}]"));
            }
        }
        Value::Number(_) => {
            assert!(new.is_number(), "{place} was {old} and is {new}");
            let [old, new] = [old, new].map(|value| value.as_f64().unwrap());
            let near = |tolerance: f64| (new - old).abs() <= tolerance * old.abs();
            assert!(tolerance.is_none_or(near), "{place} was {old} and is {new}");
        }
        _ => assert!(tolerance.is_none() || old == new, "{place} was {old} and is {new}"),
    }
}

/// The program is an example, which `cargo test` builds unless it is told to build one test alone.
#[test]
fn a_program_written_against_0_1_runs() {
    let name = format!("examples/program_0_1{}", std::env::consts::EXE_SUFFIX);
    assert_eq!(output_of(Path::new(COMMAND).with_file_name(name), &[]).trim(), "ok");
}

#[test]
fn the_commands_of_0_1_keep_their_keys_columns_and_values() {
    let commands = stored("commands_0_1.json");
    assert_eq!(commands.as_array().unwrap().len(), 47);
    for command in commands.as_array().unwrap() {
        let words = |key: &str| -> Vec<&str> {
            command[key].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
        };
        let arguments = words("arguments");
        let place = arguments.join(" ");
        assert_kept(&command["json"], &report(&arguments), command["tolerance"].as_f64(), &place);

        let csv = output_of(COMMAND, &[&arguments[..], &["--format", "csv"]].concat());
        let header: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
        // New columns come last, so that a script may also find a column by its position.
        assert!(header.starts_with(&words("columns")), "{place}: {header:?}");
    }
}

#[test]
fn a_failed_site_moves_no_column_of_0_1() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("first_site_fails.csv");
    let floods = [212, 148, 305, 176, 251, 133].map(|flood| format!("B,{flood}\n")).concat();
    std::fs::write(&file, format!("station,discharge\nA,10\n{floods}")).unwrap();
    let options = ["--by", "station", "--format", "csv"];
    let output = Command::new(COMMAND).arg("fit").arg(file).args(options).output().unwrap();
    let csv = String::from_utf8(output.stdout).unwrap();
    let released = "distribution,method,period_kind,level,site,title,unit,error,warnings,n,location,scale,shape,\
        log_likelihood,aic,interval,return_period,estimate,lower,upper,";
    assert!(csv.starts_with(released), "{csv}");
}

#[test]
fn shards_that_0_1_saved_still_merge() {
    let [first, second] = [1, 2].map(|part| format!("{RELEASE}/study-{part}-of-2.json"));
    let merged = report(&["study", "merge", &first, &second]);
    assert_kept(&stored("study-merged.json"), &merged, Some(1e-12), "study merge");
}

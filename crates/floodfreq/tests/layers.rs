//! The workspace's crates depend only on lower layers.

use std::process::Command;

const LAYERS: [&[&str]; 12] = [
    &["floodfreq-core"],
    &["floodfreq-numerics"],
    &["floodfreq-distributions", "floodfreq-samplers", "floodfreq-series"],
    &["floodfreq-renewal", "floodfreq-io"],
    &["floodfreq-estimators"],
    &["floodfreq-bayes", "floodfreq-markov", "floodfreq-hydrographs", "floodfreq-validation"],
    &["floodfreq-regional"],
    &["floodfreq-plot"],
    &["floodfreq-analysis"],
    &["floodfreq"],
    &["floodfreq-cli"],
    &["floodfreq-benches"],
];

fn layer(name: &str) -> usize {
    LAYERS
        .iter()
        .position(|layer| layer.contains(&name))
        .unwrap_or_else(|| panic!("{name} has no layer"))
}

#[test]
fn no_crate_depends_on_its_own_or_a_higher_layer() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .output()
        .unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut edges = 0;
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        for dependency in package["dependencies"].as_array().unwrap() {
            let dependency = dependency["name"].as_str().unwrap();
            if dependency.starts_with("floodfreq") {
                assert!(layer(dependency) < layer(name), "{name} depends on {dependency}");
                edges += 1;
            }
        }
    }
    assert!(edges > 0);
}

//! Tests of the public interface. Expected values are closed forms, `std`, or mpmath's.

mod linalg;
mod optimise;
mod random;
mod roots_and_integrals;
mod scalars;
mod special;
mod vector;

/// The rows of one table that `fixtures/special.py` wrote.
fn table<const N: usize>(name: &str) -> Vec<[f64; N]> {
    let tables: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/special.json")).unwrap();
    let rows = tables[name].as_array().unwrap();
    rows.iter().map(|row| std::array::from_fn(|i| row[i].as_f64().unwrap())).collect()
}

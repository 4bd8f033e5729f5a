//! Uniform draws in bulk.

use rand::Rng;

use super::lanes::{LANES, Row};
use crate::random::{Stream, midpoint};

/// Fills a slice as [`open_uniform`](crate::random::open_uniform) would, but asks the generator for many numbers at once.
pub fn fill_open_uniform<R: Rng + ?Sized>(rng: &mut R, values: &mut [f64]) {
    let mut words = [[0; 8]; 64];
    for values in values.chunks_mut(words.len()) {
        rng.fill_bytes(words[..values.len()].as_flattened_mut());
        for (value, &word) in values.iter_mut().zip(&words) {
            *value = midpoint(u64::from_le_bytes(word));
        }
    }
}

/// Fills each column from its own generator, as [`fill_open_uniform`] would.
pub fn fill_open_uniform_rows(streams: &mut [Stream; LANES], rows: &mut [Row]) {
    let mut words = [[0; 8]; 64];
    for rows in rows.chunks_mut(words.len()) {
        for (lane, stream) in streams.iter_mut().enumerate() {
            stream.fill_bytes(words[..rows.len()].as_flattened_mut());
            for (row, &word) in rows.iter_mut().zip(&words) {
                row[lane] = midpoint(u64::from_le_bytes(word));
            }
        }
    }
}

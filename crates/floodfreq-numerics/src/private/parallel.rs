//! Work on the current `rayon` pool.
//!
//! Each use of a parallel iterator compiles all of its machinery anew. These functions share one copy.

use std::sync::{Mutex, PoisonError};

use floodfreq_core::Result;
use rayon::prelude::*;

/// `work` of each item, in their order.
pub fn map<S: Send, T: Send>(
    items: impl IntoIterator<Item = S>,
    work: impl Fn(S) -> T + Sync,
) -> Vec<T> {
    try_map(items, |item| Ok(work(item))).unwrap_or_default()
}

/// As [`map`], but an error stops the work.
///
/// # Errors
///
/// One of those that `work` gave.
pub fn try_map<S: Send, T: Send>(
    items: impl IntoIterator<Item = S>,
    work: impl Fn(S) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new(Slot::Waiting(item))).collect();
    each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        if let Slot::Waiting(item) = std::mem::replace(&mut *slot, Slot::Empty) {
            *slot = Slot::Done(work(item)?);
        }
        Ok(())
    })?;
    let result = |slot: Mutex<Slot<S, T>>| match slot.into_inner() {
        Ok(Slot::Done(result)) => Some(result),
        _ => None,
    };
    Ok(slots.into_iter().filter_map(result).collect())
}

enum Slot<S, T> {
    Waiting(S),
    Empty,
    Done(T),
}

#[inline(never)]
fn each_index(count: usize, work: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    (0..count).into_par_iter().try_for_each(work)
}

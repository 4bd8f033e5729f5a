use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use floodfreq_core::ErrorKind;
use floodfreq_numerics::random::{Replicates, stream};
use rand::Rng;

#[test]
fn replicate_i_draws_from_stream_i_on_any_number_of_threads() {
    let expected: Vec<u64> = (0..1000).map(|i| stream(9, i).next_u64()).collect();
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let replicates = Replicates::new(1000).unwrap().with_seed(9);
        assert_eq!(pool.install(|| replicates.run(|_, rng| rng.next_u64())).unwrap(), expected);
    }
}

#[test]
fn progress_reaches_the_total() {
    let highest = Arc::new(AtomicUsize::new(0));
    let seen = Arc::clone(&highest);
    let replicates = Replicates::new(777).unwrap().with_progress(move |done, _| {
        seen.fetch_max(done, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    replicates.run(|_, _| ()).unwrap();
    assert_eq!(highest.load(Ordering::Relaxed), 777);
}

#[test]
fn the_callback_cancels() {
    let started = AtomicUsize::new(0);
    let replicates = Replicates::new(100_000).unwrap().with_progress(|_, _| ControlFlow::Break(()));
    let result = replicates.run(|_, _| started.fetch_add(1, Ordering::Relaxed));
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(started.into_inner() <= 782 * rayon::current_num_threads());
}

#[test]
fn impossible_counts_are_refused() {
    assert!([0, usize::MAX].iter().all(|&count| Replicates::new(count).is_err()));
}

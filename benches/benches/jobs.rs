//! Criterion benchmarks of each job and of the kernels under them.

use std::hint::black_box;

use criterion::Criterion;
use floodfreq::numerics::vector::{Exp, Ln, Path};
use floodfreq_benches::{gev_samples, jobs};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for job in jobs() {
        let mut samples = job.samples.iter().cycle();
        criterion.bench_function(job.name, |bencher| {
            bencher.iter(|| samples.next().map(|sample| (job.run)(black_box(sample))))
        });
    }
    for path in Path::available() {
        let mut values = gev_samples(1, 1000).concat();
        criterion.bench_function(&format!("ln then exp, n = 1,000, {}", path.name()), |bencher| {
            bencher.iter(|| {
                path.map(&Ln, &mut values);
                path.map(&Exp, &mut values);
            });
        });
        for n in [30, 80, 128] {
            // Enough samples that the branch predictor cannot learn them.
            let (samples, mut scratch) = (gev_samples(2000, n), vec![0.0; n]);
            let mut samples = samples.iter().cycle();
            criterion.bench_function(&format!("sort, n = {n}, {}", path.name()), |bencher| {
                bencher.iter(|| {
                    samples.next().inspect(|sample| scratch.copy_from_slice(sample));
                    path.sort(&mut scratch);
                });
            });
        }
    }
    criterion.final_summary();
}

//! Times each job and its peer on the same samples and one thread, checks that their answers agree,
//! and prints the ratios. A peer that is not installed is skipped.

use std::error::Error;
use std::hint::black_box;
use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use floodfreq::numerics::vector::Path;
use floodfreq_benches::{Job, Peer, duration, jobs, seconds_per_call, wanted};

/// The seconds for one sample, and the answer for each.
type Timing = (f64, Vec<f64>);

fn time_rust(job: &Job, run: impl Fn(&[f64]) -> f64) -> Timing {
    let all = || job.samples.iter().map(|sample| run(black_box(sample)));
    (seconds_per_call(|| all().sum::<f64>()) / job.samples.len() as f64, all().collect())
}

fn time_r(job: &Job, package: &str, expression: &str) -> Result<Option<Timing>, Box<dyn Error>> {
    time_script(job, "Rscript", "time.R", [package, expression])
}

fn time_script(
    job: &Job,
    program: &str,
    script: &str,
    arguments: [&str; 2],
) -> Result<Option<Timing>, Box<dyn Error>> {
    let mut command = Command::new(program);
    command
        .arg(format!("{}/peers/{script}", env!("CARGO_MANIFEST_DIR")))
        .args(arguments)
        .env("OPENBLAS_NUM_THREADS", "1")
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let Ok(mut child) = command.spawn() else { return Ok(None) };
    let lines: String = job
        .samples
        .iter()
        .map(|x| x.iter().map(f64::to_string).collect::<Vec<_>>().join(" ") + "\n")
        .collect();
    let written = child.stdin.take().ok_or("the peer has no input")?.write_all(lines.as_bytes());
    let output = child.wait_with_output()?;
    if output.status.code() == Some(3) {
        return Ok(None);
    }
    written?;
    let numbers: Vec<f64> = String::from_utf8(output.stdout)?
        .lines()
        .map(|line| line.parse().unwrap_or(f64::NAN))
        .collect();
    let (&seconds, answers) = numbers.split_first().ok_or("the peer gave no answer")?;
    Ok(Some((seconds, answers.to_vec())))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!(
        "Vector path: {}\n\n| Job | floodfreq | Peer | Ratio | Target | Answers agree |\n|---|---|---|---|---|---|",
        Path::current().name()
    );
    let mut status = ExitCode::SUCCESS;
    for job in jobs().iter().filter(|job| wanted(job.name)) {
        let (mut ours, answers) = time_rust(job, |sample| (job.run)(sample).unwrap_or(f64::NAN));
        let (name, timing) = match job.peer {
            Peer::R(package, expression) | Peer::Maximiser(package, expression) => {
                (package, time_r(job, package, expression)?)
            }
            Peer::Sampler(package, draws, effective) => {
                let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
                ours /= mean(
                    &job.samples
                        .iter()
                        .map(|sample| effective(sample))
                        .collect::<Result<Vec<_>, _>>()?,
                );
                let timing = time_r(job, package, &format!("mean({draws})"))?;
                let counts = time_r(job, package, &format!("effective_size({draws})"))?;
                (
                    package,
                    timing.zip(counts).map(|((seconds, answers), (_, counts))| {
                        (seconds / mean(&counts), answers)
                    }),
                )
            }
            Peer::Python(module, expression) | Peer::NumPy(module, expression) => {
                (module, time_script(job, "python3", "time_python.py", [module, expression])?)
            }
            Peer::Rust(name, run) => (name, Some(time_rust(job, run))),
        };
        let Some((theirs, their_answers)) = timing else {
            println!("| {} | {} | {name} is not installed | | | |", job.name, duration(ours));
            continue;
        };
        let agreed = answers
            .iter()
            .zip(&their_answers)
            .filter(|&(a, b)| {
                (a - b).abs() <= job.tolerance * a.abs()
                    || (a > b && matches!(job.peer, Peer::Maximiser(..) | Peer::Python(..)))
            })
            .count();
        let (ratio, total) = (theirs / ours, answers.len());
        let digits = usize::from(ratio < 20.0) + usize::from(ratio < 2.0);
        println!(
            "| {} | {} | {name}, {} | {ratio:.digits$}× | {}× | {agreed} of {total} |",
            job.name,
            duration(ours),
            duration(theirs),
            job.target
        );
        // A peer's search stops short now and then.
        if 10 * agreed < 9 * total {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

//! A progress bar on standard error, which shows only on a terminal.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub fn bar(total: usize, noun: &'static str) -> ProgressBar {
    if total < 2 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total as u64)
        .with_style(style)
        .with_message(noun)
        .with_finish(ProgressFinish::AndClear)
}

/// A callback for the library that moves a bar.
pub fn callback(
    noun: &'static str,
) -> impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + Clone + 'static {
    let bar = bar(2, noun);
    move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        ControlFlow::Continue(())
    }
}

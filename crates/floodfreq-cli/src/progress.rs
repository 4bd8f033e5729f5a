//! A progress bar on standard error, which shows only on a terminal.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A callback for the library that moves a bar, unless there is only one thing to do. The bar is cleared
/// when the callback is dropped.
pub fn callback(
    noun: &'static str,
) -> impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'static {
    let bar = OnceLock::new();
    move |done, total| {
        if total > 1 {
            let bar = bar.get_or_init(|| start(noun));
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
        ControlFlow::Continue(())
    }
}

fn start(noun: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(1).with_style(style).with_message(noun).with_finish(ProgressFinish::AndClear)
}

//! The arguments of each command, and the options that they become.
//!
//! Each `run` drops its options, and with them the progress bar, before it writes.

/// The default options of an analysis of sites, with a progress bar and no more curves than are drawn.
macro_rules! for_sites {
    ($options:ident, $output:ident) => {
        $options::new()
            .with_progress($crate::progress::callback("sites"))
            .with_curves_kept($output.sites_drawn())
    };
}

pub mod fit;
pub mod records;
pub mod regions;
pub mod study;

//! Figures for a report, as SVG.
//!
//! Each function gives a [`Figure`], to which more can be added, and a [`Page`] sets several side by
//! side. The colours are those of Okabe and Ito, which colour-blind readers can tell apart, and each
//! series also has a dash or a marker of its own. No font is needed to make a figure: its text stays
//! text, in the viewer's sans-serif.
//!
//! ```
//! use floodfreq_core::Confidence;
//! use floodfreq_distributions::{Gev, Gumbel};
//! use floodfreq_estimators::{Evidence, MethodOfLMoments};
//! use floodfreq_plot::ReturnLevels;
//!
//! let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
//! let figure = ReturnLevels::new(Some("m3/s"))
//!     .with_intervals("GEV", &MethodOfLMoments::<Gev>::new().fit(&maxima)?, Confidence::new(0.9)?)?
//!     .with_curve("Gumbel", &MethodOfLMoments::<Gumbel>::new().fit(&maxima)?)
//!     .with_floods(&Evidence::from_maxima(&maxima)?)
//!     .into_figure();
//! assert!(figure.to_svg().contains("Discharge (m³/s)"));
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod drawing;
mod figures;

pub use drawing::{Axis, Figure, Page};
pub use figures::chains::{pickands, tail_dependence};
pub use figures::frequency::{ReturnLevels, pp, qq};
pub use figures::hydrographs::{hydrographs, qdf};
pub use figures::posteriors::{density, trace};
pub use figures::records::{cumulated_events, floods, record, threshold_aids};
pub use figures::regions::{growth_curves, l_moment_ratios};
pub use figures::scores::{gumbel_reliability, reliability, stability, star, study_errors};
pub use figures::tails::{quantile_plot, tail_slopes};

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::drawing::{Mark, Parts};
    pub use crate::figures::floods::{Placed, Role};
}

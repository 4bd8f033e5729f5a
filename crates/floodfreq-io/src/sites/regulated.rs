//! The peaks that the USGS marks as regulated or urban.

use floodfreq_core::Warning;

use super::SiteData;
use super::years::retain_rows;

/// The doubt about those, and about any whose regulation is unknown.
pub(crate) const ALTERED: &str = "affected by regulation, diversion or a change of the catchment";

impl SiteData {
    /// For the analysis crate: their years.
    #[doc(hidden)]
    pub fn regulated_years(&self) -> &[i32] {
        &self.regulated_years
    }

    /// For the analysis crate: leaves them out, and gives their years.
    #[doc(hidden)]
    pub fn drop_regulated(&mut self) -> Vec<i32> {
        let years = std::mem::take(&mut self.regulated_years);
        self.special.retain(|peak| !years.contains(&peak.year));
        let kept: Vec<bool> = self.years.iter().map(|year| !years.contains(year)).collect();
        let dropped = kept.iter().filter(|&&is_kept| !is_kept).count();
        if dropped > 0 {
            retain_rows(&mut self.values, &kept);
            retain_rows(&mut self.times, &kept);
            retain_rows(&mut self.years, &kept);
            retain_rows(&mut self.covariates, &kept);
        }
        self.warnings.retain_mut(|warning| match warning {
            Warning::DoubtfulValues { count, doubt } if doubt == ALTERED => {
                *count = count.saturating_sub(dropped);
                *count > 0
            }
            _ => true,
        });
        years
    }
}

//! A region or a pooling group.

use floodfreq_core::Result;
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use floodfreq_plot::{self as plot, Figure};
use floodfreq_regional::{IndexFlood, Region};

use super::{Canvas, Place};
use crate::show::words;

const RATIOS: &str = "The average should lie near the line of the family that is used. A site far from the others may not \
    belong with them.";
const GROWTH: &str = "The sites' own floods should scatter about the curve. A fan that opens widely means that they differ.";

impl Canvas<'_> {
    /// `whose` names the sites. `growth` is the family of their common growth curve, if they have one.
    pub(super) fn sites(&mut self, whose: &str, sites: &Region, growth: Option<FamilyName>) {
        let whose = format!("{whose} ({} sites)", sites.sites().len());
        self.add(
            Place::Result,
            &format!("L-moment ratios of {whose}"),
            plot::l_moment_ratios(sites),
            RATIOS,
        );
        let Some(family) = growth else { return };
        if let Some(figure) = self.notes.optional("figure", family.apply(GrowthFigure(sites))) {
            let shows = format!("Growth curve of {whose}: {} by L-moments", words::family(family));
            self.add(Place::Result, &shows, figure, GROWTH);
        }
    }
}

struct GrowthFigure<'a>(&'a Region);

impl ForFamily for GrowthFigure<'_> {
    type Output = Result<Figure>;

    fn call<D: Continuous>(self) -> Result<Figure> {
        let growth = IndexFlood::<D>::new().fit(self.0)?;
        Ok(plot::growth_curves(self.0, &[("Growth curve", growth.mean_scaled_distribution())]))
    }
}

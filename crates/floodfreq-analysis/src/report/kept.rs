//! What a report holds of a site beyond its figures: all, a sketch, or nothing.
#![cfg_attr(not(feature = "plot"), allow(dead_code))]

use floodfreq_core::{FrequencyCurve, ReturnPeriod};
use floodfreq_estimators::{FamilyName, PlottingPosition};

use super::{Curve, Estimate, Floods};
use crate::control::Keeping;
use crate::plan::levels::Levels;

/// The steps of a sketched curve.
const SKETCH_STEPS: u32 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Kept {
    pub(crate) curve: Curve,
    /// Those of the families that are set beside it.
    pub(crate) others: Vec<(FamilyName, Curve)>,
    /// The floods a year above the threshold, if there is one.
    pub(crate) rate: Option<f64>,
    pub(crate) floods: Option<Floods>,
    pub(crate) levels: Levels,
}

/// Enough to draw a site, in a few kilobytes.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    /// Annual return periods and their levels.
    pub(crate) line: Vec<(f64, f64)>,
    pub(crate) floods: Option<Floods>,
    pub(crate) levels: Levels,
}

impl Kept {
    /// Those over which the curve is drawn, evenly spaced on a Gumbel axis. They run from three floods a year, or from
    /// just above the threshold, to the rarest of a century, the periods that were asked for and the largest flood.
    pub(crate) fn periods(&self, steps: u32) -> Vec<ReturnPeriod> {
        let evidence = self.floods.as_ref().and_then(|floods| floods.evidence().ok());
        let ranked = evidence.map(|own| own.empirical_periods(PlottingPosition::CUNNANE));
        let of_largest = ranked.and_then(|ranked| Some(ranked.first()?.1));
        let rates = self.levels.periods.iter().chain(&of_largest).map(|period| period.rate());
        let rarest = rates.fold(0.01, f64::min);
        let commonest = self.rate.map_or(3.0, |rate| (0.9 * rate).min(3.0));
        let rate =
            |step: u32| commonest * (rarest / commonest).powf(f64::from(step) / f64::from(steps));
        (0..=steps).map(|step| ReturnPeriod::from_rate(rate(step)).to_annual()).collect()
    }

    fn into_sketch(self) -> Sketch {
        let point = |period: ReturnPeriod| (period.years(), self.curve.return_level(period));
        Sketch {
            line: self.periods(SKETCH_STEPS).into_iter().map(point).collect(),
            floods: self.floods.map(|floods| Floods { record: None, realisations: None, ..floods }),
            levels: self.levels,
        }
    }
}

impl<D> Estimate<D> {
    /// Lets go of the rest.
    pub(crate) fn keeping(self, keeping: Keeping) -> Self {
        match keeping {
            Keeping::All => self,
            Keeping::Sketch => Self {
                sketch: self.kept.map(|kept| Box::new(kept.into_sketch())),
                kept: None,
                ..self
            },
            Keeping::Nothing => Self { kept: None, ..self },
        }
    }
}

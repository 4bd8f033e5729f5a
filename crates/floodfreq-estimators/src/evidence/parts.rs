//! Evidence in the form that the likelihood takes.

use floodfreq_core::Result;
use floodfreq_distributions::{FamilyName, LMoments};
use floodfreq_numerics::private::order;

use super::{Evidence, Flood, PerceptionPeriod};
use crate::likelihood::{Likelihood, Model, Term};
use crate::{Sample, ShapePrior};

/// The family that is fitted, and to which kind of flood.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject {
    Maxima(FamilyName),
    /// The generalised Pareto, or else the exponential.
    Peaks {
        has_shape: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Parts {
    /// In increasing order. For a logarithmic family, these and all the levels are logarithms.
    exact: Vec<f64>,
    terms: Vec<Term>,
    /// Of the gauged floods, with a typical value for each bounded one.
    pub(super) l_moments: LMoments,
    pub(super) kind: Kind,
    is_logarithmic: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Maxima(FamilyName, Model),
    Peaks { threshold: f64, gauged_rate: f64, has_shape: bool, prior: Option<ShapePrior> },
}

impl Parts {
    pub(super) fn new(
        evidence: &Evidence,
        subject: Subject,
        prior: Option<ShapePrior>,
    ) -> Result<Self> {
        let mut gauged = Sample::from_vec(evidence.typical_floods())?;
        let count = gauged.values().len() as f64;
        let (kind, parameters) = match (subject, evidence.peaks) {
            (Subject::Maxima(family), None) => {
                (Kind::Maxima(family, Model::new(family, prior)?), family.parameters())
            }
            (Subject::Peaks { has_shape }, Some((threshold, years))) => (
                Kind::Peaks { threshold, gauged_rate: count / years, has_shape, prior },
                2 + usize::from(has_shape),
            ),
            _ => return Err(other_kind_of_flood()),
        };
        gauged.require(parameters, "a fit by likelihood")?;
        let is_logarithmic = matches!(kind, Kind::Maxima(_, model) if model.is_logarithmic);
        if is_logarithmic {
            evidence.require_positive()?;
            gauged = gauged.logarithms()?;
        }

        let l_moments = gauged.l_moments();
        let mut parts =
            Self { exact: Vec::new(), terms: Vec::new(), l_moments, kind, is_logarithmic };
        let floor = evidence.peaks.map_or(f64::NEG_INFINITY, |(threshold, _)| threshold);
        evidence.gauged().for_each(|flood| parts.add_flood(flood, floor));
        if evidence.peaks.is_some() {
            parts.add_quiet(floor, count);
        }
        evidence.periods.iter().try_for_each(|period| parts.add_period(period))?;
        order::sort(&mut parts.exact);
        Ok(parts)
    }

    pub(super) fn likelihood(&self) -> Likelihood<'_> {
        let plain = match self.kind {
            Kind::Maxima(_, model) => Likelihood::new(&self.exact, &self.l_moments, model),
            Kind::Peaks { threshold, gauged_rate, has_shape, prior } => {
                let mean = self.l_moments.l1();
                Likelihood::of_peaks(&self.exact, mean, threshold, gauged_rate, has_shape, prior)
                    .with_uncertain_rate()
            }
        };
        plain.with_terms(&self.terms)
    }

    fn add_period(&mut self, period: &PerceptionPeriod) -> Result<()> {
        let (threshold, years) = period.known()?;
        period.floods().iter().for_each(|&flood| self.add_flood(flood, threshold));
        let unmeasured = period.count() - period.floods().len();
        self.add_within(threshold, f64::INFINITY, unmeasured as f64);
        let time = match self.kind {
            Kind::Maxima(..) => years - period.count() as f64,
            Kind::Peaks { gauged_rate, .. } => years * gauged_rate,
        };
        self.add_quiet(threshold, time);
        Ok(())
    }

    /// A flood that is known to have reached `floor`.
    fn add_flood(&mut self, flood: Flood, floor: f64) {
        match (flood, flood.bounds()) {
            (Flood::Exact(value), _) => self.exact.push(self.level(value)),
            (_, (lower, upper)) => self.add_within(lower.max(floor), upper, 1.0),
        }
    }

    /// Floods that share their bounds, as the censored ones of a record do, share a term.
    fn add_within(&mut self, lower: f64, upper: f64, more: f64) {
        let bounds = (self.level(lower), self.level(upper));
        match self.terms.last_mut() {
            _ if more == 0.0 => {}
            Some(Term::Within { lower, upper, count }) if (*lower, *upper) == bounds => {
                *count += more;
            }
            _ => self.terms.push(Term::Within { lower: bounds.0, upper: bounds.1, count: more }),
        }
    }

    fn add_quiet(&mut self, level: f64, time: f64) {
        if time > 0.0 {
            self.terms.push(Term::Quiet { level: self.level(level), time });
        }
    }

    fn level(&self, flow: f64) -> f64 {
        if self.is_logarithmic { flow.max(0.0).log10() } else { flow }
    }
}

fn other_kind_of_flood() -> floodfreq_core::Error {
    floodfreq_core::error!(
        Unsupported,
        "evidence on peaks is fitted by a GpdMethod, and that on annual maxima by MaximumLikelihood"
    )
}

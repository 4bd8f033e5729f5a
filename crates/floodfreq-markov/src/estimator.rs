use std::sync::Arc;

use floodfreq_core::{Estimator, Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::GpdMethod;
use floodfreq_numerics::private::order::Order;
use floodfreq_numerics::private::parallel;
use floodfreq_numerics::private::search::{Summit, maximise_by_differences};
use floodfreq_series::Record;

use crate::likelihood::Likelihood;
use crate::point::Point;
use crate::{ChainFit, DependenceFamily, MarkovCurve, Model, Series};

/// How the law of one exceedance is fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Margins {
    /// Together with the dependence. It is the more precise if the model is right, and can be far off
    /// if it is not.
    #[default]
    Joint,
    /// First, as if the exceedances were independent. The dependence is then fitted with them held.
    TwoStage,
}

floodfreq_core::names_of!(Margins: "margins" {
    Joint = "joint": "Fitted together with the dependence",
    TwoStage = "two-stage": "Fitted first, as if the exceedances were independent",
});

/// The maximum-likelihood estimator of a first-order extremal chain.
///
/// The share of flows above the threshold is taken as observed.
///
/// ```
/// use floodfreq_distributions::{Continuous, Exponential};
/// use floodfreq_markov::{Bivariate, Dependence, Margins, MarkovChain, Model, Series};
/// use floodfreq_numerics::random::stream;
///
/// // Twenty years of daily flows whose floods last for days.
/// let mut flows = Bivariate::logistic(0.4)?.simulate_chain(&mut stream(1, 0), 7305);
/// Exponential::new(0.0, 10.0)?.quantile_each(&mut flows);
///
/// let chain = MarkovChain::new(Model::Log, 30.0).with_margins(Margins::TwoStage);
/// let curve = chain.fit(&Series::new(&flows, 365.25)?)?.curve(0)?;
/// // So a flood has several exceedances, and they are not counted as several floods.
/// assert!(curve.extremal_index() < 0.5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MarkovChain<F> {
    pub(crate) family: F,
    pub(crate) threshold: f64,
    pub(crate) margins: Margins,
    pub(crate) lag: usize,
}

impl<F: DependenceFamily> MarkovChain<F> {
    /// The shapes that are searched. Below −1 the likelihood is unbounded.
    const SHAPES: (f64, f64) = (-0.99, 20.0);

    /// For this family of dependence and this threshold, with joint margins, at lag 1.
    pub fn new(family: F, threshold: f64) -> Self {
        Self { family, threshold, margins: Margins::Joint, lag: 1 }
    }

    /// Fits the margins in this way.
    #[must_use]
    pub fn with_margins(self, margins: Margins) -> Self {
        Self { margins, ..self }
    }

    /// Makes each flow depend on the one this many steps before.
    #[must_use]
    pub fn with_lag(self, lag: usize) -> Self {
        Self { lag, ..self }
    }

    /// The log-likelihood at given parameters. It is −∞ where a pair's density underflows.
    ///
    /// # Errors
    ///
    /// As for [`fit`](Self::fit), but for the search.
    pub fn log_likelihood(
        &self,
        series: &Series,
        scale: f64,
        shape: f64,
        dependence: &F::Member,
    ) -> Result<f64> {
        Gpd::new(0.0, scale, shape)?;
        Ok(Likelihood::new(series, self.threshold, self.lag)?.value(scale, shape, dependence))
    }

    /// Fits the chain.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than 10 exceedances; `InvalidData` if none follows another or all are
    /// equal; `NoSolution` if the margins have no maximum; `NoConvergence` if the search fails.
    pub fn fit(&self, series: &Series) -> Result<ChainFit<F>> {
        self.fit_shared(Arc::new(series.clone()))
    }

    pub(crate) fn fit_shared(&self, series: Arc<Series>) -> Result<ChainFit<F>> {
        let mut likelihood = Likelihood::new(&series, self.threshold, self.lag)?;
        let alone = GpdMethod::MaximumLikelihood.estimate(&likelihood.exceedances.excesses);
        let start = match (self.margins, &alone) {
            (Margins::Joint, Err(_)) => {
                GpdMethod::Exponential.estimate(&likelihood.exceedances.excesses)?
            }
            _ => alone.clone()?,
        };
        let summit = self.search(&mut likelihood, &start)?;
        let Point { ln_scale_ratio, shape, dependence: coordinates } = Point::of(&summit.point);
        let law = Gpd::new(self.threshold, start.scale() * ln_scale_ratio.exp(), shape)?;
        let (lightest, heaviest) = Self::SHAPES;
        ensure!(
            lightest < shape && shape < heaviest,
            NoSolution,
            "the chain's likelihood has no maximum with a shape between -1 and 20; use two-stage margins or another model"
        );
        let on_bound: Vec<bool> = coordinates
            .iter()
            .zip(self.family.bounds())
            .map(|(&x, (low, high))| x <= low || x >= high)
            .collect();
        let mut warnings =
            Vec::from_iter(on_bound.contains(&true).then_some(Warning::EstimateOnBoundary));
        warnings.extend(alone.ok().and_then(|alone| disagreement(&law, &alone)));
        warnings.extend((law.shape() >= 1.0).then(|| Warning::InfiniteMean { shape: law.shape() }));
        warnings.extend_from_slice(&series.warnings);
        let dependence = self.family.member(coordinates)?;
        Ok(ChainFit {
            estimator: self.clone(),
            series,
            law,
            dependence,
            share: likelihood.exceedances.share(),
            summit,
            on_bound,
            warnings,
        })
    }

    /// The dependence of each flow on the one just before, with these margins held, if that is not the
    /// chain's own and can be fitted.
    pub(crate) fn successive(&self, series: &Series, margins: &Gpd) -> Option<F::Member> {
        if self.lag == 1 {
            return None;
        }
        let held = self.clone().with_margins(Margins::TwoStage);
        let summit =
            held.search(&mut Likelihood::new(series, self.threshold, 1).ok()?, margins).ok()?;
        self.family.member(Point::of(&summit.point).dependence).ok()
    }

    /// The highest of the maxima from each of the family's starts. Its coordinates are those of a [`Point`].
    fn search(&self, likelihood: &mut Likelihood, start: &Gpd) -> Result<Summit> {
        // They only keep the scale finite.
        const LN_SCALE_RATIOS: (f64, f64) = (-40.0, 40.0);
        let of_margins = match self.margins {
            Margins::Joint => vec![LN_SCALE_RATIOS, Self::SHAPES],
            Margins::TwoStage => vec![(0.0, 0.0), (start.shape(), start.shape())],
        };
        let bounds = [of_margins, self.family.bounds()].concat();
        let starts = self.family.starts(likelihood.exceedances.chi());
        let mut log_likelihood = |coordinates: &[f64]| {
            let Point { ln_scale_ratio, shape, dependence } = Point::of(coordinates);
            let Ok(dependence) = self.family.member(dependence) else { return f64::NEG_INFINITY };
            likelihood.value(start.scale() * ln_scale_ratio.exp(), shape, &dependence)
        };
        let summits = starts.iter().map(|dependence| {
            let first = Point { ln_scale_ratio: 0.0, shape: start.shape(), dependence };
            maximise_by_differences(&mut log_likelihood, &first.to_vec(), &bounds)
        });
        let height = |summit: &Result<Summit>| {
            summit.as_ref().map_or(f64::NEG_INFINITY, |summit| summit.value)
        };
        summits
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap_or_else(|| Err(error!(InvalidArgument, "the family gives no starting point")))
    }
}

/// A warning if the margins that were fitted with the dependence are far from those of the exceedances alone.
fn disagreement(joint: &Gpd, alone: &Gpd) -> Option<Warning> {
    const SHAPES_APART: f64 = 0.3;
    // Of the excess that one exceedance in a hundred passes.
    const RARE: f64 = 0.01;
    const FACTOR_APART: f64 = 1.5;
    let ratio = (joint.isf(RARE) - joint.location()) / alone.isf(RARE);
    let far = (joint.shape() - alone.shape()).abs() > SHAPES_APART
        || ratio.ln().abs() > FACTOR_APART.ln();
    far.then(|| Warning::MarginsDisagree {
        joint: [joint.scale(), joint.shape()],
        alone: [alone.scale(), alone.shape()],
    })
}

impl MarkovChain<Model> {
    /// Fits all six models with these options, from the least AIC to the most. Those that fail come last.
    pub fn rank(&self, series: &Series) -> Vec<(Model, Result<ChainFit<Model>>)> {
        let series = Arc::new(series.clone());
        let fit = |family| (family, Self { family, ..*self }.fit_shared(series.clone()));
        let mut fits = parallel::map(Model::ALL, fit);
        let aic = |fit: &Result<ChainFit<Model>>| fit.as_ref().map_or(f64::INFINITY, ChainFit::aic);
        fits.order_by(|a, b| aic(&a.1).total_cmp(&aic(&b.1)));
        fits
    }
}

/// The frequency curve of a regular record, whose bootstrap has seed 0.
impl<F: DependenceFamily> Estimator<Record> for MarkovChain<F> {
    type Curve = MarkovCurve<F>;

    fn fit(&self, record: &Record) -> Result<MarkovCurve<F>> {
        self.fit_shared(Arc::new(Series::from_record(record)?))?.curve(0)
    }
}

use floodfreq_core::{FrequencyCurve, Result, Warning, ensure};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, ShapePrior, TrendFit};
use floodfreq_samplers::{Chains, Sampler, Space, Summary};
use ndarray::{ArrayView2, AsArray};

/// The posterior of a [`Trend`](floodfreq_estimators::Trend), with a flat prior on every coefficient
/// but the shape.
///
/// ```
/// use floodfreq_bayes::TrendPosterior;
/// use floodfreq_distributions::{Continuous, Gumbel};
/// use floodfreq_estimators::{ShapePrior, Trend};
/// use floodfreq_numerics::random::stream;
/// use floodfreq_samplers::Sampler;
///
/// // Floods that grow by 2 a year.
/// let years = ndarray::Array2::from_shape_fn([60, 1], |(year, _)| year as f64);
/// let maxima = Gumbel::new(100.0, 20.0)?.draw(&mut stream(1, 0), 60);
/// let maxima: Vec<f64> = maxima.iter().zip(&years).map(|(flood, year)| flood + 2.0 * year).collect();
///
/// let fit = Trend::new(years.view()).with_location(&[0]).fit_maxima(&maxima)?;
/// let posterior = TrendPosterior::new(&fit, ShapePrior::WEAK, &Sampler::new())?;
/// // The slope comes after the location, ln scale and the shape.
/// assert!((posterior.coefficient(3)?.median() - 2.0).abs() < 0.5);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TrendPosterior {
    fit: TrendFit,
    chains: Chains,
    warnings: Vec<Warning>,
}

impl TrendPosterior {
    /// Samples the model of `fit`, starting from its maximum.
    ///
    /// # Errors
    ///
    /// Those of [`Sampler::sample`], as when the prior rules out the fitted shape.
    pub fn new(fit: &TrendFit, shape: ShapePrior, sampler: &Sampler) -> Result<Self> {
        let target = |change: &[f64]| fit.ln_posterior_after(change, &shape);
        let chains = sampler.sample(&Space::new(target, &vec![0.0; fit.dimension()]))?;
        // The fit's doubts about its own shape are no doubts about the posterior's.
        let of_floods = fit.warnings().iter().filter(|warning| {
            !matches!(warning, Warning::InfiniteMean { .. } | Warning::IrregularLikelihood { .. })
        });
        let warnings = of_floods.chain(chains.warnings()).cloned().collect();
        Ok(Self { fit: fit.clone(), chains, warnings })
    }

    /// The posterior of one coefficient, numbered as in [`TrendFit`].
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is no such coefficient.
    pub fn coefficient(&self, index: usize) -> Result<Summary> {
        let count = self.fit.coefficients().len();
        ensure!(index < count, InvalidArgument, "there is no coefficient {index} among {count}");
        self.chains.summary(|change| self.fit.coefficients_after(change)[index])
    }

    /// The posterior of the frequency curve at one row of covariates.
    ///
    /// # Errors
    ///
    /// As for [`TrendFit::at`].
    pub fn at<'a>(&self, covariates: impl AsArray<'a, f64>) -> Result<Ensemble<ExtremeValueCurve>> {
        let covariates = covariates.into();
        let at_maximum = self.fit.at(covariates)?;
        let of_row = at_maximum.warnings().iter().filter(|own| !self.fit.warnings().contains(own));
        let curves = self.fit.curves_after(self.chains.points(), covariates)?;
        Ok(Ensemble::new(curves.into_iter().map(Some))?
            .with_warnings(self.warnings.iter().chain(of_row)))
    }

    /// The posterior of the [risk](TrendFit::risk) over a design life. Its mean is the predictive risk.
    ///
    /// # Errors
    ///
    /// As for [`TrendFit::at`].
    pub fn risk(&self, level: f64, years: ArrayView2<'_, f64>) -> Result<Summary> {
        let mut rates = vec![0.0; self.chains.points().len()];
        for row in years.rows() {
            for (sum, curve) in rates.iter_mut().zip(self.at(row)?.curves()) {
                *sum += curve.return_period(level).rate();
            }
        }
        self.chains.summary_of(rates.into_iter().map(|rate| -(-rate).exp_m1()))
    }

    /// What is odd about the floods, and whether the chains mixed badly.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

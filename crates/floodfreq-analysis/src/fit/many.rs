//! The estimates of `fit` for many samples of annual maxima at once, without intervals or checks.
//!
//! A fit is a row of numbers, so that another language can keep a grid of them in one array: its parameters,
//! its share of wet years, and the place of its status in [`FitStatus::ALL`].

use floodfreq_core::private::Named;
use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use floodfreq_estimators::{AnyEstimator, FitStatus, ManyFits, NonNegative, WithDryYears};
use floodfreq_numerics::private::parallel;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis, s};

use crate::FitOptions;
use crate::floods::low;
use crate::plan::checks::refusal;
use crate::plan::contents::Contents;
use crate::plan::fit::{Analysis, Choice, FitPlan};
use crate::plan::low_floods::LowFloods;
use crate::plan::recorder::Recorder;
use crate::report::{Floods, Low, Notes};

/// The share of wet years of a record that goes negative, in which a zero is no dry year.
const NO_RIVER: f64 = f64::NAN;

/// The parameters of one sample, and its status.
type Refit = (Vec<f64>, FitStatus);

/// Those of [`FitOptions`] that settle the fit of a list of annual maxima.
#[derive(Clone, Debug)]
pub struct ManyOptions {
    family: FamilyName,
    method: &'static str,
    estimator: AnyEstimator,
    low_floods: LowFloods,
}

impl ManyOptions {
    /// The options that it takes.
    pub const NAMES: [&str; 4] = ["distribution", "method", "shape_prior", "low_outliers"];

    /// With the defaults of `fit`.
    ///
    /// # Errors
    ///
    /// `InvalidOptions` if they do not go together, or ask for more than one family's point estimate.
    pub fn new(options: &FitOptions) -> Result<Self> {
        let mut settings = Recorder::new(options.listed());
        let plan = FitPlan::new(
            options,
            Contents::of(&Ok(Vec::new())),
            &options.control.counter(),
            &mut settings,
        )?;
        match (&plan.choice, plan.choice.first()) {
            (&Choice::One(crate::Law::Family(family), _), &Analysis::Maxima { estimator, .. }) => {
                Ok(Self {
                    family,
                    method: plan.method.name(),
                    estimator,
                    low_floods: plan.low_floods,
                })
            }
            _ => Err(refusal(
                "many samples are fitted by one family, and by moments or a likelihood; use fit for the rest",
            )),
        }
    }

    /// The names of the family and of the method.
    pub fn names(&self) -> [&'static str; 2] {
        [self.family.name(), self.method]
    }

    /// The names of the parameters, with which a row begins.
    pub fn parameters(&self) -> Vec<&'static str> {
        ManyFits::from_parameters(self.family, Vec::new())
            .parameters()
            .into_iter()
            .map(|own| own.0)
            .collect()
    }

    /// A row for each row of `samples`, in which NaN is missing.
    ///
    /// # Errors
    ///
    /// None that the samples can cause.
    pub fn fit(&self, samples: ArrayView2<'_, f64>) -> Result<Array2<f64>> {
        let fits = self.estimator.fit_many(samples, Axis(1))?;
        let parameters = fits.parameters();
        let width = parameters.len();
        let mut rows = Array2::ones([samples.nrows(), width + 2]);
        for (mut column, (_, values)) in rows.columns_mut().into_iter().zip(&parameters) {
            column.assign(values);
        }
        rows.column_mut(width + 1).assign(&fits.statuses().mapv(code));

        // A sample that has zeros, or may have floods to censor, takes the way of a site.
        let censors = matches!(self.low_floods, LowFloods::CensoredBelow(_) | LowFloods::Tested);
        let odd =
            (0..samples.nrows()).filter(|&i| censors || fits.statuses()[i] != FitStatus::Fitted);
        let refits = parallel::map(odd, |i| (i, self.refit(samples.row(i))));
        for (i, (wet_share, refit)) in refits {
            rows[[i, width]] = wet_share;
            let (values, status) = match refit {
                None => continue,
                Some(Ok(refit)) => refit,
                Some(Err(error)) => (vec![f64::NAN; width], FitStatus::of_failure(error.kind())),
            };
            rows.slice_mut(s![i, ..width]).assign(&Array1::from(values));
            rows[[i, width + 1]] = code(status);
        }
        Ok(rows)
    }

    /// Its share of wet years, and its parameters and status unless its low floods are ordinary.
    fn refit(&self, sample: ArrayView1<'_, f64>) -> (f64, Option<Result<Refit>>) {
        let values: Vec<f64> = sample.iter().copied().filter(|value| !value.is_nan()).collect();
        let wet = values.iter().filter(|&&value| value > 0.0).count();
        let is_a_river = values.iter().all(|&value| value >= 0.0);
        let wet_share = if is_a_river { wet as f64 / values.len() as f64 } else { NO_RIVER };

        let mut notes = Notes::default();
        let floods =
            low::set_apart(Floods { values, ..Floods::none() }, self.low_floods, &mut notes);
        if floods.as_ref().is_ok_and(|floods| matches!(floods.low, Low::Ordinary | Low::NoneFound))
        {
            return (wet_share, None);
        }
        let refit = floods.and_then(|floods| {
            let (parameters, has_warnings) = match &floods.evidence {
                Some(evidence) => {
                    let fit = self.estimator.fit_evidence(evidence)?;
                    (fit.curve().parameters().to_vec(), !fit.warnings().is_empty())
                }
                None => {
                    let fit = self.estimator.fit(&floods.wet()[..])?;
                    (
                        fit.parameters().into_iter().map(|own| own.1).collect(),
                        !fit.warnings().is_empty(),
                    )
                }
            };
            let is_plain = !has_warnings && notes.warnings.is_empty();
            Ok((parameters, if is_plain { FitStatus::Fitted } else { FitStatus::Warned }))
        });
        (wet_share, Some(refit))
    }

    /// The level of each row at an annual return period.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the period is out of range, or if the rows are another family's.
    pub fn return_levels(&self, rows: ArrayView2<'_, f64>, years: f64) -> Result<Array1<f64>> {
        let period = ReturnPeriod::annual(years)?;
        let width = self.width_of(rows)?;
        let parameters = rows.slice(s![.., ..width]).as_standard_layout().into_owned();
        let fits = ManyFits::from_parameters(self.family, parameters.into_raw_vec_and_offset().0);
        let mut levels = fits.return_level(period);
        for (i, level) in levels.iter_mut().enumerate() {
            if rows[[i, width]] < 1.0 || *level < 0.0 {
                *level =
                    self.curve(rows.row(i)).map_or(f64::NAN, |curve| curve.return_level(period));
            }
        }
        Ok(levels)
    }

    /// The annual return period of each row's own flow.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the rows are another family's.
    pub fn return_periods(
        &self,
        rows: ArrayView2<'_, f64>,
        flows: ArrayView1<'_, f64>,
    ) -> Result<Array1<f64>> {
        self.width_of(rows)?;
        let one = |(row, &flow): (ArrayView1<'_, f64>, &f64)| {
            let curve = self.curve(row).filter(|_| !flow.is_nan());
            curve.map_or(f64::NAN, |curve| curve.return_period(flow).years())
        };
        Ok(rows.rows().into_iter().zip(flows).map(one).collect())
    }

    /// The number of parameters in a row.
    fn width_of(&self, rows: ArrayView2<'_, f64>) -> Result<usize> {
        let width = self.parameters().len();
        ensure!(
            rows.ncols() == width + 2,
            InvalidArgument,
            "these are not fits of the {}",
            self.family
        );
        Ok(width)
    }

    /// As a site would have it.
    fn curve(&self, row: ArrayView1<'_, f64>) -> Option<Box<dyn FrequencyCurve>> {
        struct Law<'a>(&'a [f64]);

        impl ForFamily for Law<'_> {
            type Output = Option<Box<dyn FrequencyCurve>>;

            fn call<D: Continuous>(self) -> Self::Output {
                Some(Box::new(D::from_list(&self.0[..D::PARAMETERS])?.ok()?))
            }
        }

        let mut curve = self.family.apply(Law(&row.to_vec()))?;
        let wet_share = row[row.len() - 2];
        if wet_share < 1.0 && self.low_floods == LowFloods::ZerosApart {
            curve = Box::new(WithDryYears::with_wet_share(curve, wet_share));
        }
        if !wet_share.is_nan() {
            curve = Box::new(NonNegative::new(curve).with_wet_share(wet_share));
        }
        Some(curve)
    }
}

fn code(status: FitStatus) -> f64 {
    FitStatus::ALL.iter().take_while(|&&own| own != status).count() as f64
}

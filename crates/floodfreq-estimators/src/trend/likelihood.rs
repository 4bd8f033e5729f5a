//! The likelihood with covariates, on standardised floods and covariates.
//!
//! A point holds the location, ln scale and the shape at the covariates' centre, and then the slopes of the
//! location and those of ln scale.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::private::search::Derivatives;
use floodfreq_numerics::vector::Real;
use ndarray::{Array2, ArrayView2, Axis, aview1};

use super::Trend;
use crate::Sample;
use crate::likelihood::kernel::{Kernel, Partials};

// The places in a point.
pub(super) const LOCATION: usize = 0;
pub(super) const LN_SCALE: usize = 1;
pub(super) const SHAPE: usize = 2;
pub(super) const FIRST_SLOPE: usize = 3;

// What each flood gives: its log density, its three first derivatives in the order of those places, and the lower
// triangle of its second derivatives, row by row.
const VALUE: usize = 0;
const GRADIENT: usize = 1;
const HESSIAN: usize = 4;
const OUTPUTS: usize = 10;
/// Those, with the location and ln scale of each flood and a spare row.
const SCRATCH_ROWS: usize = OUTPUTS + 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sampling {
    Maxima,
    Excesses { threshold: f64, rate: f64 },
    Process { threshold: f64, years: f64 },
}

/// A slope, with its column of the covariates and that column's mean, standard deviation and range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    /// What it moves: [`LOCATION`] or [`LN_SCALE`].
    pub(super) part: usize,
    pub(super) column: usize,
    pub(super) mean: f64,
    pub(super) deviation: f64,
    least: f64,
    greatest: f64,
}

impl Term {
    /// A warning if the value lies beyond the record's by over half their range.
    pub(super) fn out_of_range(&self, value: f64) -> Option<Warning> {
        let Self { column: covariate, least, greatest, .. } = *self;
        let beyond = (least - value).max(value - greatest);
        (beyond > 0.5 * (greatest - least)).then_some(Warning::CovariateOutOfRange {
            covariate,
            value,
            least,
            greatest,
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub(super) sampling: Sampling,
    pub(super) origin: f64,
    pub(super) unit: f64,
    pub(super) terms: Vec<Term>,
    pub(super) width: usize,
    pub(super) floods: usize,
    pub(super) sample: Sample,
    /// The floods, and then the threshold for each row of the background.
    values: Vec<f64>,
    /// One for each term, as long as `values`.
    columns: Vec<Vec<f64>>,
}

impl Problem {
    pub(super) fn new(
        trend: &Trend,
        mut values: Vec<f64>,
        sampling: Sampling,
        background: Option<ArrayView2<'_, f64>>,
    ) -> Result<Self> {
        let sample = Sample::new(&values)?;
        let (floods, width) = trend.covariates.dim();
        ensure!(
            floods == values.len(),
            InvalidArgument,
            "there are {} floods but {floods} rows of covariates",
            values.len()
        );
        ensure!(
            background.is_none_or(|rows| rows.ncols() == width && rows.nrows() > 0),
            InvalidArgument,
            "the background needs a row, and the floods' {width} columns"
        );
        sample.require(4 + trend.location.len() + trend.scale.len(), "this trend")?;
        let mut terms = Vec::new();
        let mut columns = Vec::new();
        for (part, chosen) in [(LOCATION, &trend.location), (LN_SCALE, &trend.scale)] {
            for &column in chosen {
                ensure!(
                    column < width,
                    InvalidArgument,
                    "there is no covariate {column} among {width}"
                );
                let own = trend.covariates.column(column);
                let all: Vec<f64> = own
                    .iter()
                    .copied()
                    .chain(background.iter().flat_map(|rows| rows.column(column).to_vec()))
                    .collect();
                ensure!(
                    all.iter().all(|x| x.abs() < 1e150),
                    InvalidData,
                    "covariate {column} has a value that is missing or infinite"
                );
                let mean = own.sum() / floods as f64;
                let deviation = own.std(0.0);
                ensure!(
                    deviation > 1e-12 * mean.abs() && deviation > 0.0,
                    InvalidData,
                    "covariate {column} is constant, so it says nothing; leave it out"
                );
                let least = all.iter().copied().fold(mean, f64::min);
                let greatest = all.iter().copied().fold(mean, f64::max);
                terms.push(Term { part, column, mean, deviation, least, greatest });
                columns.push(all.iter().map(|x| (x - mean) / deviation).collect::<Vec<_>>());
            }
            check_independent(&columns[columns.len() - chosen.len()..], floods, chosen)?;
        }
        let l_moments = sample.l_moments();
        let origin = l_moments.l1();
        let unit = l_moments.l2();
        if let (Sampling::Process { threshold, .. }, Some(rows)) = (sampling, background) {
            values.resize(floods + rows.nrows(), threshold);
        }
        values.iter_mut().for_each(|value| *value = (*value - origin) / unit);
        Ok(Self { sampling, origin, unit, terms, width, floods, sample, values, columns })
    }

    /// The space that [`evaluate`](Self::evaluate) works in.
    pub(super) fn scratch(&self) -> Array2<f64> {
        Array2::zeros([SCRATCH_ROWS, self.values.len()])
    }

    /// The log-likelihood of the standardised floods, if it is finite.
    pub(super) fn evaluate(
        &self,
        point: &[f64],
        derivatives: Option<Derivatives<'_>>,
        scratch: &mut Array2<f64>,
    ) -> Option<f64> {
        let mut rows = scratch.as_slice_mut()?.chunks_exact_mut(self.values.len());
        let [location, ln_scale, weighted, mut outputs @ ..]: [&mut [f64]; SCRATCH_ROWS] =
            std::array::from_fn(|_| rows.next().unwrap_or_default());
        location.fill(point[LOCATION]);
        ln_scale.fill(point[LN_SCALE]);
        for ((term, column), slope) in
            self.terms.iter().zip(&self.columns).zip(&point[FIRST_SLOPE..])
        {
            let linear = if term.part == LOCATION { &mut *location } else { &mut *ln_scale };
            linear.iter_mut().zip(column).for_each(|(sum, x)| *sum += slope * x);
        }
        let kernel = Kernel::new(point[SHAPE]);
        let n = self.floods;
        let inputs = [&self.values[..], location, ln_scale];
        let floods = outputs.each_mut().map(|output| &mut output[..n]);
        match self.sampling {
            Sampling::Maxima => map_rows(&Flood::<true>(kernel), inputs, floods),
            _ => map_rows(&Flood::<false>(kernel), inputs, floods),
        }
        if let Sampling::Process { years, .. } = self.sampling {
            let quiet = Quiet { kernel, years: years / (self.values.len() - n) as f64 };
            map_rows(
                &quiet,
                inputs.map(|input| &input[n..]),
                outputs.each_mut().map(|output| &mut output[n..]),
            );
        }
        let value = Some(aview1(outputs[VALUE]).sum()).filter(|value| value.is_finite())?;
        let Some(Derivatives { gradient, hessian }) = derivatives else { return Some(value) };
        // A slope's derivative is that of the parameter it moves, times its covariate.
        let term = |place: usize| place.checked_sub(FIRST_SLOPE);
        let part = |place: usize| term(place).map_or(place, |term| self.terms[term].part);
        let total = |values: &[f64], place: usize| match term(place) {
            Some(term) => aview1(values).dot(&aview1(&self.columns[term])),
            None => aview1(values).sum(),
        };
        for i in 0..point.len() {
            gradient[i] = total(outputs[GRADIENT + part(i)], i);
            for j in 0..=i {
                let row = part(i).max(part(j));
                let column = part(i).min(part(j));
                weighted.copy_from_slice(outputs[HESSIAN + row * (row + 1) / 2 + column]);
                if let Some(term) = term(j) {
                    weighted.iter_mut().zip(&self.columns[term]).for_each(|(value, x)| *value *= x);
                }
                hessian[i * point.len() + j] = total(weighted, i);
                hessian[j * point.len() + i] = hessian[i * point.len() + j];
            }
        }
        Some(value)
    }
}

fn check_independent(columns: &[Vec<f64>], floods: usize, numbers: &[usize]) -> Result<()> {
    if columns.len() > 1 {
        let matrix = Array2::from_shape_fn([columns.len(), floods], |(i, j)| columns[i][j]);
        let factor =
            linalg::cholesky((matrix.dot(&matrix.t()) / matrix.len_of(Axis(1)) as f64).view());
        let independent =
            factor.is_ok_and(|factor| factor.diag().iter().all(|&pivot| pivot > 1e-6));
        ensure!(
            independent,
            InvalidData,
            "the covariates {numbers:?} are collinear: one is a combination of the others, so leave it out"
        );
    }
    Ok(())
}

/// From derivatives in z and the shape to the value, those in (location, ln scale, shape), and the lower
/// triangle of the second ones.
#[inline(always)]
fn chained<V: Real>(f: Partials<V>, z: V, inverse: V) -> [V; OUTPUTS] {
    let bend = z * f.z_z + f.z;
    [
        f.value,
        -f.z * inverse,
        -f.z * z,
        f.shape,
        f.z_z * inverse * inverse,
        bend * inverse,
        bend * z,
        -f.z_shape * inverse,
        -f.z_shape * z,
        f.shape_shape,
    ]
}

/// The log density of a flood, which is not finite outside the support.
struct Flood<const MAXIMUM: bool>(Kernel);

impl<const MAXIMUM: bool> RowFunction<3, OUTPUTS> for Flood<MAXIMUM> {
    #[inline(always)]
    fn at<V: Real>(&self, [value, location, ln_scale]: [V; 3]) -> [V; OUTPUTS] {
        let inverse = (-ln_scale).exp();
        let z = (value - location) * inverse;
        let mut terms = chained(self.0.beside(z).ln_density::<MAXIMUM>(z), z, inverse);
        // The density of the flood is that of z, over the scale.
        terms[VALUE] = terms[VALUE] - ln_scale;
        terms[GRADIENT + LN_SCALE] = terms[GRADIENT + LN_SCALE] - 1.0;
        terms
    }
}

/// Minus the mean number of peaks in this many years.
struct Quiet {
    kernel: Kernel,
    years: f64,
}

impl RowFunction<3, OUTPUTS> for Quiet {
    #[inline(always)]
    fn at<V: Real>(&self, [threshold, location, ln_scale]: [V; 3]) -> [V; OUTPUTS] {
        let inverse = (-ln_scale).exp();
        let z = (threshold - location) * inverse;
        let y = self.kernel.beside(z).reduced(z);
        let t = (-y.value).exp() * self.years;
        let z_z = y.z_z - y.z * y.z;
        let z_shape = y.z_shape - y.z * y.shape;
        let shape_shape = y.shape_shape - y.shape * y.shape;
        let mut terms = chained(
            Partials {
                value: -t,
                z: t * y.z,
                shape: t * y.shape,
                z_z: t * z_z,
                z_shape: t * z_shape,
                shape_shape: t * shape_shape,
            },
            z,
            inverse,
        );
        // A threshold above the upper end point is never passed.
        for term in &mut terms {
            *term = term.replace(t.equals(0.0), 0.0);
        }
        terms
    }
}

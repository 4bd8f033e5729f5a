//! The hydrograph of one form that is nearest to some flows, in least squares.

use floodfreq_core::{Result, error};
use floodfreq_numerics::private::search::simplex;

use crate::{Form, Hydrograph};

/// The search is free, and sines keep each quantity in its range. The rise is from e⁻⁷ of the span to all of it,
/// and each exponent from e⁻⁵ to e⁵.
const LN_SHORTEST_RISE: f64 = -7.0;
const LN_LARGEST_EXPONENT: f64 = 5.0;
const HIGHEST_BASE: f64 = 0.999;

/// Rises of about a third, a tenth and a thirtieth of the span.
const STARTS_OF_RISE: [f64; 3] = [0.4, 0.6, 0.8];

pub(crate) struct Nearest {
    pub(crate) hydrograph: Hydrograph,
    /// In units of the peak.
    pub(crate) squares: f64,
}

impl Nearest {
    /// With no `base` flow, that is fitted too.
    pub(crate) fn find(
        form: Form,
        times: &[f64],
        flows: &[f64],
        base: Option<f64>,
    ) -> Result<Self> {
        let top = place_of_peak(times, flows)?;
        let peak = flows[top];
        let span = times[times.len() - 1] - times[0];
        let member = |point: &[f64]| {
            let rise = span * (LN_SHORTEST_RISE * point[0].sin().powi(2)).exp();
            let (base, exponents) = match base {
                Some(base) => (base, &point[1..]),
                None => (HIGHEST_BASE * peak * point[1].sin().powi(2), &point[2..]),
            };
            let exponents: Vec<f64> =
                exponents.iter().map(|x| (LN_LARGEST_EXPONENT * x.sin()).exp()).collect();
            Hydrograph::new(form, &exponents, rise, base, peak)
        };
        let squares = |own: Hydrograph| {
            let gap = |(time, flow)| (own.flow(time - times[top] + own.rise()) - flow) / peak;
            times.iter().zip(flows).map(|point| gap(point).powi(2)).sum::<f64>()
        };
        let search = |rise: f64| {
            let mut start = vec![rise];
            start.extend(base.is_none().then_some(0.3));
            start.extend(vec![0.1; form.parameters()]);
            simplex(
                |point| member(point).map_or(f64::NEG_INFINITY, |own| -squares(own)),
                &start,
                0.1,
            )
            .ok()
        };
        let best = STARTS_OF_RISE.into_iter().filter_map(search).max_by(|a, b| a.1.total_cmp(&b.1));
        let (point, value) =
            best.ok_or_else(|| error!(NoConvergence, "no {form} hydrograph could be fitted"))?;
        Ok(Self { hydrograph: member(&point)?, squares: -value })
    }
}

fn place_of_peak(times: &[f64], flows: &[f64]) -> Result<usize> {
    let is_usable = times.len() == flows.len()
        && flows.len() >= 5
        && times.is_sorted_by(|a, b| a < b)
        && flows.iter().all(|flow| (0.0..1e150).contains(flow));
    let top = (0..flows.len()).max_by(|&a, &b| flows[a].total_cmp(&flows[b]));
    top.filter(|&top| is_usable && flows.iter().any(|&flow| flow < flows[top])).ok_or_else(|| {
        error!(
            InvalidArgument,
            "a hydrograph is fitted to five or more varying flows at increasing times"
        )
    })
}

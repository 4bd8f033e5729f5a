//! A flood as a table that can be routed.

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::quadrature::gauss_legendre;
use floodfreq_numerics::roots;

use crate::{Hydrograph, SyntheticHydrograph};

/// A formula's recession need never end. From this share of the peak's height it is a straight line, which holds
/// the volume that is left.
const LAST_SHARE: f64 = 0.05;
/// A rise that lingers below this share starts where it leaves it.
const FIRST_SHARE: f64 = 1e-4;

/// The steps that a table may have, in minutes.
const ROUND_MINUTES: [f64; 12] =
    [1440.0, 720.0, 360.0, 180.0, 120.0, 60.0, 30.0, 15.0, 10.0, 5.0, 2.0, 1.0];
/// The fewest steps in the time above half the peak's height, and on the rise.
const STEPS_ABOVE_HALF: f64 = 20.0;
const STEPS_ON_RISE: f64 = 8.0;
/// A steep rise gives way to this.
const MOST_STEPS: f64 = 2000.0;

/// A design flood at an even step, from its base flow to its peak and back. The peak is one of its flows.
///
/// ```
/// use floodfreq_hydrographs::{DesignHydrograph, Form, Hydrograph};
///
/// let shape = Hydrograph::new(Form::Gamma, &[3.0], 1.5, 0.0, 1.0)?;
/// let flood = DesignHydrograph::new(&shape, 20.0, 520.0)?;
/// assert_eq!((flood.flows()[0], flood.step_hours()), (20.0, 2.0));
/// assert!((flood.volume_above_base() / (500.0 * shape.volume()) - 1.0).abs() < 1e-3);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct DesignHydrograph {
    step_hours: f64,
    flows: Vec<f64>,
}

/// A flood's height above its base, as a share of the peak's.
struct Outline<F> {
    /// At a time in days since its start.
    share: F,
    rise: f64,
    /// Under the whole of it, in days.
    area: f64,
}

impl DesignHydrograph {
    /// The `shape`, set on this base flow and raised to this peak.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless 0 ≤ `base` < `peak`; `NoSolution` if the shape takes over ten years to recede.
    pub fn new(shape: &Hydrograph, base: f64, peak: f64) -> Result<Self> {
        let height = shape.peak() - shape.base();
        let share = |days| (shape.flow(days) - shape.base()) / height;
        Outline { share, rise: shape.rise(), area: shape.volume() / height }.tabulate(base, peak)
    }

    /// The same for the shape of a QdF model.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn synthetic(shape: &SyntheticHydrograph, base: f64, peak: f64) -> Result<Self> {
        let height = shape.peak - shape.base;
        let share = |days| (shape.flow(days) - shape.base) / height;
        Outline { share, rise: shape.rise, area: shape.volume() / height }.tabulate(base, peak)
    }

    /// The time between its flows.
    pub fn step_hours(&self) -> f64 {
        self.step_hours
    }

    /// Its flows, of which the first and the last are the base flow.
    pub fn flows(&self) -> &[f64] {
        &self.flows
    }

    /// The volume of its table by the trapezium rule, in the unit of the flows times days.
    pub fn volume(&self) -> f64 {
        let sum: f64 = self.flows.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).sum();
        sum * self.step_hours / 24.0
    }

    /// That of its flows above the base flow.
    pub fn volume_above_base(&self) -> f64 {
        let days = (self.flows.len() - 1) as f64 * self.step_hours / 24.0;
        self.volume() - self.flows[0] * days
    }
}

impl<F: Fn(f64) -> f64> Outline<F> {
    fn tabulate(&self, base: f64, peak: f64) -> Result<DesignHydrograph> {
        const LONGEST_DAYS: f64 = 3653.0;

        ensure!(
            0.0 <= base && base < peak && peak.is_finite(),
            InvalidArgument,
            "a design flood needs a peak above its base flow, not {peak} on {base}"
        );
        let start = self.rising_through(FIRST_SHARE);
        let bend = self.falling_through(LAST_SHARE)?;
        let left =
            self.area - self.area_between(0.0, self.rise) - self.area_between(self.rise, bend);
        let end = bend + 2.0 * left.max(0.0) / LAST_SHARE;
        ensure!(
            end <= LONGEST_DAYS,
            NoSolution,
            "this shape takes years to recede; choose another"
        );

        let above_half = self.falling_through(0.5)? - self.rising_through(0.5);
        let wanted = (above_half / STEPS_ABOVE_HALF).min((self.rise - start) / STEPS_ON_RISE);
        let wanted_minutes = 1440.0 * wanted.max((end - start) / MOST_STEPS);
        let minutes = ROUND_MINUTES.into_iter().find(|&own| own <= wanted_minutes).unwrap_or(1.0);
        let step = minutes / 1440.0;

        let flow = |steps_from_peak: i64| {
            let days = self.rise + step * steps_from_peak as f64;
            let share = match days {
                _ if steps_from_peak == 0 => return peak,
                _ if days <= start || days >= end => 0.0,
                _ if days > bend => LAST_SHARE * (end - days) / (end - bend),
                _ => (self.share)(days),
            };
            base + (peak - base) * share
        };
        let steps = |days: f64| (days / step).floor() as i64 + 1;
        let flows = (-steps(self.rise - start)..=steps(end - self.rise)).map(flow).collect();
        Ok(DesignHydrograph { step_hours: minutes / 60.0, flows })
    }

    fn rising_through(&self, share: f64) -> f64 {
        roots::bracketed(|days| (self.share)(days) - share, 0.0, self.rise, 0.0).unwrap_or(0.0)
    }

    fn falling_through(&self, share: f64) -> Result<f64> {
        let below = |days: f64| share - (self.share)(days);
        roots::increasing(below, 2.0 * self.rise, self.rise, (self.rise, 1e6), 1e-12 * self.rise)
    }

    fn area_between(&self, from: f64, to: f64) -> f64 {
        const PIECES: u8 = 16;

        let edge = |piece: u8| from + (to - from) * f64::from(piece) / f64::from(PIECES);
        (0..PIECES).map(|i| gauss_legendre(&self.share, edge(i), edge(i + 1))).sum()
    }
}

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::special::ln_gamma;

use crate::nearest::Nearest;

/// A formula for the flow above its base, as a share g of the peak's, at s = time / time of rise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// g = (s^β exp(1 − s^β))ⁿ, with the parameters \[β, n\] (Sackl and Bergmann, 1987).
    SacklBergmann,
    /// g = sⁿ on the rise and exp(−(s − 1) / κ) after it, with \[n, κ\] (Bertoli and Moisello, 1994). The
    /// recession constant is κ times the time of rise.
    BertoliMoisello,
    /// A gamma density, g = (s exp(1 − s))ⁿ, with \[n\].
    Gamma,
    /// A beta density, g = sᵖ (1 − (s − 1) p/q)^q, with \[p, q\].
    Beta,
    /// A Weibull density of shape 1 + c, with \[c\].
    Weibull,
}

impl Form {
    /// All five.
    pub const ALL: [Self; 5] =
        [Self::SacklBergmann, Self::BertoliMoisello, Self::Gamma, Self::Beta, Self::Weibull];

    pub(crate) fn parameters(self) -> usize {
        if matches!(self, Self::Gamma | Self::Weibull) { 1 } else { 2 }
    }
}

floodfreq_core::names_of!(Form: "form of hydrograph" {
    SacklBergmann = "sackl-bergmann": "That of Sackl and Bergmann, with two exponents",
    BertoliMoisello = "bertoli-moisello": "A power on the rise, and an exponential recession",
    Gamma = "gamma": "A gamma density",
    Beta = "beta": "A beta density",
    Weibull = "weibull": "A Weibull density",
});

/// A flood that starts at time 0, rises from a base flow to its peak, and falls back.
///
/// ```
/// use floodfreq_hydrographs::{Form, Hydrograph};
///
/// // The shape of one observed flood, raised to a design peak.
/// let days = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// let flows = [0.0, 45.0, 100.0, 74.0, 41.0, 20.0, 9.0, 0.0];
/// let design = Hydrograph::fit(Form::BertoliMoisello, &days, &flows)?.with_peak(250.0)?;
/// assert_eq!(design.flow(design.rise()), 250.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hydrograph {
    form: Form,
    rise: f64,
    parameters: [f64; 2],
    base: f64,
    peak: f64,
}

impl Hydrograph {
    /// From its form and that form's parameters, its time of rise, its base flow and its peak.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the form has that many parameters, each from 0.001 to 1,000, the rise is
    /// positive, and 0 ≤ `base` < `peak`.
    pub fn new(form: Form, parameters: &[f64], rise: f64, base: f64, peak: f64) -> Result<Self> {
        ensure!(
            parameters.len() == form.parameters()
                && parameters.iter().all(|p| (1e-3..=1e3).contains(p)),
            InvalidArgument,
            "the {form:?} hydrograph needs {} parameters from 0.001 to 1,000, not {parameters:?}",
            form.parameters()
        );
        ensure!(
            rise.is_normal() && rise > 0.0 && 0.0 <= base && base < peak && peak.is_finite(),
            InvalidArgument,
            "a hydrograph needs a positive rise and a peak above its base flow, not {rise}, {peak} and {base}"
        );
        Ok(Self {
            form,
            rise,
            parameters: [parameters[0], parameters[parameters.len() - 1]],
            base,
            peak,
        })
    }

    /// The hydrograph nearest in least squares to flows at these times. Its peak is the largest of them,
    /// and its rise is no longer than their span.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there are five finite flows that are not negative and vary, at increasing
    /// times; `NoConvergence` if the search fails.
    pub fn fit(form: Form, times: &[f64], flows: &[f64]) -> Result<Self> {
        Ok(Nearest::find(form, times, flows, None)?.hydrograph)
    }

    /// The same shape with this peak. The base flow is scaled too.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is positive and finite.
    pub fn with_peak(self, peak: f64) -> Result<Self> {
        Self::new(self.form, self.parameters(), self.rise, self.base / self.peak * peak, peak)
    }

    /// The same shape with this [`volume`](Self::volume).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is positive and finite.
    pub fn with_volume(self, volume: f64) -> Result<Self> {
        self.with_peak(self.peak * volume / self.volume())
    }

    /// Its form.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The parameters of its form.
    pub fn parameters(&self) -> &[f64] {
        &self.parameters[..self.form.parameters()]
    }

    /// The time from its start to its peak.
    pub fn rise(&self) -> f64 {
        self.rise
    }

    /// Its base flow.
    pub fn base(&self) -> f64 {
        self.base
    }

    /// Its peak flow.
    pub fn peak(&self) -> f64 {
        self.peak
    }

    /// The flow at a time since its start.
    pub fn flow(&self, time: f64) -> f64 {
        let s = time / self.rise;
        let [p, q] = self.exponents();
        let share = match self.form {
            _ if s <= 0.0 || s == f64::INFINITY => 0.0,
            Form::BertoliMoisello => {
                if s <= 1.0 {
                    s.powf(p)
                } else {
                    ((1.0 - s) / q).exp()
                }
            }
            Form::Beta => (p * s.ln() + q * ((1.0 - s) * p / q).max(-1.0).ln_1p()).exp(),
            _ => (q * (p * s.ln() + 1.0 - s.powf(p))).exp(),
        };
        self.base * (1.0 - share) + self.peak * share
    }

    /// Its whole volume above the base flow.
    pub fn volume(&self) -> f64 {
        let [p, q] = self.exponents();
        let area = match self.form {
            Form::BertoliMoisello => (1.0 + p).recip() + q,
            Form::Beta => ((p + q + 1.0) * (q / p).ln_1p() - q * (q / p).ln()
                + ln_gamma(p + 1.0)
                + ln_gamma(q + 1.0)
                - ln_gamma(p + q + 2.0))
            .exp(),
            _ => (q + ln_gamma(q + p.recip()) - (q + p.recip()) * q.ln()).exp() / p,
        };
        (self.peak - self.base) * self.rise * area
    }

    /// The gamma and Weibull forms are cases of Sackl and Bergmann's.
    fn exponents(&self) -> [f64; 2] {
        match (self.form, self.parameters) {
            (Form::Gamma, [n, _]) => [1.0, n],
            (Form::Weibull, [c, _]) => [1.0 + c, c / (1.0 + c)],
            (_, own) => own,
        }
    }
}

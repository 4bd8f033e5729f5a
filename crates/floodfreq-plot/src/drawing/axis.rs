use floodfreq_numerics::private::special::normal_quantile;

/// The ticks of a probability axis, as the percent of years in which a flow is exceeded.
const PERCENTS: [f64; 19] = [
    99.9, 99.5, 98.0, 95.0, 90.0, 80.0, 70.0, 50.0, 30.0, 20.0, 10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1,
    0.01, 0.001,
];

/// A label and a scale. The range is that of what is drawn, unless it is set.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(super) label: String,
    pub(super) scale: Scale,
    range: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    Linear,
    Logarithmic,
    /// Return periods, spaced so that a Gumbel distribution is a straight line.
    Gumbel,
    /// Return periods, written as chances and spaced so that a normal distribution is a straight line.
    Normal,
    /// Linear, and not drawn.
    Hidden,
}

impl Axis {
    /// An ordinary axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), scale: Scale::Linear, range: None }
    }

    /// An axis of positive values, on which equal ratios are equally far apart.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { scale: Scale::Logarithmic, ..Self::linear(label) }
    }

    /// Annual return periods in years, spaced so that a Gumbel distribution is a straight line.
    pub fn return_period() -> Self {
        Self { scale: Scale::Gumbel, ..Self::linear("Return period (years)") }
    }

    /// Annual return periods too, which it writes as the percent of years in which a flow is exceeded. They are
    /// spaced so that a normal distribution is a straight line, as in Bulletin 17C.
    pub fn exceedance_percent() -> Self {
        Self { scale: Scale::Normal, ..Self::linear("Annual exceedance probability (%)") }
    }

    /// Shows these values and no others.
    #[must_use]
    pub fn with_range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// A linear axis of something in the unit of the flows.
    #[doc(hidden)]
    pub fn flow(name: &str, unit: Option<&str>) -> Self {
        Self::linear(
            unit.map_or(name.to_owned(), |unit| format!("{name} ({})", unit.replace("3/", "³/"))),
        )
    }

    pub(crate) fn hidden() -> Self {
        Self { scale: Scale::Hidden, ..Self::linear("") }
    }

    /// A value's place along the axis, in no particular unit.
    pub(super) fn place(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear | Scale::Hidden => value,
            Scale::Logarithmic if value < 0.0 => f64::NEG_INFINITY,
            Scale::Logarithmic => value.log10(),
            Scale::Normal => -normal_quantile(value.recip()),
            Scale::Gumbel => -(-(-value.recip()).ln_1p()).ln(),
        }
    }

    /// The places of the two ends. They hold all of `firm`, and as much of `loose` as does not squeeze it.
    pub(super) fn ends(
        &self,
        firm: impl Iterator<Item = f64>,
        loose: impl Iterator<Item = f64>,
    ) -> (f64, f64) {
        let extent = |values: &mut dyn Iterator<Item = f64>| {
            let places = values.map(|value| self.place(value)).filter(|place| place.abs() < 1e300);
            places.map(|place| (place, place)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        };
        if let Some(ends) = self
            .range
            .and_then(|(low, high)| extent(&mut [low, high].into_iter()))
            .filter(|ends| ends.0 < ends.1)
        {
            return ends;
        }
        let firm = extent(&mut { firm });
        let loose = extent(&mut { loose });
        let (mut low, mut high) = firm.or(loose).unwrap_or((0.0, 1.0));
        if let Some((lower, upper)) = loose {
            let span = high - low;
            low = low.min(lower.max(low - 2.0 * span));
            high = high.max(upper.min(high + 2.0 * span));
        }
        let margin = if high - low > 1e-9 * high.abs() + 1e-290 {
            0.04 * (high - low)
        } else {
            (0.1 * high.abs()).max(0.5)
        };
        let from_zero =
            self.scale == Scale::Linear && (0.0..4.0 * margin).contains(&low) && low < high;
        (if from_zero { 0.0 } else { low - margin }, high + margin)
    }

    /// The place and the text of each tick.
    pub(super) fn ticks(&self, (low, high): (f64, f64)) -> Vec<(f64, String)> {
        let decades = |from: i32, to: i32, steps: &'static [f64]| {
            (from..=to)
                .flat_map(move |power| steps.iter().map(move |step| step * 10f64.powi(power)))
        };
        let values: Vec<f64> = match self.scale {
            Scale::Hidden => Vec::new(),
            Scale::Linear => return round_numbers(low, high),
            Scale::Normal => {
                let ticks =
                    PERCENTS.map(|percent| (self.place(100.0 / percent), written(percent, 3)));
                return ticks
                    .into_iter()
                    .filter(|(place, _)| (low..=high).contains(place))
                    .collect();
            }
            Scale::Logarithmic if high - low < 0.7 => {
                round_numbers(10f64.powf(low), 10f64.powf(high))
                    .into_iter()
                    .map(|tick| tick.0)
                    .collect()
            }
            Scale::Logarithmic if high - low < 3.5 => {
                decades(low as i32 - 1, high as i32, &[1.0, 2.0, 5.0]).collect()
            }
            Scale::Logarithmic => decades(low as i32 - 1, high as i32, &[1.0])
                .step_by(1 + (high - low) as usize / 9)
                .collect(),
            Scale::Gumbel if high < 8.0 => {
                [1.01, 1.25].into_iter().chain(decades(0, 3, &[1.0, 2.0, 5.0])).collect()
            }
            Scale::Gumbel => [2.0]
                .into_iter()
                .chain(decades(1, 300, &[1.0]).step_by(1 + high as usize / 20))
                .collect(),
        };
        let ticks = values.into_iter().map(|value| (self.place(value), written(value, 3)));
        ticks.filter(|(place, _)| (low..=high).contains(place)).collect()
    }
}

/// Four to ten multiples of 1, 2 or 5 times a power of ten.
fn round_numbers(low: f64, high: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / 8.0;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power);
    let digits = ((high.abs().max(low.abs()) / step).log10() as usize + 1).min(15);
    let values = (0..12).map(|i| ((low / step - 1e-9).ceil() + f64::from(i)) * step);
    values
        .take_while(|&value| value <= high + 1e-9 * step)
        .map(|value| (value, written(value, digits)))
        .collect()
}

/// To at most this many digits after the first, with a true minus sign.
fn written(value: f64, digits: usize) -> String {
    let value: f64 = format!("{:.digits$e}", value + 0.0).parse().unwrap_or(value);
    let text = if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    };
    text.replace('-', "−")
}

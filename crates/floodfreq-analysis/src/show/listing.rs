//! Every flood behind a fit, by its time or by its rank, and the periods in which large ones were watched for.

use floodfreq_estimators::{Evidence, Flood, Observation, PerceptionPeriod};
use floodfreq_numerics::private::order::Order;
use floodfreq_plot::private::{Placed, Role};

use crate::report::{Floods, ObservedYear};

pub(super) struct Listed {
    /// In years, with any fraction.
    pub(super) time: Option<f64>,
    /// Its date or its year.
    pub(super) when: Option<String>,
    pub(super) flood: Flood,
    pub(super) role: Role,
}

/// Years in which every flood above a threshold would have been noticed.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) threshold: f64,
    pub(super) sd: f64,
}

impl Floods {
    /// In order of time, after any that have none.
    pub(super) fn listed(&self) -> Vec<Listed> {
        let in_year = |year: Option<i32>, flood, role| {
            let (flood, role) = self.as_counted(flood, role);
            Listed {
                time: year.map(f64::from),
                when: year.map(|year| year.to_string()),
                flood,
                role,
            }
        };
        if !self.observations.is_empty() {
            let is_a_flood =
                |own: &&Observation| own.is_gauged() || !matches!(own.flood(), Flood::Below(_));
            let role =
                |own: &Observation| if own.is_gauged() { Role::Gauged } else { Role::Historical };
            let floods = self.observations.iter().filter(is_a_flood);
            // Floods that are only counted share one observation.
            let each =
                floods.flat_map(|own| std::iter::repeat_n(own, own.years().round() as usize));
            return each.map(|own| in_year(own.first_year(), own.flood(), role(own))).collect();
        }
        let gauged = self.values.iter().enumerate().map(|(i, &value)| {
            let own =
                in_year(self.years().map(|years| years[i]), Flood::Exact(value), Role::Gauged);
            let of_date = self.dates().map(|dates| dates[i].decimal_year());
            // In a list of floods, a row that gives only its year is dated 1 January.
            let may_lack_a_day =
                self.record.is_none() && of_date.is_some_and(|time| time.fract() == 0.0);
            let when = if may_lack_a_day { own.when.clone() } else { self.when(i) };
            Listed { time: of_date.or(own.time), when, ..own }
        });
        let bounded = self
            .bounded_years
            .iter()
            .map(|&(year, flood)| in_year(Some(year), flood, Role::Gauged));
        let mut dated = self.historical_years.clone();
        let mut all: Vec<Listed> = gauged.chain(bounded).collect();
        for period in self.periods() {
            for &flood in period.floods() {
                let year =
                    dated.iter().position(|own| own.1 == flood).map(|place| dated.remove(place).0);
                all.push(in_year(year, above_threshold(flood, period), Role::Historical));
            }
            let counted = period.floods().len()..period.count();
            all.extend(
                counted.map(|_| in_year(None, Flood::Above(period.threshold()), Role::Historical)),
            );
        }
        all.order_by(|a, b| a.time.unwrap_or(f64::MIN).total_cmp(&b.time.unwrap_or(f64::MIN)));
        all
    }

    /// At their empirical return periods.
    pub(super) fn ranked(&self, evidence: &Evidence) -> Vec<Placed> {
        // The evidence has forgotten the sizes of the censored floods.
        let threshold = self.low.threshold();
        let mut low: Vec<f64> =
            self.values.iter().copied().filter(|&value| Some(value) < threshold).collect();
        low.order_by(f64::total_cmp);
        let restored = |placed: Placed| {
            let flood = match placed.flood {
                Flood::Below(bound) if Some(bound) == threshold => {
                    low.pop().map_or(placed.flood, Flood::Exact)
                }
                flood => {
                    let period =
                        self.periods().iter().find(|period| period.floods().contains(&flood));
                    period.map_or(flood, |period| above_threshold(flood, period))
                }
            };
            let (flood, role) = self.as_counted(flood, placed.role);
            Placed { flood, role, ..placed }
        };
        Placed::by_rank(evidence).into_iter().map(restored).collect()
    }

    /// A period that has only a length ends where the gauge starts, or covers its floods.
    pub(super) fn watches(&self) -> Vec<Watch> {
        let mut watches: Vec<Watch> = Vec::new();
        for own in &self.observations {
            let threshold = *own.perception().start();
            let Some(year) = own.first_year().filter(|_| threshold > 0.0 && threshold.is_finite())
            else {
                continue;
            };
            let from = f64::from(year) - 0.5;
            match watches.last_mut() {
                Some(last) if last.to == from && last.threshold == threshold => {
                    last.to += own.years()
                }
                _ => watches.push(Watch { from, to: from + own.years(), threshold, sd: 0.0 }),
            }
        }
        if !watches.is_empty() {
            return watches;
        }
        let dated = || self.historical_years.iter().map(|&(year, _)| year);
        let watch = |period: &PerceptionPeriod| {
            let (first, last) = match period.span() {
                Some(span) => span.into_inner(),
                None => {
                    let before_gauge = self.years()?.first()? - 1;
                    let by_length = before_gauge + 1 - period.years().end().ceil() as i32;
                    (dated().fold(by_length, i32::min), dated().fold(before_gauge, i32::max))
                }
            };
            let from = f64::from(first) - 0.5;
            let to = f64::from(last) + 0.5;
            Some(Watch { from, to, threshold: period.threshold(), sd: period.threshold_sd() })
        };
        self.periods().iter().filter_map(watch).collect()
    }

    fn periods(&self) -> &[PerceptionPeriod] {
        self.evidence.as_ref().map_or(&[], Evidence::periods)
    }

    fn as_counted(&self, flood: Flood, role: Role) -> (Flood, Role) {
        match (flood, self.censored_above) {
            (Flood::Exact(value), _) if Some(value) < self.low.threshold() => {
                (flood, Role::Censored)
            }
            (Flood::Exact(value), Some(top)) if value >= top => (Flood::Above(top), role),
            _ => (flood, role),
        }
    }
}

/// A flood of unknown size has a bound far below its threshold, which is all that is known of it.
fn above_threshold(flood: Flood, period: &PerceptionPeriod) -> Flood {
    if let Flood::Above(bound) = flood {
        Flood::Above(bound.max(period.threshold()))
    } else {
        flood
    }
}

impl ObservedYear {
    /// At the plotting position of Bulletin 17C, if it is a flood.
    pub(super) fn placed(&self) -> Option<Placed> {
        let flood = match (self.lower, self.upper) {
            (lower, upper) if lower == upper => Flood::Exact(lower),
            (lower, f64::INFINITY) => Flood::Above(lower),
            (0.0, upper) => Flood::Below(upper),
            (lower, upper) => Flood::Between(lower, upper),
        };
        let role = match self.kind {
            _ if self.is_low_outlier => Role::Censored,
            "gauged" => Role::Gauged,
            _ => Role::Historical,
        };
        Some(Placed { x: self.plotting_position?.recip(), flood, role })
    }
}

//! Choosing among the quantities that a file has for one site, which are never pooled.

use floodfreq_core::{Result, error};

use crate::cells::{is_discharge_unit, unit_in};
use crate::layout::names;
use crate::text::quoted;

/// What a label says of its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// They are discharges, or maxima.
    Wanted,
    /// They are means, which serve if there is nothing better.
    Mean,
    /// They are no floods. The words follow "the values are".
    Unfit(&'static str),
    Unknown,
}

impl Quantity {
    pub(crate) const STAGE: Self = Self::Unfit("water levels");
    pub(crate) const MONTHLY_MEAN: Self = Self::Unfit("monthly means");
    pub(crate) const MINIMUM: Self = Self::Unfit("minima");

    /// Two kinds of discharge are asked about, even if one is monthly.
    fn as_a_rival(self) -> Self {
        if self == Self::MONTHLY_MEAN { Self::Wanted } else { self }
    }

    pub(crate) fn of(label: &str) -> Self {
        let has = |words: &[&str]| names::has_word(label, words);
        let unit = unit_in(label);
        if names::is_stage(label) || matches!(unit, Some("m" | "cm" | "ft")) {
            Self::STAGE
        } else if has(&["min", "minimum"]) {
            Self::MINIMUM
        } else if has(&["temp", "temperature"]) {
            Self::Unfit("temperatures")
        } else if has(&["mean", "average", "avg", "mittel", "moyenne"]) {
            Self::Mean
        } else if names::is_discharge(label)
            || has(&["max", "maximum"])
            || unit.is_some_and(is_discharge_unit)
        {
            Self::Wanted
        } else {
            Self::Unknown
        }
    }
}

/// One cell that says what its row measures.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub(crate) text: String,
    pub(crate) quantity: Quantity,
}

/// The place of the series to read, among a site's. Each has a label for each column of quantities.
pub(super) fn choose(series: &[&[Label]], asked: Option<&str>) -> Result<usize> {
    let mut left: Vec<usize> = (0..series.len()).collect();
    if let Some(asked) = asked {
        for word in asked.split('+') {
            left.retain(|&own| {
                series[own]
                    .iter()
                    .any(|label| label.text.to_lowercase() == word.trim().to_lowercase())
            });
        }
        if left.is_empty() {
            let all = series.iter().flat_map(|labels| labels.iter());
            return Err(error!(
                Format,
                "the site has no quantity {}; it has {}",
                quoted(asked),
                list(all)
            ));
        }
    }
    for column in 0..series.first().map_or(0, |labels| labels.len()) {
        let labels = distinct(left.iter().filter_map(|&own| series[own].get(column)));
        let those = |kind: Quantity| -> Vec<&Label> {
            labels.iter().copied().filter(|label| label.quantity.as_a_rival() == kind).collect()
        };
        let best = match (&labels[..], &those(Quantity::Wanted)[..], &those(Quantity::Mean)[..]) {
            ([only], ..) | (_, [only], _) => *only,
            (_, [], [only]) if those(Quantity::Unknown).is_empty() => *only,
            _ => {
                let both = if asked.is_some() {
                    ", after a + to keep the choice that was made"
                } else {
                    ""
                };
                return Err(error!(
                    Format,
                    "the file mixes the quantities {}; choose one with --quantity{both}",
                    list(labels.into_iter())
                ));
            }
        };
        left.retain(|&own| series[own].get(column) == Some(best));
    }
    Ok(left[0])
}

fn distinct<'a>(labels: impl Iterator<Item = &'a Label>) -> Vec<&'a Label> {
    let mut labels: Vec<&Label> = labels.collect();
    labels.sort_by_key(|label| &label.text);
    labels.dedup();
    labels
}

pub(super) fn list<'a>(labels: impl Iterator<Item = &'a Label>) -> String {
    const MOST_SHOWN: usize = 12;
    let shown: Vec<String> =
        distinct(labels).iter().take(MOST_SHOWN).map(|label| quoted(&label.text)).collect();
    shown.join(", ")
}

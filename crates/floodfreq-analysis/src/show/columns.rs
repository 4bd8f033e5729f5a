//! The columns of a report's CSV, and their order.

use floodfreq_numerics::private::order::Order;

/// These columns, and those whose names have these prefixes, come after the results. A new one belongs here, so that
/// the columns of earlier releases keep their places.
const LAST: [&str; 13] = [
    "separation",
    "censored",
    "suggested_threshold",
    "region",
    "median_loss",
    "share_exceeded",
    "declustered",
    "dry_years",
    "left_out_years",
    "error_kind",
    "warning_kinds",
    "version",
    "settings",
];
const LAST_PREFIXES: [&str; 11] = [
    "occurrence_",
    "rain_",
    "simulated_",
    "anderson_darling_",
    "seasonality_",
    "catchment_",
    "pooling_group_",
    "rarity_",
    "low_outliers_",
    "l_moment_ratios_",
    "candidate_",
];

/// They are numbered as they are met.
#[derive(Default)]
pub(super) struct Columns {
    names: Vec<String>,
    /// For each, its place among the results, unless it comes after them.
    places: Vec<Option<usize>>,
    placed: usize,
    /// The number of the last that was asked for. The next is usually the one after it.
    last: usize,
}

impl Columns {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// That of a key. The first time that it `has_its_place`, it takes the next one among the results.
    pub(super) fn number(&mut self, prefix: &str, key: &str, has_its_place: bool) -> usize {
        let count = self.names.len();
        let is_it = |&number: &usize| {
            let name = &self.names[number];
            name.len() == prefix.len() + key.len()
                && name.ends_with(key)
                && name.starts_with(prefix)
        };
        let after = count.min(self.last + 1);
        let number = (after..count).chain((0..after).rev()).find(is_it).unwrap_or(count);
        if number == count {
            self.names.push(format!("{prefix}{key}"));
            self.places.push(None);
        }
        let is_last =
            || LAST.contains(&key) || LAST_PREFIXES.iter().any(|own| prefix.starts_with(own));
        if has_its_place && self.places[number].is_none() && !is_last() {
            self.place(number);
        }
        self.last = number;
        number
    }

    /// Adds those of later rows.
    pub(super) fn join(&mut self, later: &Self) {
        let number = |name: &String| self.number("", name, false);
        let mut numbers: Vec<_> = later.places.iter().zip(later.names.iter().map(number)).collect();
        numbers.retain(|&(place, number)| place.is_some() && self.places[number].is_none());
        numbers.order_by_key(|&(&place, _)| place);
        numbers.into_iter().for_each(|(_, number)| self.place(number));
    }

    /// The names, as they are written.
    pub(super) fn in_order(&self) -> Vec<&str> {
        let mut columns: Vec<_> = self.names.iter().map(String::as_str).zip(&self.places).collect();
        columns.order_by_key(|&(name, place)| {
            (place.unwrap_or(usize::MAX), LAST.iter().position(|&own| own == name))
        });
        columns.into_iter().map(|(name, _)| name).collect()
    }

    fn place(&mut self, number: usize) {
        self.places[number] = Some(self.placed);
        self.placed += 1;
    }
}

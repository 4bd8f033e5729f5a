//! What is settled once all of a site's rows are in.

use floodfreq_core::Warning;
use floodfreq_series::{Time, WaterYear};

use super::builder::Builder;
use super::years::retain_rows;
use super::{SiteData, SpecialPeak};

/// A step of this many days or more is a month.
const MONTHLY: f64 = 28.0;

impl Builder {
    /// `of_file` are the warnings that concern every site.
    pub(super) fn finish(mut self, of_file: &[Warning], covariates: &[String]) -> SiteData {
        let negative_code =
            self.site.description.is_of_table.then(|| self.take_out_negative_code()).flatten();
        let undated = self.date_the_undated();
        let mut site = SiteData { covariate_names: covariates.to_vec(), ..self.site };
        let step = (!site.description.is_list).then(|| continuous_step(&site.times)).flatten();
        site.continuous = step.is_some();
        if site.continuous || site.years.len() != site.values.len() {
            site.years = Vec::new();
        }
        if !site.continuous {
            site.repeated_years = repeated_years(&site);
        }

        let special_years = |test: fn(&SpecialPeak) -> bool| {
            let mut years: Vec<i32> =
                site.special.iter().filter(|peak| test(peak)).map(|peak| peak.year).collect();
            years.dedup();
            (!years.is_empty()).then_some(years)
        };
        let set_aside = [
            self.missing.map(|(count, first_line)| Warning::MissingValues { count, first_line }),
            special_years(|peak| peak.rejected).map(|years| Warning::RejectedValues { years }),
            special_years(|peak| !peak.rejected && peak.historic)
                .map(|years| Warning::HistoricPeaksSetAside { years }),
            special_years(|peak| !peak.rejected && !peak.historic)
                .map(|years| Warning::BoundsSetAside { years }),
        ];
        let doubts = self
            .doubts
            .into_iter()
            .map(|(doubt, count)| Warning::DoubtfulValues { count, doubt: doubt.to_owned() });

        let described = &site.description;
        let is_monthly = described.is_of_table
            && !described.holds_maxima
            && step.is_some_and(|days| days >= MONTHLY);
        let what =
            described.not_floods.or(is_monthly.then_some("a month apart, as monthly means are"));
        let first_year = site.years.iter().min().copied().unwrap_or(i32::MIN);
        let further =
            [
                negative_code,
                undated,
                what.map(|what| Warning::NotFloods { what: what.to_owned() }),
                (!self.unsized_years.is_empty())
                    .then_some(Warning::HistoricPeaksWithoutFlow { years: self.unsized_years }),
                self.highest.filter(|peak| peak.since < first_year).map(|peak| {
                    Warning::HighestSince { value: peak.value, year: peak.year, since: peak.since }
                }),
            ];
        let all = of_file
            .iter()
            .cloned()
            .chain(set_aside.into_iter().flatten())
            .chain(doubts)
            .chain(further.into_iter().flatten());
        (site.ignored_options, site.warnings) =
            all.partition(|warning| matches!(warning, Warning::OptionIgnored { .. }));
        site
    }

    /// A negative value that is always the same, among flows that are otherwise never negative, marks a missing
    /// one. One that comes only once or twice must look like a code too.
    fn take_out_negative_code(&mut self) -> Option<Warning> {
        let site = &mut self.site;
        // The fold has no early exit, so it is vectorised.
        if !site.values.iter().fold(false, |any, &value| any | (value < 0.0)) {
            return None;
        }
        let negatives = || site.values.iter().copied().filter(|&value| value < 0.0);
        let value = negatives().next()?;
        let count = negatives().count();
        let is_level = site.description.not_floods.is_some()
            || matches!(site.description.unit, Some("m" | "cm" | "ft"));
        let is_all_nines =
            value <= -9.0 && value.to_string().bytes().all(|byte| b"-9.".contains(&byte));
        let is_code = is_all_nines || (!is_level && (count > 2 || value == -1.0));
        if !is_code || count == site.values.len() || negatives().any(|own| own != value) {
            return None;
        }
        let kept: Vec<bool> = site.values.iter().map(|&own| own != value).collect();
        site.missing_times.extend(
            site.times.iter().zip(&kept).filter(|(_, kept)| !**kept).map(|(&time, _)| time),
        );
        site.missing_times.sort_unstable();
        retain_rows(&mut site.values, &kept);
        retain_rows(&mut site.times, &kept);
        retain_rows(&mut site.years, &kept);
        retain_rows(&mut site.covariates, &kept);
        retain_rows(&mut self.undated, &kept);
        Some(Warning::MissingCode { value, count })
    }

    /// An agency lists its annual peaks in order, so one with no date is put in the year next to its neighbour's.
    fn date_the_undated(&mut self) -> Option<Warning> {
        let site = &mut self.site;
        let undated = &self.undated;
        let count = undated.iter().filter(|&&is_undated| is_undated).count();
        if count == 0 || site.years.len() != undated.len() || site.times.len() != undated.len() {
            return None;
        }
        let Some(first_dated) = undated.iter().position(|&is_undated| !is_undated) else {
            site.times.clear();
            site.years.clear();
            return None;
        };
        for row in (0..undated.len()).filter(|&row| undated[row]) {
            site.years[row] = match first_dated.checked_sub(row) {
                Some(rows_before) => site.years[first_dated] - rows_before as i32,
                None => site.years[row - 1] + 1,
            };
            site.times[row] = WaterYear::CALENDAR.span(site.years[row]).start;
        }
        let years = site
            .years
            .iter()
            .zip(undated)
            .filter(|(_, is_undated)| **is_undated)
            .map(|(&year, _)| year);
        Some(Warning::UndatedPeaks { years: years.collect() })
    }
}

/// The median step in days, if the times are those of a continuous record.
fn continuous_step(times: &[Time]) -> Option<f64> {
    let mut first = times[..times.len().min(20_000)].to_vec();
    first.sort_unstable();
    first.dedup();
    let mut steps: Vec<f64> = first.windows(2).map(|pair| pair[1].days_since(pair[0])).collect();
    steps.sort_unstable_by(f64::total_cmp);
    let quartile = |i: usize| steps.get(i * steps.len() / 4).copied();
    let short = quartile(1)?;
    let median = quartile(2)?;
    let long = quartile(3)?;
    // Peaks can come within a month of each other too, but days apart and at random.
    (median <= 31.0 && (short <= 2.0 || long <= 2.0 * short)).then_some(median)
}

/// With no column of years, they are those of the kind of year that suits the dates best.
fn repeated_years(site: &SiteData) -> Vec<i32> {
    let repeated = |mut years: Vec<i32>| -> Vec<i32> {
        years.sort_unstable();
        years.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
    };
    if !site.years.is_empty() {
        return repeated(site.years.clone());
    }
    let kinds = (1..=12).filter_map(|month| WaterYear::starting_in(month).ok());
    let by_dates =
        kinds.map(|kind| repeated(site.times.iter().map(|&time| kind.of(time)).collect()));
    by_dates.min_by_key(Vec::len).unwrap_or_default()
}

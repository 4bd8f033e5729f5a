//! What a specification says of one station.

use std::ops::RangeInclusive;

use floodfreq_core::{Result, Warning, ensure, error};

use super::words::Words;
use crate::text::quoted;

/// For the analysis crate: one station's part of a PeakFQ specification.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Station {
    /// A later one overrides an earlier.
    pub thresholds: Vec<FlowRange>,
    /// Each is of one year.
    pub intervals: Vec<FlowRange>,
    pub peaks: Vec<AddedPeak>,
    pub first_year: Option<i32>,
    pub last_year: Option<i32>,
    pub skew: SkewOption,
    pub regional_skew: Option<f64>,
    pub skew_error: Option<f64>,
    pub is_hwn: bool,
    pub low_outliers: LowOutlierOption,
    pub low_threshold: f64,
    pub keeps_regulated: bool,
    pub confidence: Option<f64>,
    pub plotting_constant: f64,
    /// Of the lines that have no effect.
    pub warnings: Vec<Warning>,
    pub(super) is_of_17b: Option<bool>,
    uses_skew_map: bool,
}

/// A range of flows in some years.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct FlowRange {
    pub years: RangeInclusive<i32>,
    pub lower: f64,
    pub upper: f64,
}

/// A peak that joins those of the data file, or replaces one.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct AddedPeak {
    pub year: i32,
    /// A negative one is struck out.
    pub flow: f64,
    /// In the figures and letters of the USGS's own files.
    pub codes: String,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SkewOption {
    Station,
    #[default]
    Weighted,
    Regional,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LowOutlierOption {
    #[default]
    Test,
    Fixed,
    None,
}

impl Station {
    pub(super) fn take(&mut self, keyword: &str, mut words: Words<'_>) -> Result<()> {
        match keyword {
            "PCPT_THRESH" => {
                self.thresholds.push(range(words.past_year()?..=words.past_year()?, words)?)
            }
            "INTERVAL" => {
                self.intervals.push(words.past_year().and_then(|year| range(year..=year, words))?)
            }
            "PEAK" => self.peaks.push(AddedPeak {
                year: words.past_year()?,
                flow: words.number("the peak")?,
                codes: codes(&words.keyword()),
            }),
            // PeakFQ writes 0 for a year that is not set.
            "BEGYEAR" => self.first_year = Some(words.year()?).filter(|&year| year != 0),
            "ENDYEAR" => self.last_year = Some(words.year()?).filter(|&year| year != 0),
            "URB/REG" => self.keeps_regulated = words.yes_or_no()?,
            "GENSKEW" => self.regional_skew = Some(words.number("the regional skew")?),
            "SKEWSE" => self.skew_error = Some(words.number("the regional skew's error")?),
            "USESKEWMAP" => self.uses_skew_map = words.yes_or_no()?,
            "LOTHRESH" => self.low_threshold = words.flow("the threshold of low outliers")?,
            "ANALYZE" | "SKEWOPT" | "WEIGHTOPT" | "LOTYPE" => {
                self.choose(keyword, &words.keyword())?
            }
            "GAGEBASE" | "HITHRESH" if words.number("the flow")? > 0.0 => {
                let line = if keyword == "GAGEBASE" { "GageBase" } else { "HiThresh" };
                self.warnings
                    .push(ignored(line, "only Bulletin 17B uses it, so give a PCPT_Thresh"));
            }
            // These are for Bulletin 17B, or for PeakFQ's windows.
            "GAGEBASE" | "HITHRESH" | "HISTPERIOD" | "LATITUDE" | "LONGITUDE" | "PLOTNAME"
            | "HISYS" | "LOHIST" => {}
            other => return Err(error!(Unsupported, "the keyword {} is not known", quoted(other))),
        }
        Ok(())
    }

    fn choose(&mut self, keyword: &str, choice: &str) -> Result<()> {
        match (keyword, choice) {
            ("ANALYZE", "EMA") => self.is_of_17b = Some(false),
            ("ANALYZE", "B17B") => self.is_of_17b = Some(true),
            ("SKEWOPT", "STATION") => self.skew = SkewOption::Station,
            ("SKEWOPT", "WEIGHTED") => self.skew = SkewOption::Weighted,
            ("SKEWOPT", "REGIONAL" | "GENERALIZED") => self.skew = SkewOption::Regional,
            ("WEIGHTOPT", "INV" | "HWN") => self.is_hwn = choice == "HWN",
            ("LOTYPE", "MGBT") => self.low_outliers = LowOutlierOption::Test,
            ("LOTYPE", "FIXED" | "FIXE") => self.low_outliers = LowOutlierOption::Fixed,
            ("LOTYPE", "NONE") => self.low_outliers = LowOutlierOption::None,
            _ => {
                let known = match keyword {
                    "ANALYZE" => "Analyze EMA",
                    "SKEWOPT" => "SkewOpt Station, Weighted or Regional",
                    "WEIGHTOPT" => "WeightOpt INV or HWN",
                    _ => "LOType MGBT, FIXED or NONE",
                };
                return Err(error!(
                    Unsupported,
                    "{} is not supported; give {known}",
                    quoted(choice)
                ));
            }
        }
        Ok(())
    }

    /// Adds what the `general` lines say, and checks that the station's own go together.
    pub(super) fn finish(mut self, general: &Self) -> Result<Self> {
        ensure!(
            self.is_of_17b.or(general.is_of_17b) != Some(true),
            Unsupported,
            "the method of Bulletin 17B is not supported; give Analyze EMA"
        );
        if self.skew != SkewOption::Station {
            ensure!(
                self.regional_skew.is_some() && !self.uses_skew_map,
                Unsupported,
                "a weighted skew, which is the default, or a regional one needs GenSkew, since the skew map of Bulletin 17B is not supported; give GenSkew and SkewSE, or SkewOpt Station"
            );
        }
        ensure!(
            self.skew != SkewOption::Weighted || self.skew_error.is_some(),
            Format,
            "a weighted skew needs SkewSE, for which PeakFQ's releases have different defaults"
        );
        let is_fixed = self.low_outliers == LowOutlierOption::Fixed;
        ensure!(!is_fixed || self.low_threshold > 0.0, Format, "LOType FIXED needs a LoThresh");
        self.warnings.extend(self.lines_without_effect());
        Ok(Self {
            confidence: general.confidence,
            plotting_constant: general.plotting_constant,
            ..self
        })
    }

    fn lines_without_effect(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.low_outliers != LowOutlierOption::Fixed && self.low_threshold > 0.0 {
            warnings.push(ignored("LoThresh", "it needs LOType FIXED"));
        }
        if self.skew == SkewOption::Station && self.regional_skew.is_some() {
            warnings.push(ignored("GenSkew", "it needs SkewOpt Weighted or Regional"));
        }
        let thresholds = self.thresholds.iter().map(|own| ("PCPT_Thresh", own.years.clone()));
        let intervals = self.intervals.iter().map(|own| ("Interval", own.years.clone()));
        let peaks = self.peaks.iter().map(|own| ("Peak", own.year..=own.year));
        for (keyword, years) in thresholds.chain(intervals).chain(peaks) {
            let is_early = self.first_year.is_some_and(|first| *years.end() < first);
            let is_late = self.last_year.is_some_and(|last| *years.start() > last);
            if is_early || is_late {
                let line = format!("{keyword} {}", years.start());
                warnings.push(ignored(&line, "it lies before BegYear or after EndYear"));
            }
        }
        warnings
    }
}

fn range(years: RangeInclusive<i32>, mut words: Words<'_>) -> Result<FlowRange> {
    let lower = words.flow("the lower flow")?;
    let upper = words.flow("the upper flow")?;
    ensure!(
        !years.is_empty() && lower <= upper,
        Format,
        "the earlier year and the lower flow come first"
    );
    Ok(FlowRange { years, lower, upper })
}

/// The USGS's codes for PeakFQ's letters. Any other word begins a comment.
fn codes(word: &str) -> String {
    const LONGEST: usize = 3;
    let code = |letter| match letter {
        'D' | 'X' => Some('3'),
        'L' => Some('4'),
        'K' => Some('6'),
        'H' => Some('7'),
        'G' => Some('8'),
        '1'..='9' | 'C' | 'O' | ',' => Some(letter),
        _ => None,
    };
    let codes: Option<String> = word.chars().map(code).collect();
    codes.filter(|codes| codes.len() <= LONGEST).unwrap_or_default()
}

fn ignored(keyword: &str, reason: &str) -> Warning {
    Warning::KeywordIgnored { keyword: keyword.to_owned(), reason: reason.to_owned() }
}

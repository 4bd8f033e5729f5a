//! The plan of GRADEX and AGREGEE, and where their gradex comes from.

use floodfreq_core::{Result, ReturnPeriod};
use floodfreq_estimators::RainGradex;
use floodfreq_estimators::private::Remembered;
use floodfreq_series::{Blocks, Season, WaterYear};

use super::checks::{as_refusal, require};
use super::recorder::Recorder;
use super::sampling::{MaximaRule, NEEDS_PEAKS, Sampling};
use super::years::{self, Years};
use crate::input::Sites;
use crate::options::defaults;
use crate::report::Warnings;
use crate::{FitOptions, Input, Law};

#[derive(Clone, Debug)]
pub(crate) struct Rainfall {
    pub(crate) gradex: GradexSource,
    pub(crate) pivot: ReturnPeriod,
    pub(crate) form: GradexForm,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum GradexForm {
    /// The floods alone give the scale below the pivot.
    Usual,
    /// That scale is fitted to peaks with the gradex in the likelihood.
    Joint,
    Agregee,
}

#[derive(Clone, Debug)]
pub(crate) enum GradexSource {
    /// The peaks above the pivot.
    Peaks,
    /// It is given in the unit of the flows.
    Flow(RainGradex),
    /// It is given in mm.
    Depth(RainGradex, Catchment),
    Rain(Box<RainFile>, Catchment),
}

/// Rain in mm, which is read once for all the sites.
#[derive(Clone, Debug)]
pub(crate) struct RainFile {
    pub(crate) input: Input,
    pub(crate) column: Option<String>,
    pub(crate) maxima: MaximaRule,
    pub(crate) season: Option<Season>,
    pub(crate) gauges: Remembered<(Sites, Warnings)>,
}

/// What turns a depth of rain into a peak flow. What is not given is found from the record of flows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Catchment {
    pub(crate) area_km2: f64,
    pub(crate) rain_hours: Option<f64>,
    pub(crate) peak_ratio: Option<f64>,
    /// The years whose largest floods give those.
    pub(crate) year: WaterYear,
}

impl Rainfall {
    pub(super) fn is_asked(options: &FitOptions) -> bool {
        let numbers = [&options.gradex, &options.area, &options.rain_hours, &options.peak_ratio];
        numbers.iter().any(|option| option.is_given())
            || options.rain.is_given()
            || options.rain_column.is_given()
            || options.rain_season.is_given()
            || options.pivot.is_given()
            || options.joint_likelihood.is_given()
    }

    pub(super) fn new(
        options: &FitOptions,
        law: Law,
        sampling: &Sampling,
        years: &Years,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.pivot.positive()?;
        let gradex = GradexSource::new(options, years, settings)?;
        let pivot = settings.or(&options.pivot, defaults::PIVOT);
        require(sampling.is_of_peaks() || pivot > 1.0, "--pivot must be over a year")?;

        let has_rain = !matches!(gradex, GradexSource::Peaks);
        let may_be_joint = law == Law::Gradex && sampling.is_of_peaks();
        require(
            has_rain || may_be_joint,
            &format!("{law} needs the rain: --gradex, or --area with --rain or --rain-column"),
        )?;
        let joint = &options.joint_likelihood;
        joint.needs(may_be_joint, &format!("--distribution gradex, and {NEEDS_PEAKS}"))?;
        let form = match (law, settings.flag(joint)) {
            (Law::Agregee, _) => GradexForm::Agregee,
            (_, true) => GradexForm::Joint,
            (_, false) => GradexForm::Usual,
        };
        settings.only_if(
            has_rain && may_be_joint,
            joint,
            "a gradex from the peaks is always fitted so",
        );
        Ok(Self { gradex, pivot: as_refusal(ReturnPeriod::recurrence(pivot))?, form })
    }
}

impl GradexSource {
    fn new(options: &FitOptions, years: &Years, settings: &mut Recorder) -> Result<Self> {
        let FitOptions { gradex, rain, rain_column, area, .. } = options;
        gradex.positive()?;
        gradex.excludes(rain_column)?;
        gradex.excludes(rain)?;
        rain_column.needs(rain.is_given(), "--rain, unless the flows are read from a file")?;
        rain_column.needs_option(area)?;
        rain.needs_option(area)?;
        options.rain_season.needs(rain.is_given(), "--rain or --rain-column")?;
        area.needs(gradex.is_given() || rain.is_given(), "--gradex, --rain or --rain-column")?;
        require(
            !(gradex.is_given() && area.is_given()) || options.rain_hours.is_given(),
            "a --gradex in mm needs the --rain-hours that it is for",
        )?;

        let catchment = Catchment::new(options, years, settings)?;
        let given = as_refusal(settings.get(gradex).map(RainGradex::new).transpose())?;
        Ok(match (given, settings.get(rain), catchment) {
            (Some(flow), _, None) => Self::Flow(flow),
            (Some(depth), _, Some(catchment)) => Self::Depth(depth, catchment),
            (None, Some(input), Some(catchment)) => {
                Self::Rain(Box::new(RainFile::new(input, options, years, settings)?), catchment)
            }
            (None, ..) => {
                settings.set(gradex, "from the peaks");
                Self::Peaks
            }
        })
    }
}

impl Catchment {
    fn new(options: &FitOptions, years: &Years, settings: &mut Recorder) -> Result<Option<Self>> {
        let FitOptions { area, rain_hours, peak_ratio, .. } = options;
        area.positive()?;
        for option in [rain_hours, peak_ratio] {
            option.positive()?;
            option.needs_option(area)?;
        }
        require(peak_ratio.value.is_none_or(|ratio| ratio >= 1.0), "--peak-ratio is at least 1")?;
        let Some(area_km2) = settings.get(area) else { return Ok(None) };
        for option in [rain_hours, peak_ratio].into_iter().filter(|own| !own.is_given()) {
            settings.set(option, "from the floods");
            settings.set(&options.period.year_start, &years.kind.first_month());
        }
        Ok(Some(Self {
            area_km2,
            rain_hours: settings.get(rain_hours),
            peak_ratio: settings.get(peak_ratio),
            year: years.kind,
        }))
    }
}

impl RainFile {
    fn new(
        input: Input,
        options: &FitOptions,
        years: &Years,
        settings: &mut Recorder,
    ) -> Result<Self> {
        settings.set(&options.rain_column, "found by its name");
        let column = settings.get(&options.rain_column);
        let is_a_file = input.file_name().is_some();
        settings.only_if(is_a_file, &options.rain_column, "the rain is not read from a file");
        settings.set(&options.period.year_start, &years.kind.first_month());
        let season = years::season(&options.rain_season, settings)?.or(years.season);
        let year = years::uncut(years.kind, season)?;
        let keeps_large_floods = !settings.flag(&options.coverage.drop_incomplete_years);
        let maxima = MaximaRule { blocks: Blocks::new(year), keeps_large_floods };
        Ok(Self { input, column, maxima, season, gauges: Remembered::default() })
    }
}

//! Where the gradex of the GRADEX method comes from.

use floodfreq_core::{Result, ReturnPeriod, Warning};
use floodfreq_estimators::{RainGradex, Remembered};

use super::checks::{as_refusal, require};
use super::recorder::Recorder;
use crate::{FitOptions, Input, defaults};

#[derive(Clone, Debug)]
pub(crate) struct Rainfall {
    pub(crate) gradex: GradexSource,
    pub(crate) pivot: ReturnPeriod,
    /// Whether the scale below the pivot is fitted with the gradex in the likelihood.
    pub(crate) is_joint: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum GradexSource {
    /// The peaks above the pivot.
    Peaks,
    /// It is given in the unit of the flows.
    Flow(RainGradex),
    /// It is given in mm.
    Depth(RainGradex, Catchment),
    /// A record of the rain, in mm, which is read once for all the sites.
    Rain {
        input: Box<Input>,
        column: Option<String>,
        catchment: Catchment,
        found: Remembered<(RainGradex, Vec<Warning>)>,
    },
}

/// What turns a depth of rain into a peak flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Catchment {
    pub(crate) area_km2: f64,
    pub(crate) rain_hours: f64,
    pub(crate) peak_ratio: f64,
}

impl Rainfall {
    pub(super) fn is_asked(options: &FitOptions) -> bool {
        let numbers = [&options.gradex, &options.area, &options.rain_hours, &options.peak_ratio];
        numbers.iter().any(|option| option.is_given())
            || options.rain.is_given()
            || options.rain_column.is_given()
            || options.pivot.is_given()
            || options.joint_likelihood.is_given()
    }

    pub(super) fn new(options: &FitOptions, settings: &mut Recorder) -> Result<Self> {
        let FitOptions { gradex, rain, area, rain_hours, peak_ratio, pivot, .. } = options;
        for option in [gradex, area, rain_hours, peak_ratio, pivot] {
            option.positive()?;
        }
        require(peak_ratio.value.is_none_or(|ratio| ratio >= 1.0), "--peak-ratio is at least 1")?;
        gradex.excludes(rain)?;
        rain.needs_option(area)?;
        options.rain_column.needs_option(rain)?;
        area.needs(gradex.is_given() || rain.is_given(), "--gradex or --rain")?;
        for option in [rain_hours, peak_ratio] {
            area.needs_option(option)?;
            option.needs_option(area)?;
        }

        let catchment = match [area, rain_hours, peak_ratio].map(|option| settings.get(option)) {
            [Some(area_km2), Some(rain_hours), Some(peak_ratio)] => {
                Some(Catchment { area_km2, rain_hours, peak_ratio })
            }
            _ => None,
        };
        let given = as_refusal(settings.get(gradex).map(RainGradex::new).transpose())?;
        let source = match (given, settings.get(rain), catchment) {
            (Some(flow), _, None) => GradexSource::Flow(flow),
            (Some(depth), _, Some(catchment)) => GradexSource::Depth(depth, catchment),
            (None, Some(rain), Some(catchment)) => GradexSource::Rain {
                column: {
                    settings.set(&options.rain_column, "found by its name");
                    let column = settings.get(&options.rain_column);
                    settings.only_if(
                        rain.file_name().is_some(),
                        &options.rain_column,
                        "the rain is not read from a file",
                    );
                    column
                },
                input: Box::new(rain),
                catchment,
                found: Remembered::default(),
            },
            (None, ..) => {
                settings.set(gradex, "from the peaks");
                GradexSource::Peaks
            }
        };
        let pivot = as_refusal(ReturnPeriod::recurrence(settings.or(pivot, defaults::PIVOT)))?;
        let is_joint = settings.flag(&options.joint_likelihood);
        let is_given = !matches!(source, GradexSource::Peaks);
        settings.only_if(
            is_given,
            &options.joint_likelihood,
            "a gradex from the peaks is always fitted so",
        );
        Ok(Self { gradex: source, pivot, is_joint })
    }
}

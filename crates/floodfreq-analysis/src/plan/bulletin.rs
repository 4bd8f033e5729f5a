//! The options of Bulletin 17C.

use floodfreq_core::Result;
use floodfreq_estimators::{LowOutliers, RegionalSkew, SkewWeighting};

use super::checks::{as_refusal, refusal};
use super::contents::Contents;
use super::recorder::Recorder;
use crate::FitOptions;

#[derive(Clone, Copy)]
pub(crate) struct BulletinOptions {
    pub(crate) low_outliers: LowOutliers,
    pub(crate) regional: Option<RegionalSkew>,
    pub(crate) keeps_regulated: bool,
}

/// The only options that a specification leaves open.
const BESIDE_A_SPECIFICATION: [&str; 7] =
    ["distribution", "method", "interval", "return_periods", "period_kind", "level", "flow"];

impl BulletinOptions {
    /// Whether an option is given that means this method.
    pub(super) fn are_asked(options: &FitOptions) -> bool {
        options.regional_skew.is_given() || options.skew_weighting.is_given()
    }

    pub(super) fn new(
        options: &FitOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let usual =
            Self { low_outliers: LowOutliers::Test, regional: None, keeps_regulated: false };
        if contents.is_specified() {
            let is_closed = |&(name, is_given): &(&str, bool)| {
                is_given && !BESIDE_A_SPECIFICATION.contains(&name)
            };
            return match options.listed().into_iter().find(is_closed) {
                Some((name, _)) => Err(refusal(format!(
                    "--{} cannot be used with a specification, which runs as it is",
                    name.replace('_', "-")
                ))),
                None => Ok(usual),
            };
        }

        options.skew_weighting.needs_option(&options.regional_skew)?;
        let mut regional = None;
        if let Some((skew, sd)) = settings.get(&options.regional_skew) {
            let weighting = settings.or(&options.skew_weighting, SkewWeighting::InverseMse);
            regional = Some(as_refusal(RegionalSkew::new(skew, sd))?.with_weighting(weighting));
        }
        let keeps_regulated = settings.flag(&options.keep_regulated);
        let has_regulated = contents.sites().any(|site| !site.regulated_years().is_empty());
        settings.only_if(
            has_regulated,
            &options.keep_regulated,
            "no peak is marked as regulated or urban",
        );
        Ok(Self {
            low_outliers: settings.or(&options.low_outliers, usual.low_outliers),
            regional,
            keeps_regulated,
        })
    }
}

//! Bulletin 17C.

use floodfreq_core::Result;
use floodfreq_distributions::Continuous;
use floodfreq_estimators::{
    Bulletin17c, Bulletin17cFit, Flood, LowOutliers, Observation, RegionalSkew, SkewWeighting,
};
use floodfreq_io::private::{LowOutlierOption, SkewOption, Station};

use super::Fitted;
use crate::plan::bulletin::BulletinOptions;
use crate::report::{BulletinDetails, Curve, FitDetails, Floods, Low, ObservedYear, Skews, Values};

pub(crate) fn fit(floods: &Floods, options: &BulletinOptions) -> Result<Fitted<FitDetails>> {
    let options = floods.station.as_deref().map_or(Ok(*options), of_station)?;
    let estimator = Bulletin17c::new().with_low_outliers(options.low_outliers);
    let estimator = options.regional.into_iter().fold(estimator, Bulletin17c::with_regional_skew);
    let fit = estimator.fit_observations(&floods.observations)?;

    let threshold = fit.low_outlier_threshold();
    let constant = floods.station.as_ref().map_or(0.0, |station| station.plotting_constant);
    let rows = fit.observations().iter().zip(fit.plotting_positions(constant));
    let observations: Vec<ObservedYear> =
        rows.map(|(own, position)| row(own, position, threshold)).collect();
    let count =
        observations.iter().filter(|row| row.is_low_outlier).map(|row| row.years).sum::<f64>()
            as usize;
    let low = threshold.map_or(Low::NoneFound, |threshold| Low::Censored { count, threshold });

    let evidence = threshold
        .into_iter()
        .try_fold(floods.evidence()?, |own, level| own.censored_below(level))?;
    let law = fit.distribution();
    let details = FitDetails {
        low_outliers: low.censored(),
        bulletin17c: Some(BulletinDetails { skew: skews(&fit, options.regional), observations }),
        ..FitDetails::new(floods, Values::of_law(law), evidence.log_likelihood(law))
    };
    Ok(Fitted { low: Some(low), ..Fitted::steady(Curve::new(fit), floods, details) })
}

fn of_station(station: &Station) -> Result<BulletinOptions> {
    let weighting = match station.skew {
        SkewOption::Station => None,
        SkewOption::Regional => Some(SkewWeighting::Regional),
        SkewOption::Weighted if station.is_hwn => Some(SkewWeighting::Hwn),
        SkewOption::Weighted => Some(SkewWeighting::InverseMse),
    };
    let regional = |(weighting, skew)| {
        RegionalSkew::new(skew, station.skew_error.unwrap_or(0.0))
            .map(|own| own.with_weighting(weighting))
    };
    Ok(BulletinOptions {
        regional: weighting.zip(station.regional_skew).map(regional).transpose()?,
        low_outliers: match station.low_outliers {
            LowOutlierOption::Test => LowOutliers::Test,
            LowOutlierOption::Fixed => LowOutliers::Below(station.low_threshold),
            LowOutlierOption::None => LowOutliers::None,
        },
        keeps_regulated: station.keeps_regulated,
    })
}

fn skews(fit: &Bulletin17cFit, regional: Option<RegionalSkew>) -> Skews {
    let weighting = regional.map(|own| own.weighting());
    Skews {
        station: fit.station_skew(),
        station_mse: fit.station_skew_mse(),
        regional: regional.map(|own| own.skew()),
        regional_sd: regional.map(|own| own.sd()),
        weighted: weighting
            .filter(|&own| own != SkewWeighting::Regional)
            .map(|_| fit.distribution().shape()),
        weighting,
    }
}

fn row(
    observation: &Observation,
    plotting_position: Option<f64>,
    threshold: Option<f64>,
) -> ObservedYear {
    let (lower, upper) = observation.flood().bounds();
    let (least_seen, upper_threshold) = observation.perception().into_inner();
    ObservedYear {
        year: observation.first_year(),
        years: observation.years(),
        kind: match observation.flood() {
            _ if observation.is_gauged() => "gauged",
            Flood::Below(_) => "unobserved",
            _ => "historical",
        },
        lower: lower.max(0.0),
        upper,
        threshold: least_seen.max(0.0),
        upper_threshold,
        is_low_outlier: threshold.is_some_and(|threshold| upper < threshold),
        plotting_position,
    }
}

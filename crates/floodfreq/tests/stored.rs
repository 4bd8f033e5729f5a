//! Values that were stored with the feature `serde` open unchanged.

use floodfreq::distributions::{Binomial, LMoments, NegativeBinomial, Poisson};
use floodfreq::estimators::ExtremeValueCurve;
use floodfreq::markov::{Bivariate, Model};
use floodfreq::prelude::*;
use floodfreq::{ErrorKind, Interval, Warning};
use serde_json::{Value, from_value, json, to_value};

#[test]
fn version_1_is_read_and_written() -> floodfreq::Result<()> {
    let stored: Value =
        serde_json::from_str(include_str!("fixtures/values-version-1.json")).unwrap();
    macro_rules! check {
        ($($type:ident: $value:expr),+ $(,)?) => {$(
            assert_eq!(from_value::<$type>(stored[stringify!($type)].clone()).unwrap(), $value);
            assert_eq!(to_value($value).unwrap(), stored[stringify!($type)]);
        )+};
    }
    check! {
        Binomial: Binomial::new(12, 0.25)?,
        Bivariate: Bivariate::new(Model::Alog, &[0.5, 0.75, 0.25])?,
        Confidence: Confidence::new(0.95)?,
        ErrorKind: ErrorKind::NoSolution,
        Exponential: Exponential::new(5.0, 3.0)?,
        ExtremeValueCurve: ExtremeValueCurve::new([5.0, 3.0, 0.25], Some(2.5))?,
        Flood: Flood::Between(500.0, 580.0),
        GeneralisedLogistic: GeneralisedLogistic::new(5.0, 3.0, 0.25)?,
        GeneralisedNormal: GeneralisedNormal::new(5.0, 3.0, 0.25)?,
        Gev: Gev::new(5.0, 3.0, 0.25)?,
        Gpd: Gpd::new(5.0, 3.0, 0.25)?,
        Gumbel: Gumbel::new(5.0, 3.0)?,
        Interval: Interval::new(1.0, 2.0).with_warnings([Warning::RoughInterval, Warning::ZeroFlows { count: 2 }]),
        IntervalMethod: IntervalMethod::MatchedBootstrap,
        Kappa: Kappa::new(5.0, 3.0, 0.25, -0.5)?,
        LMoments: LMoments::new(5.0, 3.0, &[0.25, 0.125])?,
        LogPearson3: LogPearson3::new(5.0, 3.0, 0.25)?,
        NegativeBinomial: NegativeBinomial::new(4.0, 0.25)?,
        Pearson3: Pearson3::new(5.0, 3.0, 0.25)?,
        Poisson: Poisson::new(2.5)?,
        ReturnPeriod: ReturnPeriod::recurrence(0.5)?,
        Time: Time::from_date(2001, 1, 1)?,
        Wakeby: Wakeby::new(5.0, 3.0, 2.0, 1.0, 0.25)?,
    }
    Ok(())
}

#[test]
fn a_stored_value_is_checked() {
    assert!(
        from_value::<Gev>(json!({ "location": 5, "scale": -3, "shape": 0 }))
            .unwrap_err()
            .to_string()
            .contains("scale")
    );
    assert!(from_value::<Gumbel>(json!({ "location": 5, "scale": 3, "shape": 0.2 })).is_err());
    assert!(from_value::<ReturnPeriod>(json!({ "years": 0.5, "kind": "annual" })).is_err());
}

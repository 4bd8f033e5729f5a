//! Values that were stored with the feature `serde` open unchanged.

use floodfreq::distributions::{Binomial, LMoments, NegativeBinomial, Poisson};
use floodfreq::estimators::{AnyEstimator, AnyFit, ExtremeValueCurve, FamilyName, MethodName};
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
fn a_curve_of_another_family_names_it() -> floodfreq::Result<()> {
    let stored =
        json!({ "location": 3.5, "scale": 0.25, "shape": -0.5, "rate": null, "family": "lp3" });
    let curve = ExtremeValueCurve::LogPearson3(LogPearson3::new(3.5, 0.25, -0.5)?);
    assert_eq!(to_value(curve).unwrap(), stored);
    assert_eq!(from_value::<ExtremeValueCurve>(stored).unwrap(), curve);
    let prior = ShapePrior::for_penalty(FamilyName::Pearson3);
    assert_eq!(from_value::<ShapePrior>(to_value(prior).unwrap()).unwrap(), prior);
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

fn stored_fit(name: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("fixtures/fits-version-1.json")).unwrap()[name]
        .take()
}

#[test]
fn evidence_and_fits_of_version_1_are_read_and_written() -> floodfreq::Result<()> {
    let period = PerceptionPeriod::from_floods(450.0, 80.0, [Flood::Exact(610.0)])?
        .with_uncertain_threshold(40.0)?
        .with_uncertain_years(60.0..=80.0)?
        .ending_in(1950);
    let evidence =
        Evidence::from_peaks(&Peaks::over(&[212.0, 305.0, 133.0], 100.0).in_years(3.0)?)?
            .with_flood(Flood::Above(350.0))?
            .with_gauged_years(2001..=2003)?
            .with_period(period)?
            .with_warnings([Warning::UnsortedTimes]);
    assert_eq!(from_value::<Evidence>(stored_fit("Evidence")).unwrap(), evidence);
    assert_eq!(to_value(&evidence).unwrap(), stored_fit("Evidence"));

    let fit: Fit<Gev> = from_value(stored_fit("Fit")).unwrap();
    assert_eq!(*fit.distribution(), Gev::new(180.0, 60.0, 0.125)?);
    assert_eq!(to_value(&fit).unwrap(), stored_fit("Fit"));
    assert_eq!(
        to_value(from_value::<AnyFit>(stored_fit("Fit")).unwrap()).unwrap(),
        stored_fit("Fit")
    );
    assert_eq!(from_value::<FamilyName>(stored_fit("FamilyName")).unwrap(), FamilyName::Pearson3);
    assert_eq!(to_value(MethodName::Penalised).unwrap(), stored_fit("MethodName"));
    Ok(())
}

#[test]
fn a_stored_fit_of_any_family_gives_the_same_interval() -> floodfreq::Result<()> {
    let site =
        floodfreq::io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/data/big_sandy.csv"))?;
    let interval = |fit: &AnyFit| fit.interval(ReturnPeriod::annual(100.0)?, Confidence::default());
    for &family in FamilyName::ALL {
        let fit = AnyEstimator::new(family, MethodName::LMoments)?.fit(site.values())?;
        let fit = fit.with_replicates(Replicates::new(39)?.with_seed(3));
        let opened: AnyFit = serde_json::from_str(&serde_json::to_string(&fit).unwrap()).unwrap();
        assert_eq!(opened.parameters(), fit.parameters());
        assert_eq!(interval(&opened), interval(&fit));
    }
    Ok(())
}

#[test]
fn a_stored_fit_or_evidence_is_checked() {
    let changed = |name: &str, key: &str, value: Value| {
        let mut stored = stored_fit(name);
        stored[key] = value;
        stored
    };
    assert!(from_value::<Fit<Gpd>>(stored_fit("Fit")).is_err());
    assert!(from_value::<AnyFit>(changed("Fit", "family", json!("gpd"))).is_err());
    assert!(from_value::<AnyFit>(changed("Fit", "parameters", json!([1.0]))).is_err());
    assert!(from_value::<AnyFit>(changed("Fit", "sample", json!([]))).is_err());
    assert!(from_value::<Evidence>(changed("Evidence", "exact", json!([50.0]))).is_err());
    assert!(from_value::<Evidence>(changed("Evidence", "gauged_years", json!([1940]))).is_err());
}

#[test]
fn a_warnings_kind_is_its_stored_name() {
    for warning in
        [Warning::UnsortedTimes, Warning::ZeroFlows { count: 1 }, Warning::Other("x".into())]
    {
        assert!(
            to_value(&warning).unwrap().to_string().contains(&format!("\"{}\"", warning.kind()))
        );
    }
}

#[test]
fn infinite_periods_and_limits_are_read_back() -> floodfreq::Result<()> {
    let never = ReturnPeriod::from_exceedance(0.0);
    for period in [never, ReturnPeriod::from_rate(0.0), ReturnPeriod::from_rate(f64::INFINITY)] {
        assert_eq!(from_value::<ReturnPeriod>(to_value(period).unwrap()).unwrap(), period);
    }
    let unmixed = Warning::PoorMixing { r_hat: f64::INFINITY, effective_draws: 4.0 };
    for interval in [
        Interval::below_threshold(ReturnPeriod::annual(2.0)?),
        Interval::new(f64::INFINITY, f64::INFINITY).with_warnings([unmixed]),
        Interval::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    ] {
        assert_eq!(from_value::<Interval>(to_value(&interval).unwrap()).unwrap(), interval);
    }

    // As 0.1.0 wrote them.
    assert_eq!(
        from_value::<ReturnPeriod>(json!({ "years": null, "kind": "annual" })).unwrap(),
        never
    );
    let unbounded: Interval =
        from_value(json!({ "lower": null, "upper": null, "warnings": [] })).unwrap();
    assert_eq!(unbounded, Interval::new(f64::NEG_INFINITY, f64::INFINITY));
    Ok(())
}

//! The checks must find what they are for, and not cry wolf. The command's tests have the faulty records.

use floodfreq_analysis::report::Floods;
use floodfreq_analysis::{FitOptions, Input, checks};
use floodfreq_core::{Result, Warning};
use floodfreq_distributions::{Continuous, Gev, Gpd, Gumbel};
use floodfreq_estimators::{GpdMethod, MethodOfLMoments};
use floodfreq_io::SiteData;
use floodfreq_numerics::random::stream;
use floodfreq_series::Peaks;

fn clean(seed: u64, count: usize) -> Vec<f64> {
    Gev::new(100.0, 30.0, 0.1).unwrap().draw(&mut stream(seed, 0), count)
}

fn kinds(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(Warning::kind).collect()
}

#[test]
fn few_clean_samples_get_any_warning() -> Result<()> {
    let years: Vec<i32> = (1951..=2000).collect();
    let site = |seed: u64| Ok((seed.to_string(), SiteData::from_years(&years, &clean(seed, 50))?));
    let report = FitOptions::new()
        .with_curves_kept(0)
        .run((0..400).map(site).collect::<Result<Input>>()?)?;
    assert_eq!(report.failures().count(), 0);
    let warned = report.sites.iter().filter(|site| !site.warnings.is_empty()).count();
    assert!(warned <= 32, "{warned} of 400");
    Ok(())
}

#[test]
fn few_clean_peaks_get_any_warning() -> Result<()> {
    let mut warned = 0;
    for seed in 0..400 {
        let values = Gpd::new(100.0, 30.0, 0.1)?.draw(&mut stream(seed, 0), 60);
        let peaks = Peaks::over(&values, 100.0).in_years(20.0)?;
        let fit = GpdMethod::MaximumLikelihood.fit(&peaks)?;
        let floods = Floods::from_peaks(peaks);
        warned += usize::from(
            checks::of_floods(&floods).len() + checks::of_curve(&fit, &floods).len() > 0,
        );
    }
    assert!(warned <= 32, "{warned} of 400");
    Ok(())
}

#[test]
fn a_dam_is_found_with_its_year() -> Result<()> {
    let mut maxima = clean(1, 60);
    maxima[30..].iter_mut().for_each(|flood| *flood *= 0.4);
    let warnings = checks::of_floods(&Floods::from_maxima(&maxima)?.with_years(1951..=2010)?);
    let Some(&Warning::Step { year, effect: Some(effect), .. }) = warnings.last() else {
        panic!("{warnings:?}")
    };
    assert!(year == 1981 && effect.without < 0.6 * effect.with);
    Ok(())
}

#[test]
fn wild_values_do_not_hide_each_other() -> Result<()> {
    for (wild, kind) in [
        (&[4000.0, 4100.0][..], "outlier"),
        (&[9999.9; 5], "fill_value"),
        (&[9.969_21e36], "fill_value"),
    ] {
        let floods = Floods::from_maxima(&[&clean(2, 40), wild].concat())?;
        assert_eq!(kinds(&checks::of_floods(&floods)), [kind]);
    }
    Ok(())
}

#[test]
fn a_users_own_curve_is_checked() -> Result<()> {
    let maxima = Gev::new(100.0, 40.0, 0.5)?.draw(&mut stream(3, 0), 400);
    let floods = Floods::from_maxima(&maxima)?;
    let too_light = Gumbel::new(100.0, 40.0)?;
    assert_eq!(kinds(&checks::of_curve(&too_light, &floods)), ["poor_fit", "methods_disagree"]);

    let few = [12.0, 15.0, 11.0, 90.0, 14.0];
    let fit = MethodOfLMoments::<Gev>::new().fit(&few)?;
    assert_eq!(kinds(&checks::of_intervals(&fit, &Floods::from_maxima(&few)?)?), ["short_record"]);
    assert!(floods.clone().with_years(1..).is_err() && Floods::from_maxima(&[f64::NAN]).is_err());
    Ok(())
}

#[test]
fn no_floods_make_a_check_panic() -> Result<()> {
    let law = Gumbel::new(1.0, 1.0)?;
    let values = [0.0, -3.0, 1e150, 1e-300, 999.0, 7.0];
    for count in [0, 1, 2, 5, 12, 40] {
        for stride in 0..values.len() {
            let maxima: Vec<f64> =
                (0..count).map(|i| values[(i * i * stride + stride) % values.len()]).collect();
            let floods = Floods::from_maxima(&maxima)?.with_years(0..count as i32)?;
            let found = [checks::of_floods(&floods), checks::of_curve(&law, &floods)].concat();
            assert!(found.iter().all(|warning| !warning.to_string().contains("NaN")), "{found:?}");
        }
    }
    Ok(())
}

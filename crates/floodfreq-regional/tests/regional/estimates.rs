use floodfreq_bayes::{Bayes, Evidence, Family, Parameter};
use floodfreq_core::{Confidence, ErrorKind, FrequencyCurve, ReturnPeriod, Uncertainty, Warning};
use floodfreq_distributions::{Continuous, Gev, Gpd, LMoments};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::random::stream;
use floodfreq_regional::*;

use crate::{assert_close, region, years};

/// Sites whose means have the logarithms 1, 3, 2, 6, 5 at descriptors 0 to 4, and one with none.
fn described() -> Region {
    let site = |(x, y): (f64, f64)| {
        let l = LMoments::new(y.exp(), 0.25 * y.exp(), &[0.2, 0.15]).unwrap();
        Site::from_l_moments(x.to_string(), 50, l).unwrap().with_descriptors(&[x])
    };
    Region::new(
        [(0.0, 1.0), (1.0, 3.0), (2.0, 2.0), (3.0, 6.0), (4.0, 5.0), (f64::NAN, 9.0)].map(site),
    )
    .unwrap()
}

#[test]
fn the_regression_has_its_textbook_values_and_names_a_site_without_descriptors() {
    let regression = IndexRegression::fit(&described(), IndexStatistic::Mean).unwrap();
    assert_close(regression.coefficients()[0], 1.2, 1e-12);
    assert_close(regression.coefficients()[1], 1.1, 1e-12);
    assert_close(regression.r_squared(), 12.1 / 17.2, 1e-12);
    assert_close(regression.predict(&[5.0]).unwrap().ln_variance(), 1.7 * (1.0 + 0.2 + 0.9), 1e-12);
    assert_eq!(described().warnings(), [Warning::MissingDescriptors { sites: vec!["NaN".into()] }]);
    assert!(regression.predict(&[f64::NAN]).is_err());
}

#[test]
fn the_pooled_prior_of_an_ungauged_site_has_the_regressions_law() {
    let neighbourhood = Neighbourhood::of_new_site(&described(), &[2.0]).unwrap();
    let draws =
        neighbourhood.pooled().unwrap().ungauged(&Replicates::new(10_000).unwrap()).unwrap();
    let l_moments: Vec<LMoments> = draws
        .curves()
        .iter()
        .map(|curve| {
            Gev::new(curve.location(), curve.scale(), curve.shape()).unwrap().l_moments().unwrap()
        })
        .collect();
    let share = |holds: &dyn Fn(&LMoments) -> bool| {
        l_moments.iter().filter(|l| holds(l)).count() as f64 / l_moments.len() as f64
    };
    // 1.638 is the 90% point of Student's t with 3 degrees of freedom.
    assert_close(share(&|l| l.l1().ln() < 3.4 + 1.638 * (1.7f64 * 1.2).sqrt()), 0.9, 0.015);
    assert_close(share(&|l| l.l_cv() < 0.25), 0.5, 0.08);
    let nearest = neighbourhood.within(120).unwrap();
    assert_eq!(nearest.group().sites().iter().map(Site::name).collect::<Vec<_>>(), ["2", "1", "3"]);
}

#[test]
fn index_flood_bounds_hold_their_level_and_widen_with_correlation() {
    let truth = Gev::new(1.0, 0.3, 0.1).unwrap().return_level(years(100.0));
    let interval = |seed, statistic, correlation| {
        let options = IndexFlood::<Gev>::new()
            .with_index(statistic)
            .with_correlation(correlation)
            .with_replicates(Replicates::new(99).unwrap().with_seed(seed));
        options
            .fit(&region([0.3; 8], seed))
            .unwrap()
            .at_site("0")
            .unwrap()
            .interval(years(100.0), Confidence::default())
            .unwrap()
    };
    for statistic in [IndexStatistic::Mean, IndexStatistic::Median, IndexStatistic::Quantile(0.8)] {
        let held = (0..600).filter(|&seed| interval(seed, statistic, 0.0).contains(truth)).count();
        assert!((515..=565).contains(&held), "{statistic:?}: {held}");
    }
    let width = |correlation| {
        (0..30)
            .map(|seed| interval(seed, IndexStatistic::Mean, correlation))
            .map(|i| i.upper() - i.lower())
            .sum::<f64>()
    };
    assert!(width(0.7) > 1.3 * width(0.0));
}

#[test]
fn every_method_gives_a_curve_in_years_for_peaks() {
    let (simulated, truth) =
        Configuration::new(3, 400).unwrap().generate(&mut stream(1, 0)).unwrap();
    let (region, target) = (simulated.region(), &simulated.region().sites()[0]);
    let neighbourhood = Neighbourhood::of_site(region, target.name()).unwrap();
    assert!(neighbourhood.group().sites().iter().all(|site| site != target));
    let (period, want) = (ReturnPeriod::recurrence(20.0).unwrap(), truth.quantile(0.95));
    for prior in [neighbourhood.bay(), neighbourhood.rev(), neighbourhood.pooled()] {
        let posterior = prior
            .unwrap()
            .bayes()
            .fit_evidence(&Evidence::from_peaks(simulated.target()).unwrap())
            .unwrap();
        assert_close(posterior.return_level(period), want, 0.15 * want);
    }
    let growth = IndexFlood::<Gpd>::new().fit(region).unwrap();
    assert_close(growth.at_site("0").unwrap().return_level(period), want, 0.15 * want);
    let ungauged = growth.ungauged(&neighbourhood.predict(IndexStatistic::Mean).unwrap()).unwrap();
    assert!(ungauged.interval(period, Confidence::new(0.99).unwrap()).unwrap().contains(want));
}

#[test]
fn each_priors_density_agrees_with_its_direct_draws() {
    let (simulated, _) = Configuration::new(1, 10).unwrap().generate(&mut stream(2, 0)).unwrap();
    let neighbourhood = Neighbourhood::of_site(simulated.region(), "0").unwrap();
    for prior in
        [neighbourhood.bay(), neighbourhood.rev(), neighbourhood.pooled()].map(Result::unwrap)
    {
        let direct = prior.ungauged(&Replicates::new(40_000).unwrap()).unwrap();
        let sampled = Bayes::new(Family::Gev)
            .with_prior(prior)
            .fit_evidence(&Evidence::from_maxima(&[]).unwrap())
            .unwrap();
        for (k, parameter) in [(1, Parameter::Scale), (2, Parameter::Shape)] {
            let summary = sampled.parameter(parameter).unwrap();
            for p in [0.1, 0.9] {
                let limit = summary.quantile(p);
                assert_close(
                    direct.curves().iter().filter(|curve| curve.parameters()[k] < limit).count()
                        as f64
                        / 40_000.0,
                    p,
                    0.015,
                );
            }
        }
    }
}

#[test]
fn a_site_gives_its_floods_as_evidence_of_their_kind() {
    let floods = [11.0, 12.0, 15.0, 19.0];
    let peaks = floodfreq_series::Peaks::new(&floods, 10.0, 2.0).unwrap();
    let evidence = Site::from_peaks("", &peaks).unwrap().evidence().unwrap();
    assert_eq!(
        (evidence.exact(), evidence.threshold_and_years()),
        (&floods[..], Some((10.0, 2.0)))
    );
    let evidence = Site::from_maxima("", &floods).unwrap().evidence().unwrap();
    assert_eq!((evidence.exact(), evidence.threshold_and_years()), (&floods[..], None));
    assert_eq!(described().sites()[0].evidence().unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn what_does_not_apply_is_an_error() {
    let neighbourhood = Neighbourhood::of_site(&region([0.3; 5], 0), "0").unwrap();
    assert_eq!(neighbourhood.bay().unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(
        neighbourhood
            .pooled()
            .unwrap()
            .ungauged(&Replicates::default())
            .unwrap_err()
            .to_string()
            .contains("descriptors")
    );
    assert_eq!(
        Neighbourhood::of_site(&region([0.3; 2], 0), "0").unwrap_err().kind(),
        ErrorKind::TooFewValues
    );
    assert!(Site::from_maxima("", &[1.0, 2.0, 3.0]).is_err() && Configuration::new(7, 10).is_err());
}

#[test]
fn a_site_is_known_by_one_exact_name() {
    let region = described();
    assert_eq!(Neighbourhood::of_site(&region, "2").unwrap().group().sites().len(), 5);
    assert!(Neighbourhood::of_site(&region, "02").unwrap_err().to_string().contains("\"02\""));
    let twins = [0, 1, 0].map(|i| region.sites()[i].clone());
    assert_eq!(Region::new(twins).unwrap_err().kind(), ErrorKind::InvalidData);
}

#[test]
fn every_estimate_warns_of_a_descriptor_that_is_missing_or_far_outside_the_region() {
    let (region, floods) = (described(), [20.0, 31.0, 24.0, 45.0, 27.0]);
    let growth = IndexFlood::<Gev>::new().fit(&region).unwrap();
    let far = Warning::DescriptorOutOfRange { descriptor: 0, value: 6.5, range: [0.0, 4.0] };
    for (value, want) in [(5.5, None), (6.5, Some(&far))] {
        let neighbourhood = Neighbourhood::of_new_site(&region, &[value]).unwrap();
        let prior = neighbourhood.pooled().unwrap();
        let prediction = neighbourhood.predict(IndexStatistic::Mean).unwrap();
        assert_eq!(growth.ungauged(&prediction).unwrap().warnings().first(), want);
        assert_eq!(prior.ungauged(&Replicates::default()).unwrap().warnings().first(), want);
        assert_eq!(prior.bayes().fit(&floods).unwrap().warnings().first(), want);
    }
    let prior = Neighbourhood::of_site(&region, "NaN").unwrap().pooled().unwrap();
    assert_eq!(prior.bayes().fit(&floods).unwrap().warnings(), region.warnings());
}

#[test]
fn an_index_flood_keeps_the_warnings_of_its_sites_floods() {
    let dry = Site::from_maxima("dry", &[0.0, 1.0, 1.2, 0.9, 1.6]).unwrap();
    let region = Region::new(region([0.3; 5], 0).sites().iter().cloned().chain([dry])).unwrap();
    let fit = IndexFlood::<Gev>::new().fit(&region).unwrap().at_site("dry").unwrap();
    assert!(fit.warnings().contains(&Warning::ZeroFlows { count: 1 }));
}

use floodfreq_core::{ErrorKind, Warning};
use floodfreq_distributions::*;
use floodfreq_estimators::Replicates;
use floodfreq_regional::{IndexFlood, Region, Seasonality, Site, Verdict};
use floodfreq_series::Time;
use serde_json::Value;

use crate::{assert_close, region};

fn check_all(got: impl IntoIterator<Item = f64>, want: &Value, allowed: impl Fn(f64) -> f64) {
    let (got, want): (Vec<f64>, Vec<f64>) =
        (got.into_iter().collect(), serde_json::from_value(want.clone()).unwrap());
    assert_eq!(got.len(), want.len());
    got.into_iter().zip(want).for_each(|(got, want)| assert_close(got, want, allowed(want)));
}

fn check_reference(region: &Region, want: &Value) {
    let l = region.average().unwrap();
    check_all(
        [l.l1(), l.l2(), l.t3().unwrap(), l.t4().unwrap(), l.t5().unwrap()],
        &want["average"],
        |_| 1e-9,
    );
    check_all(region.discordancy().unwrap(), &want["discordancy"], |_| 1e-6);
    let tests = region.test(&Replicates::new(20_000).unwrap()).unwrap();
    // Four standard errors of the two simulations together.
    let noise =
        |want: f64| 4.0 * ((1.0 + want * want / 2.0) * (1.0 / 20_000.0 + 1.0 / 50_000.0)).sqrt();
    check_all(tests.dispersions(), &want["observed_v"], |_| 1e-9);
    check_all(tests.heterogeneity().unwrap(), &want["h"], noise);
    let all_z = [
        tests.z::<GeneralisedLogistic>(),
        tests.z::<Gev>(),
        tests.z::<GeneralisedNormal>(),
        tests.z::<Pearson3>(),
        tests.z::<Gpd>(),
    ];
    check_all(
        all_z.map(Result::unwrap),
        &["glo", "gev", "gno", "pe3", "gpa"].map(|name| want["z"][name].clone()).into(),
        noise,
    );
    tests
        .kappa()
        .parameters()
        .into_iter()
        .for_each(|(name, got)| assert_close(got, want["kappa"][name].as_f64().unwrap(), 1e-5));

    fn growth<D: Continuous>(region: &Region, want: &Value) {
        let curve = IndexFlood::<D>::new().fit(region).unwrap();
        check_all([0.5, 0.9, 0.99, 0.999].map(|p| curve.quantile(p)), want, |want| 1e-5 * want);
    }
    growth::<Gev>(region, &want["growth"]["gev"]);
    growth::<GeneralisedLogistic>(region, &want["growth"]["glo"]);
    growth::<GeneralisedNormal>(region, &want["growth"]["gno"]);
    growth::<Pearson3>(region, &want["growth"]["pe3"]);
    growth::<Gpd>(region, &want["growth"]["gpa"]);
    growth::<Wakeby>(region, &want["growth"]["wak"]);
}

#[test]
fn the_synthetic_region_agrees_with_the_reference() {
    let rows: Vec<Vec<&str>> = include_str!("../fixtures/synthetic_region.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    let site = |rows: &[Vec<&str>]| {
        Site::from_maxima(
            rows[0][0],
            &rows.iter().map(|row| row[2].parse().unwrap()).collect::<Vec<f64>>(),
        )
        .unwrap()
    };
    let want: Value = serde_json::from_str(include_str!("../fixtures/region.json")).unwrap();
    check_reference(
        &Region::new(rows.chunk_by(|a, b| a[0] == b[0]).map(site)).unwrap(),
        &want["cases"][0],
    );
}

#[test]
#[ignore = "reads records that are not in the repository"]
fn the_cascades_and_appalachia_agree_with_the_reference() {
    let read = |name: String| {
        std::fs::read_to_string(format!(
            "{}/../../../shared/data/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let site = |line: &str| {
        let [t5, t4, t3, t, mean, n] =
            std::array::from_fn(|i| line.rsplit(',').nth(i).unwrap().parse::<f64>().unwrap());
        Site::from_l_moments(
            line,
            n as usize,
            LMoments::new(mean, t * mean, &[t3, t4, t5]).unwrap(),
        )
        .unwrap()
    };
    for want in
        serde_json::from_str::<Value>(&read("expected/regions.json".into())).unwrap()["cases"]
            .as_array()
            .unwrap()
    {
        check_reference(
            &Region::new(
                read(format!("{}_lmoments.csv", want["region"].as_str().unwrap()))
                    .lines()
                    .skip(1)
                    .map(site),
            )
            .unwrap(),
            want,
        );
    }
}

#[test]
fn a_small_or_identical_region_has_the_statistics_that_exist() {
    let few = Replicates::new(100).unwrap();
    for sites in 1..=4 {
        let region = region(vec![0.3; sites], 1);
        assert!(region.discordancy().unwrap_err().to_string().contains("at least 5 sites"));
        let tests = region.test(&few).unwrap();
        assert!(tests.z::<Gev>().unwrap().is_finite());
        assert_eq!(
            [tests.verdict().is_ok(), region.anderson_darling(&few).is_ok()],
            [sites > 1; 2]
        );
    }
    let l = region([0.3], 1).sites()[0].l_moments();
    let identical =
        Region::new((0..7).map(|i| Site::from_l_moments(i.to_string(), 30, l).unwrap())).unwrap();
    assert!(identical.discordancy().unwrap_err().to_string().contains("identical"));
    assert!(identical.test(&few).unwrap().heterogeneity().unwrap()[0] < -2.0);
    assert_eq!(Region::new([]).unwrap_err().kind(), ErrorKind::TooFewValues);
}

#[test]
fn the_logistic_stands_in_where_no_kappa_exists() {
    let site = |t: f64| {
        Site::from_l_moments(t.to_string(), 40, LMoments::new(1.0, t, &[0.2, 0.35]).unwrap())
            .unwrap()
    };
    let tests = Region::new([0.2, 0.22, 0.25].map(site))
        .unwrap()
        .test(&Replicates::new(100).unwrap())
        .unwrap();
    assert_eq!((tests.warnings(), tests.kappa().h()), (&[Warning::SimulatedLogistic][..], -1.0));
}

#[test]
fn both_tests_hold_their_size_and_see_a_mixed_region() {
    let replicates = |seed| Replicates::new(99).unwrap().with_seed(seed);
    let rejected = (0..400)
        .filter(|&seed| {
            region([0.3; 6], seed).anderson_darling(&replicates(seed)).unwrap().p_value() <= 0.1
        })
        .count();
    assert!((20..=60).contains(&rejected), "{rejected}");
    let mixed = region([0.15, 0.45].repeat(5), 1);
    assert!(mixed.anderson_darling(&replicates(0)).unwrap().p_value() < 0.02);
    assert_eq!(
        mixed.test(&replicates(0)).unwrap().verdict().unwrap(),
        Verdict::DefinitelyHeterogeneous
    );
}

#[test]
fn seasonality_runs_from_none_to_total() {
    let of = |fractions: Vec<f64>| {
        Seasonality::new(
            &fractions
                .iter()
                .map(|x| Time::from_decimal_year(2001.0 + x).unwrap())
                .collect::<Vec<_>>(),
        )
        .unwrap()
    };
    let (even, bunched) =
        (of((0..12).map(|i| f64::from(i) / 12.0).collect()), of([0.7, 0.8].repeat(6)));
    assert!(even.concentration() < 1e-6 && even.p_value() > 0.999 && bunched.p_value() < 1e-4);
    assert_close(bunched.mean_date(), 0.75, 1e-7);
    assert_close(bunched.concentration(), (0.1 * std::f64::consts::PI).cos(), 1e-7);
}

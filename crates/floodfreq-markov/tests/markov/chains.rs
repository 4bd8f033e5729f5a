use floodfreq_core::{Confidence, FrequencyCurve, ReturnPeriod, Uncertainty};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_estimators::Replicates;
use floodfreq_markov::*;
use floodfreq_numerics::private::special::normal_quantile;
use floodfreq_numerics::random::{open_uniform, stream};
use floodfreq_series::{Record, Time};

use crate::assert_close;
use crate::reference::eagle_creek;

/// Exponential flows of scale 10, of which 5% exceed 30.
fn simulated(model: &impl Dependence, length: usize, seed: u64) -> Series {
    let mut flows = model.simulate_chain(&mut stream(seed, 0), length);
    Gpd::new(0.0, 10.0, 0.0).unwrap().quantile_each(&mut flows);
    Series::new(&flows, 365.25).unwrap()
}

#[test]
fn parameters_are_recovered_with_asymmetry_in_the_right_direction() {
    let all: [(Model, &[f64]); 6] = [
        (Model::Log, &[0.4]),
        (Model::Nlog, &[1.6]),
        (Model::Mix, &[0.7]),
        (Model::Alog, &[0.3, 0.9, 0.5]),
        (Model::Anlog, &[3.0, 0.5, 0.9]),
        (Model::Amix, &[0.3, 0.25]),
    ];
    for (model, parameters) in all {
        let fit = MarkovChain::new(model, 30.0)
            .fit(&simulated(&Bivariate::new(model, parameters).unwrap(), 100_000, 2))
            .unwrap();
        let got = [fit.exceedance_distribution().scale(), fit.exceedance_distribution().shape()]
            .into_iter()
            .chain(fit.dependence().parameters().into_iter().map(|p| p.1));
        for ((got, want), error) in
            got.zip([10.0, 0.0].iter().chain(parameters)).zip(fit.standard_errors().unwrap())
        {
            // The errors hold the share of exceedances fixed, and that share is noisy too.
            assert_close(got, *want, (5.0 * error.unwrap()).min(0.15 * f64::max(*want, 1.0)), &fit);
            assert!(error.unwrap() < 0.07 * f64::max(*want, 1.0));
        }
    }
}

#[test]
fn a_mixture_fits_at_least_as_well_as_its_parts() {
    let height = |model| MarkovChain::new(model, 3.0).fit(&eagle_creek()).unwrap().log_likelihood();
    let mixed =
        MarkovChain::new(MixtureOf(Model::Log, Model::Amix), 3.0).fit(&eagle_creek()).unwrap();
    assert!(mixed.log_likelihood() > height(Model::Log).max(height(Model::Amix)) - 1e-6);
}

#[test]
fn gaps_break_the_chain_and_a_lag_interleaves_chains() {
    let model = Bivariate::new(Model::Alog, &[0.35, 0.9, 0.7]).unwrap();
    let value = |flows: &[f64], lag| {
        MarkovChain::new(Model::Alog, 3.0)
            .with_lag(lag)
            .log_likelihood(&Series::new(flows, 365.25).unwrap(), 4.0, 0.5, &model)
            .unwrap()
    };
    // The copy starts in a flood, and reaches the end by way of the start.
    let flows = eagle_creek().values().to_vec();
    let start = flows.windows(2).position(|pair| pair[0] > 3.0 && pair[1] > 3.0).unwrap() + 1;
    let turned = [&flows[start..], &flows[..start]].concat();
    let both = value(&flows, 1) + value(&turned, 1);
    assert_close(value(&[&turned[..], &[f64::NAN], &flows].concat(), 1), both, 1e-9, "gap");
    assert_close(
        value(&flows.iter().zip(&turned).flat_map(|(&a, &b)| [a, b]).collect::<Vec<_>>(), 2),
        both,
        1e-9,
        "lag",
    );
}

#[test]
fn the_curve_is_that_of_the_chains_annual_maxima() {
    let series = simulated(&Bivariate::logistic(0.5).unwrap(), 365 * 1000, 3);
    let fit = MarkovChain::new(Model::Log, 40.0).fit(&series).unwrap();
    let curve = fit.curve(0).unwrap();
    // The limit is 0.33 (Smith, 1992).
    assert_close(curve.extremal_index(), 0.33, 0.04, "index");
    let level = curve.return_level(ReturnPeriod::annual(5.0).unwrap());
    assert_close(curve.return_period(level).years(), 5.0, 1e-9, "inverse");
    for flows in [series.values().to_vec(), fit.simulate(&mut stream(4, 0), 365 * 1000).unwrap()] {
        assert_close(
            flows.chunks(365).filter(|year| year.iter().any(|&flow| flow > level)).count() as f64,
            200.0,
            45.0,
            "maxima",
        );
    }
}

#[test]
fn intervals_usually_hold_the_truth() {
    let (model, period) = (Bivariate::logistic(0.6).unwrap(), ReturnPeriod::annual(10.0).unwrap());
    let truth = MarkovChain::new(Model::Log, 30.0)
        .fit(&simulated(&model, 500_000, 0))
        .unwrap()
        .curve(0)
        .unwrap()
        .return_level(period);
    let holds = |&seed: &u64| {
        let curve = MarkovChain::new(Model::Log, 30.0)
            .fit(&simulated(&model, 7305, seed))
            .unwrap()
            .curve(seed)
            .unwrap();
        curve
            .with_replicates(Replicates::new(39).unwrap().with_seed(seed))
            .interval(period, Confidence::default())
            .unwrap()
            .contains(truth)
    };
    assert!((1..=40).filter(holds).count() >= 30);
}

#[test]
fn diagnostics_have_their_closed_forms() {
    let model = Bivariate::logistic(0.5).unwrap();
    let found = simulated(&model, 50_000, 5)
        .tail_dependence(&[0.95], 1, Confidence::new(0.99).unwrap(), &Replicates::new(199).unwrap())
        .unwrap();
    let both = 1.0 - 1.9 + 0.95f64.powf(2.0 - model.chi());
    assert!(
        found[0].chi.1.contains(both / 0.05)
            && found[0].chi_bar.1.contains(2.0 * 0.05f64.ln() / both.ln() - 1.0)
    );

    let (mut rng, mut flows) = (stream(6, 0), vec![0.0; 100_000]);
    (2..flows.len()).for_each(|i| {
        flows[i] = 0.5 * flows[i - 1] + 0.2 * flows[i - 2] + normal_quantile(open_uniform(&mut rng))
    });
    let series = Series::new(&flows, 365.25).unwrap();
    let got =
        [series.autocorrelations(2).unwrap(), series.partial_autocorrelations(3).unwrap()].concat();
    got.into_iter()
        .zip([0.625, 0.5125, 0.625, 0.2, 0.0])
        .for_each(|(got, want)| assert_close(got, want, 0.015, "correlation"));
}

#[test]
fn what_cannot_be_fitted_says_what_to_do() {
    let message = |series: &Series, threshold| {
        MarkovChain::new(Model::Log, threshold).fit(series).unwrap_err().to_string()
    };
    assert!(message(&eagle_creek(), 500.0).contains("lower the threshold"));
    assert!(message(&eagle_creek(), -1.0).contains("raise the threshold"));
    assert!(
        message(
            &Series::new(&(0..100).map(|i| f64::from(i % 2 * i)).collect::<Vec<_>>(), 365.25)
                .unwrap(),
            5.0
        )
        .contains("as independent")
    );
    let times =
        [0.0, 0.01, 0.05, 0.052, 0.07].map(|part| Time::from_decimal_year(2000.0 + part).unwrap());
    assert!(
        Series::from_record(&Record::new(times.to_vec(), vec![1.0; 5]).unwrap())
            .unwrap_err()
            .to_string()
            .contains("average it")
    );
}

#[test]
fn the_extremal_index_is_that_of_a_long_simulation() {
    let all: [(Model, &[f64]); 4] = [
        (Model::Log, &[0.7]),
        (Model::Log, &[0.12]),
        (Model::Alog, &[0.1, 0.9, 0.7]),
        (Model::Amix, &[0.3, 0.25]),
    ];
    for (model, parameters) in all {
        let series = simulated(&Bivariate::new(model, parameters).unwrap(), 20_000, 7);
        let fit = MarkovChain::new(model, 25.0).fit(&series).unwrap();
        let flows = fit.simulate(&mut stream(8, 0), 1_000_000).unwrap();
        let simulated = Series::new(&flows, 365.25).unwrap().extremal_index(25.0).unwrap();
        assert_close(fit.curve(0).unwrap().extremal_index(), simulated, 0.04 * simulated, &fit);
    }
}

#[test]
fn a_longer_lag_does_not_split_a_flood() {
    let series = simulated(&Bivariate::logistic(0.2).unwrap(), 20_000, 9);
    let rate = |lag| {
        let chain =
            MarkovChain::new(Model::Log, 30.0).with_margins(Margins::TwoStage).with_lag(lag);
        chain.fit(&series).unwrap().curve(0).unwrap().rate()
    };
    assert_close(rate(5), rate(1), 1e-6, "floods a year");
}

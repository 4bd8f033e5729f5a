//! The network model, on simulated networks whose true curves are known.

use floodfreq_core::{Confidence, ErrorKind, FrequencyCurve, Uncertainty, Warning};
use floodfreq_distributions::{Continuous, FamilyName, Gev, LMoments};
use floodfreq_estimators::{Ensemble, Evidence, ExtremeValueCurve, Replicates};
use floodfreq_numerics::linalg::cholesky;
use floodfreq_numerics::private::special::{normal_cdf, normal_quantile};
use floodfreq_numerics::random::{Stream, open_uniform, stream};
use floodfreq_regional::{
    Catchment, IndexFlood, IndexRegression, IndexStatistic, Neighbourhood, Network, NetworkPrior,
    Position, Region, Site,
};
use ndarray::{Array1, Array2};

use crate::{assert_close, years};

const YEARS: usize = 40;

/// Of the normal scores of two sites' maxima, in a square of side 100.
fn correlation(distance: f64) -> f64 {
    0.7 * (-distance / 30.0).exp()
}

#[derive(Clone)]
struct River {
    name: String,
    ln_area: f64,
    position: Position,
    law: Gev,
    maxima: Vec<f64>,
}

fn normal(rng: &mut Stream) -> f64 {
    normal_quantile(open_uniform(rng))
}

/// The mean follows the area, and all three statistics vary in space and by chance.
fn rivers(count: usize, seed: u64) -> Vec<River> {
    let rng = &mut stream(18, seed);
    let place = |_| Position::planar(100.0 * open_uniform(rng), 100.0 * open_uniform(rng)).unwrap();
    let positions: Vec<Position> = (0..count).map(place).collect();
    let entry = |(i, j): (usize, usize)| {
        if i == j { 1.0 } else { correlation(positions[i].distance(&positions[j])) }
    };
    let factor = cholesky(Array2::from_shape_fn([count; 2], entry).view()).unwrap();
    let mut field = || factor.dot(&Array1::from_shape_fn(count, |_| normal(rng)));
    let fields: Vec<Array1<f64>> = (0..3 + YEARS).map(|_| field()).collect();
    let river = |i: usize| {
        let ln_area = 5.0 + normal(rng);
        let mean = (0.8 * ln_area + 0.35 * fields[0][i]).exp();
        let (l_cv, l_skewness) = (0.2 * (0.15 * fields[1][i]).exp(), 0.18 + 0.05 * fields[2][i]);
        let law =
            Gev::from_l_moments(&LMoments::new(mean, mean * l_cv, &[l_skewness]).unwrap()).unwrap();
        let maxima = fields[3..].iter().map(|year| law.quantile(normal_cdf(year[i]))).collect();
        River { name: i.to_string(), ln_area, position: positions[i], law, maxima }
    };
    (0..count).map(river).collect()
}

fn first_years(count: usize) -> Vec<i32> {
    (1981..).take(count).collect()
}

impl River {
    fn site(&self) -> Site {
        let site = Site::from_dated_maxima(&self.name, &first_years(YEARS), &self.maxima).unwrap();
        site.with_descriptors(&[self.ln_area]).with_position(self.position)
    }

    /// As if it had only its first years.
    fn prior(&self, network: &Network, count: usize) -> NetworkPrior {
        let catchment = Catchment::from(&self.site()).with_years(&first_years(count));
        network.prior(&catchment, FamilyName::Gev).unwrap()
    }

    fn mean(&self) -> f64 {
        self.law.l_moments().unwrap().l1()
    }
}

fn region(rivers: &[River]) -> Region {
    Region::new(rivers.iter().map(River::site)).unwrap()
}

fn network(rivers: &[River]) -> Network {
    Network::fit(&region(rivers)).unwrap()
}

fn posterior(prior: &NetworkPrior, maxima: &[f64], draws: usize) -> Ensemble<ExtremeValueCurve> {
    prior
        .posterior(&Evidence::from_maxima(maxima).unwrap(), &Replicates::new(draws).unwrap())
        .unwrap()
}

fn kinds(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(Warning::kind).collect()
}

fn root_mean_square(errors: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = errors.len() as f64;
    (errors.map(|error| error * error).sum::<f64>() / count).sqrt()
}

#[test]
fn its_90_percent_intervals_cover_87_to_95_percent() {
    const TARGETS: usize = 12;
    for (sites, networks) in [(12, 100), (60, 60)] {
        let mut covered = [(0, 0), (10, 0), (YEARS, 0)];
        for seed in 0..networks {
            let rivers = rivers(sites, seed as u64);
            let network = network(&rivers);
            for (count, hits) in &mut covered {
                for river in &rivers[..TARGETS] {
                    let curves =
                        posterior(&river.prior(&network, *count), &river.maxima[..*count], 500);
                    let interval =
                        curves.interval(years(50.0), Confidence::new(0.9).unwrap()).unwrap();
                    *hits += usize::from(interval.contains(river.law.return_level(years(50.0))));
                }
            }
        }
        let shares = covered.map(|(_, hits)| hits as f64 / (TARGETS * networks) as f64);
        println!("{sites} sites, with 0, 10 and 40 years at the target: {shares:.3?}");
        assert!(shares.iter().all(|share| (0.87..=0.95).contains(share)), "{sites}: {shares:?}");
    }
}

#[test]
fn it_finds_the_correlation_and_the_flood_rich_years() {
    let rivers = rivers(200, 1);
    let network = network(&rivers);
    for distance in [5.0, 30.0, 80.0] {
        assert_close(network.correlation(distance), correlation(distance), 0.1);
    }
    let error =
        |river: &River, maxima: &[f64]| (maxima.iter().sum::<f64>() / 8.0 / river.mean()).ln();
    let plain = root_mean_square(rivers.iter().map(|own| error(own, &own.maxima[..8])));
    // Those years show in the gap between the sites that have only them and those that have more.
    let short = |own: &River| {
        let site = Site::from_dated_maxima(&own.name, &first_years(8), &own.maxima[..8]).unwrap();
        site.with_descriptors(&[own.ln_area]).with_position(own.position)
    };
    let mixed =
        rivers.iter().enumerate().map(|(i, own)| if i % 2 == 0 { short(own) } else { own.site() });
    let network = Network::fit(&Region::new(mixed).unwrap()).unwrap();
    let adjusted =
        |own: &River| error(own, &own.prior(&network, 8).in_usual_years(&own.maxima[..8]));
    let adjusted = root_mean_square(rivers.iter().map(adjusted));
    assert!(adjusted < plain, "{adjusted} and {plain}");
}

#[test]
fn kriging_beats_the_regression_and_knows_its_error_in_one_block_or_several() {
    for count in [150, 1100] {
        let rivers = rivers(count, 2);
        let (network, region) = (network(&rivers), region(&rivers));
        let regression = IndexRegression::fit(&region, IndexStatistic::Mean).unwrap();
        let targets = &rivers[..150];
        let index = |own: &River| network.index(&(&own.site()).into()).unwrap();
        let error = |own: &River| (index(own).index() / own.mean()).ln();
        let by_regression =
            |own: &River| (regression.predict(&[own.ln_area]).unwrap().index() / own.mean()).ln();
        assert!(
            root_mean_square(targets.iter().map(error))
                < 0.9 * root_mean_square(targets.iter().map(by_regression))
        );
        let standardised = targets.iter().map(|own| error(own) / index(own).ln_variance().sqrt());
        assert_close(root_mean_square(standardised), 1.0, 0.2);
    }
}

#[test]
fn a_kriged_index_serves_the_index_flood_and_the_pooled_prior() {
    let rivers = rivers(40, 3);
    let (network, region) = (network(&rivers), region(&rivers));
    let index = network.index(&Catchment::new(&[5.0]).with_position(rivers[0].position)).unwrap();
    let curve = IndexFlood::<Gev>::new().fit(&region).unwrap().ungauged(&index).unwrap();
    assert_eq!(curve.index(), index.index());
    let near = Neighbourhood::of_new_site(&region, &[5.0]).unwrap().with_index(index.clone());
    assert!(near.predict(IndexStatistic::Median).is_err());
    let draws = near.pooled().unwrap().ungauged(&Replicates::new(4000).unwrap()).unwrap();
    // The mean of a Gumbel is its 2.33-year flood.
    assert_close(draws.return_level(years(2.33)) / index.index(), 1.0, 0.05);
}

#[test]
fn a_sites_own_floods_do_not_move_its_prior() {
    let mut rivers = rivers(150, 4);
    let index =
        |rivers: &[River]| network(rivers).index(&(&rivers[0].site()).into()).unwrap().index();
    let before = index(&rivers);
    rivers[0].maxima.iter_mut().for_each(|flood| *flood *= 1.5);
    assert_close(index(&rivers) / before, 1.0, 0.02);
}

#[test]
fn importance_sampling_agrees_with_the_chains() {
    let rivers = rivers(30, 5);
    let network = network(&rivers);
    for (family, count) in
        [(FamilyName::Gev, 2), (FamilyName::Gev, 25), (FamilyName::GeneralisedLogistic, 10)]
    {
        let catchment = Catchment::from(&rivers[0].site()).with_years(&first_years(count));
        let (prior, maxima) =
            (network.prior(&catchment, family).unwrap(), &rivers[0].maxima[..count]);
        let quick = posterior(&prior, maxima, 20_000);
        let chains = prior.bayes().fit(&prior.in_usual_years(maxima)).unwrap();
        assert_eq!(quick.curves()[0].family(), family);
        for period in [years(2.0), years(100.0)] {
            let [a, b] = [&quick as &dyn Uncertainty, &chains]
                .map(|own| own.interval(period, Confidence::default()).unwrap());
            assert_close(a.lower() / b.lower(), 1.0, 0.015);
            assert_close(a.upper() / b.upper(), 1.0, 0.02);
            // The level is found on the vector path, and its period one curve at a time.
            let predictive = quick.clone().predictive();
            assert_close(
                predictive.return_period(predictive.return_level(period)).years(),
                period.years(),
                1e-5,
            );
        }
    }
}

#[test]
fn with_no_record_the_draws_have_the_kriged_mean() {
    let rivers = rivers(60, 6);
    let network = network(&rivers);
    let index = network.index(&(&rivers[0].site()).into()).unwrap();
    let draws = posterior(&rivers[0].prior(&network, 0), &[], 20_000);
    let ln_mean = |curve: &ExtremeValueCurve| {
        Gev::new(curve.location(), curve.scale(), curve.shape())
            .unwrap()
            .l_moments()
            .unwrap()
            .l1()
            .ln()
    };
    let ln_means: Array1<f64> = draws.curves().iter().map(ln_mean).collect();
    assert_close(ln_means.mean().unwrap(), index.index().ln(), 0.01);
    // That of a Student law with 30 degrees of freedom.
    assert_close(ln_means.var(1.0) / index.ln_variance(), 30.0 / 28.0, 0.05);
}

#[test]
fn it_follows_a_change_of_unit() {
    let rivers = rivers(25, 7);
    let century = |unit: f64| {
        let scaled = |own: &River| River {
            maxima: own.maxima.iter().map(|flood| flood * unit).collect(),
            ln_area: own.ln_area + unit.ln(),
            ..own.clone()
        };
        let rivers: Vec<River> = rivers.iter().map(scaled).collect();
        let prior = rivers[0].prior(&network(&rivers), 10);
        posterior(&prior, &rivers[0].maxima[..10], 1000).return_level(years(100.0)) / unit
    };
    assert_close(century(1e6) / century(1e-3), 1.0, 1e-6);
}

#[test]
fn awkward_sites_and_catchments_are_handled_and_named() {
    let mut rivers = rivers(20, 8);
    rivers[1] = River { name: "twin".into(), ..rivers[0].clone() };
    rivers[2].maxima[0] = 0.0;
    rivers[3].ln_area = f64::NAN;
    let unplaced =
        Site::from_maxima("unplaced", &rivers[4].maxima).unwrap().with_descriptors(&[5.0]);
    let network =
        Network::fit(&Region::new(rivers.iter().map(River::site).chain([unplaced])).unwrap())
            .unwrap();
    assert_eq!(
        kinds(network.warnings()),
        ["missing_descriptors", "missing_positions", "sites_at_one_spot"]
    );
    let dry = posterior(&rivers[2].prior(&network, YEARS), &rivers[2].maxima, 500);
    assert!(kinds(dry.warnings()).contains(&"zero_flows"));

    let index = |catchment: Catchment| network.index(&catchment).unwrap();
    let inside = rivers[5].position;
    let usual = index(Catchment::new(&[5.0]).with_position(inside));
    assert!(usual.warnings().is_empty());
    for (catchment, kind) in [
        (Catchment::new(&[f64::NAN]).with_position(inside), "unknown_descriptors"),
        (Catchment::new(&[15.0]).with_position(inside), "descriptor_out_of_range"),
        (
            Catchment::new(&[5.0]).with_position(Position::planar(900.0, 0.0).unwrap()),
            "no_neighbours",
        ),
        (Catchment::new(&[5.0]), "no_neighbours"),
    ] {
        let odd = index(catchment);
        assert!(
            kinds(odd.warnings()) == [kind] && odd.ln_variance() > usual.ln_variance(),
            "{kind}"
        );
    }
    let on_the_globe = Position::geographic(2.0, 48.0).unwrap();
    for bad in [
        Catchment::new(&[]),
        Catchment::new(&[1e9]),
        Catchment::new(&[5.0]).with_position(on_the_globe),
    ] {
        assert_eq!(network.index(&bad).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert!(network.prior(&Catchment::new(&[5.0]), FamilyName::Gumbel).is_err());
    let (constant, draws) = (Evidence::from_maxima(&[7.0; 8]).unwrap(), Replicates::default());
    assert!(rivers[0].prior(&network, 8).posterior(&constant, &draws).is_err());
    assert_eq!(Network::fit(&region(&rivers[..4])).unwrap_err().kind(), ErrorKind::TooFewValues);
    assert!(Site::from_dated_maxima("", &[1, 2, 2, 3], &[1.0, 2.0, 3.0, 4.0]).is_err());
}

#[test]
fn a_site_in_another_unit_is_named() {
    let mut rivers = rivers(30, 10);
    assert!(network(&rivers).warnings().is_empty());
    rivers[7].maxima.iter_mut().for_each(|flood| *flood *= 35.3);
    let network = network(&rivers);
    let [Warning::UnlikeItsCatchment { site, ratio }] = network.warnings() else { panic!() };
    assert!(site == "7" && (15.0..80.0).contains(ratio), "{site} {ratio}");
}

#[test]
fn sites_with_only_their_floods_still_share_a_growth_curve() {
    let region = crate::region([0.3; 30], 9);
    let prior =
        Network::fit(&region).unwrap().prior(&Catchment::new(&[]), FamilyName::Gev).unwrap();
    let truth = Gev::new(1.0, 0.3, 0.1).unwrap().return_level(years(100.0));
    assert_close(posterior(&prior, &[], 4000).return_level(years(100.0)) / truth, 1.0, 0.08);
}

#[test]
fn a_degree_of_latitude_is_111_kilometres() {
    let at = |longitude, latitude| Position::geographic(longitude, latitude).unwrap();
    assert_close(at(10.0, 50.0).distance(&at(10.0, 51.0)), 111.19, 0.01);
    assert_close(at(179.5, 60.0).distance(&at(-179.5, 60.0)), 55.6, 0.01);
    assert!(
        Position::geographic(400_000.0, 50.0).is_err() && Position::planar(f64::NAN, 0.0).is_err()
    );
}

//! Curves that are made of others: an average of families, and a mass at zero.

use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::private::special::{normal_cdf, normal_quantile};
use floodfreq_numerics::random::open_uniform;

use crate::{assert_close, level, years};

/// A Gumbel curve whose levels have a normal error.
struct Blurred(Gumbel, f64);

impl FrequencyCurve for Blurred {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.0.return_level(period)
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        self.0.return_period(level)
    }
}

impl Uncertainty for Blurred {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        let (centre, reach) =
            (self.return_level(period), self.1 * normal_quantile(confidence.tail()));
        Ok(Interval::new(centre - reach, centre + reach))
    }
}

#[test]
fn an_average_mixes_levels_and_tail_areas_by_akaikes_weights() {
    let curve = |location, sd| Blurred(Gumbel::new(location, 10.0).unwrap(), sd);
    let fits = [(100.0, curve(50.0, 4.0)), (100.0 + 2.0 * 3f64.ln(), curve(70.0, 9.0))];
    let average = Average::by_aic(fits).unwrap();
    assert_close(average.weights()[0], 0.75, 1e-14);
    let mean = Gumbel::new(55.0, 10.0).unwrap();
    for period in [1.01, 2.0, 100.0, 1e9].map(years) {
        let flood = mean.return_level(period);
        assert_close(average.return_level(period), flood, 1e-12);
        assert_close(average.return_period(flood).years() / period.years(), 1.0, 1e-9);
        let cdf = |x: f64| {
            0.75 * normal_cdf((x - flood + 5.0) / 4.0) + 0.25 * normal_cdf((x - flood - 15.0) / 9.0)
        };
        let interval = average.interval(period, level(0.9)).unwrap();
        assert_close(cdf(interval.lower()), 0.05, 1e-9);
        assert_close(cdf(interval.upper()), 0.95, 1e-9);
    }
}

#[test]
fn an_average_goes_beyond_the_bound_of_one_curve_and_not_of_all() {
    let bounded = |scale| (0.0, Gev::new(0.0, scale, -0.5).unwrap());
    let average = Average::by_aic([bounded(1.0), bounded(3.0)]).unwrap();
    assert_close(average.return_period(3.0).exceedance(), bounded(2.0).1.sf(3.0), 1e-10);
    assert_eq!(average.return_period(4.5).years(), f64::INFINITY);
    assert_eq!(average.return_period(-1e9).years(), 1.0);
    assert!(Average::by_aic([(f64::NAN, bounded(1.0).1)]).is_err());
    assert!(Average::<Gev>::by_aic([]).is_err());
}

#[test]
fn intervals_with_dry_years_hold_their_level() {
    let (law, wet_share) = (Gumbel::new(100.0, 30.0).unwrap(), 0.6);
    for period in [3.0, 100.0] {
        let truth = law.isf(1.0 / period / wet_share);
        let misses = Replicates::new(600).unwrap().run(|i, rng| {
            let wet = (0..50).filter(|_| open_uniform(rng) < wet_share).count();
            let fit = MethodOfMoments::<Gumbel>::new().fit(&law.draw(rng, wet));
            let replicates = Replicates::new(199).unwrap().with_seed(i as u64);
            let river = WithDryYears::new(fit.unwrap().with_replicates(replicates), wet, 50 - wet);
            !river.unwrap().interval(years(period), level(0.9)).unwrap().contains(truth)
        });
        let missed = misses.unwrap().iter().filter(|&&missed| missed).count() as f64 / 600.0;
        assert_close(missed, 0.1, 0.04);
    }
}

#[test]
fn the_tests_of_fit_of_censored_maxima_and_of_peaks_have_uniform_p_values() {
    let (maxima, peaks) = (Gev::new(10.0, 3.0, 0.1).unwrap(), Gpd::new(0.0, 1.0, 0.1).unwrap());
    let estimator = AnyEstimator::new(FamilyName::Gev, MethodName::MaximumLikelihood).unwrap();
    let p_values = Replicates::new(400).unwrap().run(|i, rng| {
        let replicates = Replicates::new(39).unwrap().with_seed(1 + i as u64);
        let censored = estimator.censored_anderson_darling(&maxima.draw(rng, 80), 9.0, &replicates);
        let fit = GpdMethod::UnbiasedPwm.fit(&Peaks::new(&peaks.draw(rng, 60), 0.0, 20.0).unwrap());
        [censored, fit.unwrap().with_replicates(replicates).anderson_darling()]
            .map(|test| test.unwrap().p_value())
    });
    let p_values = p_values.unwrap();
    for (kind, share) in [(0, 0.1), (0, 0.5), (1, 0.1), (1, 0.5)] {
        let below = p_values.iter().filter(|own| own[kind] <= share).count() as f64 / 400.0;
        assert_close(below, share, 3.0 * (share * (1.0 - share) / 400.0).sqrt());
    }
}

#[test]
fn the_levels_of_many_pearson_curves_are_their_own() {
    for family in [FamilyName::Pearson3, FamilyName::LogPearson3] {
        let curve = |i| {
            ExtremeValueCurve::of_maxima(family, [2.0, 0.2, -3.0 + 7e-4 * f64::from(i)]).unwrap()
        };
        let curves: Vec<ExtremeValueCurve> = (0..10_000).map(curve).collect();
        for period in [1.01, 2.0, 100.0, 1e6].map(years) {
            for (level, curve) in
                ExtremeValueCurve::return_level_of_each(&curves, period).iter().zip(&curves)
            {
                assert_close(*level, curve.return_level(period), 1e-7 * level);
            }
        }
    }
}

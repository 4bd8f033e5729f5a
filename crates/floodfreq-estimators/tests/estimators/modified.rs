//! The modified profile interval.

use floodfreq_distributions::*;
use floodfreq_estimators::*;
use floodfreq_numerics::private::special::gamma_tails;
use floodfreq_numerics::random::Stream;
use floodfreq_renewal::{AnnualMaximum, Process};
use rand::distr::Distribution;

use crate::{assert_close, example, level, years};

const MODIFIED: IntervalMethod = IntervalMethod::ModifiedProfile;

/// The 90% interval for the 100-year flood must miss 3.5 to 6.5% of the time on each side.
fn assert_holds<C: Uncertainty>(
    truth: &dyn FrequencyCurve,
    fit: impl Fn(&mut Stream) -> Result<C> + Sync,
) {
    let truth = truth.return_level(years(100.0));
    let intervals = Replicates::new(4000)
        .unwrap()
        .run(|_, rng| fit(rng).ok().map(|fit| fit.interval(years(100.0), level(0.9)).ok()))
        .unwrap();
    let fitted: Vec<Option<Interval>> = intervals.into_iter().flatten().collect();
    let percent = |test: &dyn Fn(&Option<Interval>) -> bool| {
        100.0 * fitted.iter().filter(|own| test(own)).count() as f64 / fitted.len() as f64
    };
    let above = percent(&|own| own.as_ref().is_some_and(|own| own.lower() > truth));
    let below = percent(&|own| own.as_ref().is_some_and(|own| own.upper() < truth));
    let failed = percent(&Option::is_none);
    println!("{above:.1} above, {below:.1} below, {failed:.2} failed, of {}", fitted.len());
    assert!((3.5..=6.5).contains(&above) && (3.5..=6.5).contains(&below) && failed < 0.2);
}

fn assert_holds_for_maxima<D: HasLikelihood>(law: D, n: usize) {
    assert_holds(&law, |rng| {
        Ok(MaximumLikelihood::<D>::new().fit(&law.draw(rng, n))?.with_interval_method(MODIFIED))
    });
}

#[test]
fn it_holds_its_level_for_annual_maxima() {
    for (n, shape) in [(20, 0.25), (30, 0.1), (50, -0.1)] {
        assert_holds_for_maxima(Gev::new(10.0, 3.0, shape).unwrap(), n);
    }
    assert_holds_for_maxima(GeneralisedLogistic::new(10.0, 2.0, 0.2).unwrap(), 30);
    assert_holds_for_maxima(GeneralisedNormal::new(10.0, 3.0, 0.5).unwrap(), 30);
    assert_holds_for_maxima(LogPearson3::new(2.0, 0.2, 0.2).unwrap(), 50);
    assert_holds_for_maxima(Gumbel::new(10.0, 3.0).unwrap(), 10);
}

#[test]
fn it_holds_its_level_for_peaks() {
    let (law, rate, length) = (Gpd::new(0.0, 1.0, 0.15).unwrap(), 3.0, 20.0);
    let truth = AnnualMaximum::new(Process::poisson(rate).unwrap(), law);
    let fit = |rng: &mut Stream, count| {
        let peaks = Peaks::new(&law.draw(rng, count), 0.0, length)?;
        Ok(GpdMethod::MaximumLikelihood.fit(&peaks)?.with_interval_method(MODIFIED))
    };
    assert_holds(&truth, |rng| fit(rng, 60).map(PeaksFit::with_known_rate));
    assert_holds(&truth, |rng| {
        let count = Poisson::new(rate * length)?.sample(rng);
        fit(rng, count as usize)
    });
}

#[test]
fn for_five_exponential_peaks_it_is_the_exact_interval() {
    let excesses = [0.3, 1.1, 2.0, 0.7, 4.4];
    let fit = GpdMethod::Exponential.fit(&Peaks::new(&excesses, 0.0, 5.0).unwrap()).unwrap();
    let fit = fit.with_known_rate().with_interval_method(MODIFIED);
    let period = ReturnPeriod::recurrence(100.0).unwrap();
    for confidence in [0.1, 0.5, 0.9, 0.99] {
        let interval = fit.interval(period, level(confidence)).unwrap();
        // The sum of the excesses over the scale is a gamma variate of shape 5.
        let tails =
            |limit: f64| gamma_tails(5.0, excesses.iter().sum::<f64>() * 100f64.ln() / limit);
        let tail = level(confidence).tail();
        assert_close(tails(interval.lower()).upper, tail, 0.005 * tail);
        assert_close(tails(interval.upper()).lower, tail, 0.005 * tail);
    }
}

#[test]
fn where_it_does_not_apply_it_is_the_plain_profile_and_says_so() {
    let gauged = Evidence::from_maxima(&example("big_sandy")).unwrap();
    let plain = MaximumLikelihood::<Gev>::new();
    let fits = [
        plain.fit_evidence(&gauged.clone().censored_below(2500.0).unwrap()),
        plain.with_shape_prior(ShapePrior::WEAK).fit_evidence(&gauged),
    ];
    for fit in fits.map(Result::unwrap) {
        let profile = fit.interval(years(100.0), level(0.9)).unwrap();
        let asked = fit.with_interval_method(MODIFIED).interval(years(100.0), level(0.9)).unwrap();
        assert_eq!((asked.lower(), asked.upper()), (profile.lower(), profile.upper()));
        assert!(matches!(asked.warnings(), [Warning::UnmodifiedProfile { .. }]));
    }
}

//! Families and methods that are chosen at run time.

use floodfreq_distributions::*;
use floodfreq_estimators::*;

use crate::{assert_close, example, level, years};

fn fit(family: &str, method: &str) -> Result<AnyFit> {
    AnyEstimator::new(family.parse()?, method.parse()?)?.fit(&example("big_sandy"))
}

#[test]
fn names_are_read_back_and_an_unknown_one_lists_the_others() {
    for &family in FamilyName::ALL {
        assert_eq!(family.to_string().to_uppercase().parse(), Ok(family));
    }
    for &method in MethodName::ALL {
        assert_eq!(method.to_string().parse(), Ok(method));
    }
    assert_eq!("pearson3".parse(), Ok(FamilyName::Pearson3));
    assert!("weibull".parse::<FamilyName>().unwrap_err().to_string().contains("gev, gumbel"));
}

#[test]
fn each_name_fits_its_own_family() {
    fn check<D: Continuous>(name: &str) {
        let typed = MethodOfLMoments::<D>::new().fit(&example("big_sandy")).unwrap();
        let any = fit(name, "lmom").unwrap();
        assert_eq!(any.as_fit::<D>().unwrap().distribution(), typed.distribution());
        assert_eq!(any.parameters(), typed.distribution().parameters());
        assert_eq!(any.family().to_string(), name);
    }
    check::<Gev>("gev");
    check::<Gumbel>("gumbel");
    check::<Gpd>("gpd");
    check::<Exponential>("exponential");
    check::<GeneralisedLogistic>("glo");
    check::<GeneralisedNormal>("gno");
    check::<Pearson3>("pe3");
    check::<LogPearson3>("lp3");
    check::<Kappa>("kappa");
    check::<Wakeby>("wakeby");
    assert!(fit("gev", "lmom").unwrap().as_fit::<Gpd>().is_none());
}

#[test]
fn big_sandy_by_likelihood_has_its_reference_interval() {
    let fit = fit("gev", "mle").unwrap();
    let interval = fit.interval(years(100.0), level(0.95)).unwrap();
    assert_close(fit.return_level(years(100.0)), 20_062.0, 1.0);
    assert_close(interval.lower(), 13_688.0, 1.0);
    assert_close(interval.upper(), 47_171.0, 1.0);
    assert_eq!(fit.aic(), Some(6.0 - 2.0 * fit.log_likelihood()));
}

#[test]
fn a_method_that_cannot_fit_the_family_is_refused() {
    for (family, method) in [
        ("kappa", "mle"),
        ("gpd", "mle"),
        ("gumbel", "mple"),
        ("kappa", "mom"),
        ("lp3", "pwb"),
        ("gpd", "obre"),
        ("gev", "bayes"),
    ] {
        assert_eq!(fit(family, method).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

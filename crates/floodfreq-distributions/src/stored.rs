//! The stored forms of distributions. A release must read what any earlier one wrote.

use floodfreq_core::stored_as;

use crate::*;

/// The parameters, under the names of their getters and in the constructor's order.
macro_rules! by_parameters {
    (@one $law:ident { $($name:ident: $kind:ty),+ }) => {
        stored_as!($law, |own| { $($name: $kind = own.$name()),+ } => Self::new($($name),+));
    };
    ($([$($law:ident),+] $fields:tt)+) => {$($(by_parameters!(@one $law $fields);)+)+};
}

by_parameters! {
    [Gev, Gpd, GeneralisedLogistic, GeneralisedNormal, Pearson3, LogPearson3] { location: f64, scale: f64, shape: f64 }
    [Gumbel, Exponential] { location: f64, scale: f64 }
    [Kappa] { location: f64, scale: f64, shape: f64, h: f64 }
    [Wakeby] { location: f64, alpha: f64, beta: f64, gamma: f64, delta: f64 }
    [Binomial] { trials: u64, p: f64 }
    [NegativeBinomial] { size: f64, p: f64 }
    [Poisson] { mean: f64 }
}

stored_as!(LMoments, |own| {
    l1: f64 = own.l1(),
    l2: f64 = own.l2(),
    ratios: Vec<f64> = [own.t3(), own.t4(), own.t5()].into_iter().flatten().collect(),
} => Self::new(l1, l2, &ratios));

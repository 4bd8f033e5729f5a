//! Every default that is a plain value. The command's help shows them, and a report's settings.

use floodfreq_core::PeriodKind;
use floodfreq_estimators::{FamilyName, MethodName, TailKind};
use floodfreq_regional::RegionalMethod;

use super::{Clustering, CompareMethod, Occurrence, RegionsBy, TailMethod};

pub const SEED: u64 = 0;
pub const LEVEL: f64 = 0.9;
pub const PERIOD_KIND: PeriodKind = PeriodKind::Annual;
pub const RETURN_PERIODS: &[f64] = &[2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0];

pub const BULLETIN_PERIODS: &[f64] = &[2.0, 5.0, 10.0, 25.0, 50.0, 100.0, 200.0, 500.0];

pub const YEAR_START: u8 = 1;
pub const LEAST_COVERAGE: f64 = 0.9;
pub const SEPARATION: f64 = 7.0;

pub const REPLICATES: usize = 1999;
pub const EFFECTIVE_DRAWS: usize = 20_000;
pub const AVERAGED: &[FamilyName] = &[
    FamilyName::Gev,
    FamilyName::GeneralisedLogistic,
    FamilyName::GeneralisedNormal,
    FamilyName::LogPearson3,
];
pub const PIVOT: f64 = 10.0;
pub const OCCURRENCE: Occurrence = Occurrence::Poisson;

pub const SCANNED_RATE: f64 = 5.0;
pub const SCAN_REPLICATES: usize = 100;

pub const TAIL: TailKind = TailKind::Pareto;
pub const TAIL_METHOD: TailMethod = TailMethod::Hill;
pub const TAIL_REPLICATES: usize = 999;

pub const LAG: usize = 1;
pub const MARKOV_REPLICATES: usize = 199;

pub const WINDOW: f64 = 15.0;
pub const HYDROGRAPH_PERIODS: &[f64] = &[10.0, 100.0];

pub const REGION_METHOD: RegionalMethod = RegionalMethod::IndexFlood;
pub const REGIONS_BY: RegionsBy = RegionsBy::Descriptors;
pub const CLUSTERING: Clustering = Clustering::Ward;
pub const CORRELATION: f64 = 0.0;
pub const SIMULATIONS: usize = 500;
pub const REGION_EFFECTIVE_DRAWS: usize = 4000;
pub const STATION_YEARS: usize = 500;

pub const COMPARE_METHODS: &[CompareMethod] =
    &[CompareMethod::LMoments, CompareMethod::MaximumLikelihood];
pub const CALIBRATION_YEARS: usize = 10;
pub const COMPARE_PERIODS: &[f64] = &[10.0, 50.0, 100.0];

pub const STUDY_REPLICATES: usize = 1000;
pub const SIZES: &[usize] = &[20, 50, 100];
pub const SHAPES: &[f64] = &[-0.2, 0.0, 0.2];
pub const STUDY_METHODS: &[MethodName] = &[
    MethodName::Moments,
    MethodName::UnbiasedPwm,
    MethodName::BiasedPwm,
    MethodName::MaximumLikelihood,
    MethodName::Penalised,
];
pub const BOOTSTRAP_REPLICATES: usize = 399;
pub const STUDY_PERIODS: &[f64] = &[10.0, 100.0];
pub const CONTAMINATION: f64 = 0.0;

pub const CONFIGURATION: usize = 1;
pub const TARGET_SIZE: usize = 10;
pub const REGIONAL_STUDY_METHODS: &[RegionalMethod] =
    &[RegionalMethod::IndexFlood, RegionalMethod::Bay, RegionalMethod::Rev, RegionalMethod::Pooled];
pub const ITERATIONS: usize = 15_000;

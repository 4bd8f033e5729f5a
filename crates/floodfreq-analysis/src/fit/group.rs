//! A site's pooling group, and the tests of any group of sites.

use floodfreq_core::{Result, Warning};
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use floodfreq_numerics::private::order::Order;
use floodfreq_regional::{IndexFlood, Neighbourhood, Region, RegionTests, Site};

use crate::checks::heterogeneity;
use crate::plan::region::{RegionPlan, RegionalEstimator};
use crate::report::{Growth, Likeness, Notes, PooledSite, PoolingGroup};

/// The families whose Z is reported (Hosking and Wallis, 1997, §5.2).
const CANDIDATES: [FamilyName; 5] = [
    FamilyName::GeneralisedLogistic,
    FamilyName::Gev,
    FamilyName::GeneralisedNormal,
    FamilyName::Pearson3,
    FamilyName::Gpd,
];

/// H and Z, and the warning that they give to a method that takes the sites to be alike.
pub(super) fn likeness(
    sites: &Region,
    plan: &RegionPlan,
    notes: &mut Notes,
) -> Result<(Likeness, Option<Warning>)> {
    struct Z<'a>(&'a RegionTests);

    impl ForFamily for Z<'_> {
        type Output = Result<f64>;

        fn call<D: Continuous>(self) -> Result<f64> {
            self.0.z::<D>()
        }
    }

    let average = sites.average()?;
    let tests = sites.test(&plan.simulations)?;
    notes.warn(tests.warnings());
    let heterogeneity = notes.optional("heterogeneity", tests.heterogeneity());
    let z = |family: FamilyName| (family.to_string(), notes.optional("Z", family.apply(Z(&tests))));
    let z = CANDIDATES.into_iter().map(z).collect();
    let anderson_darling =
        plan.with_anderson_darling.then(|| sites.anderson_darling(&plan.simulations));
    let anderson_darling =
        anderson_darling.and_then(|test| notes.optional("Anderson-Darling test", test));
    let likeness =
        Likeness { average, heterogeneity, verdict: tests.verdict().ok(), z, anderson_darling };
    Ok((likeness, heterogeneity::check(&tests)))
}

/// The group and any floods of the target's own, in the order of the region.
pub(super) fn with_target(region: &Region, near: &Neighbourhood, target: &str) -> Result<Region> {
    let group = near.group();
    if group.sites().len() + usize::from(region.site(target).is_ok()) == region.sites().len() {
        return Ok(region.clone());
    }
    let is_in = |site: &&Site| site.name() == target || group.site(site.name()).is_ok();
    Region::new(region.sites().iter().filter(is_in).cloned())
}

pub(super) fn describe(
    group: &Region,
    near: &Neighbourhood,
    plan: &RegionPlan,
    notes: &mut Notes,
) -> Result<PoolingGroup> {
    // What a test lacks shows in the table, and does not touch the estimate.
    let (likeness, unlike) = likeness(group, plan, &mut notes.aside())?;
    if matches!(plan.estimator, RegionalEstimator::IndexFlood { .. }) {
        notes.flag(unlike.map(|warning| match warning {
            Warning::HeterogeneousRegion { h1 } => Warning::HeterogeneousGroup { h1 },
            other => other,
        }));
    }
    let discordancy = group.discordancy().unwrap_or_default();
    let row = |(i, site): (usize, &Site)| PooledSite {
        site: site.name().to_owned(),
        distance: near.distance(site),
        n: site.count(),
        mean: site.l_moments().l1(),
        t: site.l_moments().l_cv(),
        t3: site.l_moments().t3(),
        t4: site.l_moments().t4(),
        discordancy: discordancy.get(i).copied(),
    };
    let mut sites: Vec<PooledSite> = group.sites().iter().enumerate().map(row).collect();
    let distance = |site: &PooledSite| site.distance.unwrap_or(f64::INFINITY);
    sites.order_by(|a, b| distance(a).total_cmp(&distance(b)));
    let growth_curve = plan.family.apply(GrowthOf { group, plan });
    Ok(PoolingGroup {
        likeness,
        sites,
        growth_curve: notes.optional("growth curve", growth_curve).unwrap_or_default(),
        kept: notes.keep(|| group.clone()),
    })
}

struct GrowthOf<'a> {
    group: &'a Region,
    plan: &'a RegionPlan,
}

impl ForFamily for GrowthOf<'_> {
    type Output = Result<Vec<Growth>>;

    fn call<D: Continuous>(self) -> Self::Output {
        let Self { group, plan } = self;
        let curve = IndexFlood::<D>::new().with_index(plan.estimator.statistic()).fit(group)?;
        let floods: usize = group.sites().iter().map(Site::count).sum();
        let share_of_rate = |site: &Site| Some(site.rate()? * site.count() as f64 / floods as f64);
        let rate: Option<f64> = group.sites().iter().map(share_of_rate).sum();
        let rows = plan.levels.periods.iter().map(|period| {
            let of_one_flood = rate.map_or(period.exceedance(), |rate| period.rate() / rate);
            let growth = (of_one_flood < 1.0).then(|| curve.quantile(1.0 - of_one_flood));
            Growth { return_period: period.years(), growth }
        });
        Ok(rows.collect())
    }
}

//! A regional prior, historical floods and an uncertain rating in one posterior. Run it from the top
//! of the repository.

use floodfreq::io::{Reader, Table};
use floodfreq::numerics::random::stream;
use floodfreq::prelude::*;

fn main() -> floodfreq::Result<()> {
    let areas = Table::read("docs/data/synthetic_region_sites.csv")?.complete_numbers("area")?;
    let records =
        Reader::new().with_site_column("station").read_sites("docs/data/synthetic_region.csv")?;
    let mut sites = Vec::new();
    for ((name, record), area) in records.into_iter().zip(areas) {
        sites.push(Site::from_maxima(name, record?.values())?.with_descriptors(&[area.ln()]));
    }
    let region = Region::new(sites)?;
    let target = &region.sites()[0];
    let maxima = target.values().unwrap_or_default();

    // The prior: the other sites alone.
    let prior = Neighbourhood::of_site(&region, target.name())?.pooled()?;
    // The evidence: the gauged record, and suppose two floods above about 50 in the century before.
    let history = PerceptionPeriod::from_count(50.0, 100.0, 2)?.with_uncertain_threshold(5.0)?;
    let evidence = target.evidence()?.with_period(history)?;
    // The rating: suppose that every flow is off by one factor, of about 10%.
    let factors = LogPearson3::new(0.0, 0.04, 0.0)?.draw(&mut stream(1, 0), 200);
    let realisations =
        ndarray::Array2::from_shape_fn([200, maxima.len()], |(i, j)| factors[i] * maxima[j]);

    let posterior = prior.bayes().fit_realisations(&evidence, realisations.view())?;
    let century = ReturnPeriod::annual(100.0)?;
    let interval = posterior.interval(century, Confidence::new(0.9)?)?;
    println!(
        "Q100 = {:.1} ({:.1} to {:.1})",
        posterior.return_level(century),
        interval.lower(),
        interval.upper()
    );
    Ok(())
}

//! What three historical floods do to the 100-year flood of the Big Sandy River. Run it from the top
//! of the repository.

use floodfreq::prelude::*;

fn main() -> floodfreq::Result<()> {
    let gauged = Evidence::from_maxima(floodfreq::io::read("docs/data/big_sandy.csv")?.values())?;
    let floods = floodfreq::io::read("docs/data/big_sandy_historical.csv")?;
    // Every flood above 18,000 ft³/s from 1890 to 1929.
    let history = PerceptionPeriod::from_floods(
        18_000.0,
        40.0,
        floods.values().iter().map(|&x| Flood::Exact(x)),
    )?;

    let century = ReturnPeriod::annual(100.0)?;
    for (name, evidence) in
        [("gauged", gauged.clone()), ("with history", gauged.with_period(history)?)]
    {
        let posterior = Bayes::new(Family::Gev).fit_evidence(&evidence)?;
        let interval = posterior.interval(century, Confidence::new(0.9)?)?;
        println!(
            "{name}: {:.0} ({:.0} to {:.0})",
            posterior.return_level(century),
            interval.lower(),
            interval.upper()
        );
    }
    Ok(())
}

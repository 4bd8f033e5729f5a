//! The 100-year flood of the Big Sandy River. Run it from the top of the repository.

use floodfreq::prelude::*;

fn main() -> floodfreq::Result<()> {
    let site = floodfreq::io::read("docs/data/big_sandy.csv")?;
    let fit = MethodOfLMoments::<Gev>::new().fit(site.values())?;
    let century = ReturnPeriod::annual(100.0)?;
    let interval = fit.interval(century, Confidence::new(0.9)?)?;
    println!("{:?}", fit.distribution());
    println!("Q100 = {:.0} ft³/s", fit.return_level(century));
    println!("90% interval: {:.0} to {:.0}", interval.lower(), interval.upper());
    Ok(())
}

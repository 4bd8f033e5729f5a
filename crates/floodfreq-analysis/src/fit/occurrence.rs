//! How the number of peaks varies from year to year.

use floodfreq_core::{Confidence, Result, Warning, ensure, error};
use floodfreq_renewal::DispersionTest;
use floodfreq_series::WaterYear;

use crate::Occurrence;
use crate::report::{Floods, Notes, OccurrenceDetails};

/// `auto` keeps a Poisson process whose index lies in the band of this probability.
const BAND: f64 = 0.95;
/// One that is kept against a p-value below this gets a warning.
const CLEAR: f64 = 0.01;

/// The test and the process, unless a Poisson one is asked for and the peaks cannot be counted.
pub(crate) fn choose(
    floods: &Floods,
    asked: Occurrence,
    year: WaterYear,
    notes: &mut Notes,
) -> Result<Option<OccurrenceDetails>> {
    let tested = annual_counts(floods, year)
        .and_then(|counts| Ok((DispersionTest::new(&counts)?, counts.len())));
    let (test, years) = match tested {
        Err(_) if asked == Occurrence::Poisson => return Ok(None),
        tested => {
            tested.map_err(|error| error.with_context(format_args!("--occurrence {asked}")))?
        }
    };
    let index = test.index();
    let p_value = test.p_value();
    let band = test.band(Confidence::new(BAND)?);
    let suited = if index < 1.0 { Occurrence::Binomial } else { Occurrence::NegativeBinomial };
    let process = match asked {
        Occurrence::Auto if band.contains(index) => Occurrence::Poisson,
        Occurrence::Auto => suited,
        asked => asked,
    };
    ensure!(
        process == Occurrence::Poisson || process == suited,
        NoSolution,
        "the annual counts have a dispersion index of {index:.2}, which no {process} process has; give --occurrence auto"
    );
    if process == Occurrence::Poisson && index > 1.0 && p_value < CLEAR {
        notes.flag([Warning::CountsNotPoisson { index, p_value }]);
    }
    let lower = band.lower();
    let upper = band.upper();
    Ok(Some(OccurrenceDetails { process, dispersion_index: index, lower, upper, p_value, years }))
}

/// In a list, the stated years that have no peak had none.
fn annual_counts(floods: &Floods, year: WaterYear) -> Result<Vec<u64>> {
    let peaks = floods.require_peaks()?;
    if let Some(counts) = peaks.annual_counts(year) {
        return Ok(counts);
    }
    let dates =
        floods.dates().ok_or_else(|| error!(InvalidData, "it needs the dates of the peaks"))?;
    let of_each_year = dates.chunk_by(|&a, &b| year.of(a) == year.of(b));
    let mut counts: Vec<u64> = of_each_year.map(|own| own.len() as u64).collect();
    ensure!(peaks.years() < 1e6, InvalidData, "the years of observation are too many to count");
    counts.resize(counts.len().max(peaks.years().round() as usize), 0);
    Ok(counts)
}

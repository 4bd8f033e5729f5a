//! A site's rain, and its annual maxima over a duration.

use floodfreq_core::{Error, Result, Warning, ensure, error};
use floodfreq_io::{Reader, SiteData, Table};
use floodfreq_series::Record;

use super::{in_order, maxima_of};
use crate::Input;
use crate::checks::{self, independence, season};
use crate::input::Sites;
use crate::plan::gradex::RainFile;
use crate::report::{Floods, Notes, Warnings};

/// The rain that goes with one site.
pub(super) struct Gauge<'a> {
    file: &'a RainFile,
    rain: Rain,
}

enum Rain {
    Record(Record),
    Maxima(Box<Floods>),
}

impl<'a> Gauge<'a> {
    /// The file's only gauge, or else the one that has the site's name.
    pub(super) fn read(file: &'a RainFile, notes: &mut Notes) -> Result<Self> {
        let (gauges, warnings) = file.gauges.get(|| gauges(file))?;
        let gauge = gauges.iter().find(|(name, _)| gauges.len() == 1 || *name == notes.site);
        let rain = about(file, notes, |own| {
            own.warn(warnings);
            let unknown =
                || error!(InvalidData, "it holds {} gauges, and none is this site's", gauges.len());
            Rain::new(gauge.ok_or_else(unknown)?.1.clone()?, file, own)
        })?;
        Ok(Self { file, rain })
    }

    /// The nearest duration, in hours, over which it can be summed.
    pub(super) fn in_whole_steps(&self, hours: f64) -> Result<f64> {
        let Rain::Record(record) = &self.rain else {
            return Err(error!(
                InvalidData,
                "give --rain-hours, the duration of the rain's annual maxima"
            ));
        };
        let step = record.step_days().map_or(hours, |days| 24.0 * days);
        Ok((hours / step).round().max(1.0) * step)
    }

    /// The largest total over `hours` of each year.
    pub(super) fn maxima(&self, hours: f64, notes: &mut Notes) -> Result<Vec<f64>> {
        about(self.file, notes, |own| {
            let maxima = match &self.rain {
                Rain::Maxima(maxima) => *maxima.clone(),
                Rain::Record(record) => {
                    let totals = record.totals(hours / 24.0)?;
                    let totals = self
                        .file
                        .season
                        .into_iter()
                        .try_fold(totals, |all, season| all.only_in(season))?;
                    let maxima = maxima_of(&totals, &self.file.maxima, own)?;
                    own.warnings
                        .0
                        .retain(|warning| !matches!(warning, Warning::StraddlingFloods { .. }));
                    maxima
                }
            };
            own.flag(checks::of_values(&maxima));
            Ok(maxima.values)
        })
    }
}

impl Rain {
    fn new(rain: SiteData, file: &RainFile, notes: &mut Notes) -> Result<Self> {
        if let Some(unit) = rain.unit() {
            ensure!(unit.starts_with("mm"), InvalidData, "the rain must be in mm, not {unit}");
        }
        ensure!(
            rain.threshold_and_years().is_none(),
            InvalidData,
            "the file holds peaks over a threshold, not annual maxima"
        );
        ensure!(
            rain.values().iter().all(|&depth| depth >= 0.0),
            InvalidData,
            "some rain is negative"
        );
        notes.warn(rain.warnings_as_maxima());
        if !rain.is_continuous() {
            ensure!(
                file.season.is_none(),
                InvalidData,
                "a season needs a daily or hourly record of the rain; or give that season's --gradex"
            );
            independence::admit(&rain, true, notes)?;
            return Ok(Self::Maxima(Box::new(in_order(&rain))));
        }
        let record = rain.into_record()?;
        notes.warn(record.warnings());
        Ok(Self::Record(if file.season.is_some() {
            record
        } else {
            season::recognise(record, notes)
        }))
    }
}

/// Names the rain in the error and the warnings of a step.
fn about<T>(
    file: &RainFile,
    notes: &mut Notes,
    step: impl FnOnce(&mut Notes) -> Result<T>,
) -> Result<T> {
    let place = place(file);
    let mut own = Notes::default();
    let result = step(&mut own);
    notes.warn(own.take_warnings().at(&place));
    result.map_err(|error| error.with_context(place))
}

fn place(file: &RainFile) -> String {
    file.input.file_name().map_or("the rain".to_owned(), |name| format!("the rain of {name}"))
}

fn gauges(file: &RainFile) -> Result<(Sites, Warnings)> {
    let mut notes = Notes::default();
    let column = match &file.column {
        Some(column) => Some(column.clone()),
        None => {
            rain_column(&file.input, &mut notes).map_err(|error| error.with_context(place(file)))?
        }
    };
    let in_its_terms = |error: Error| {
        let text = error.to_string();
        let text = text.replace(", or give --site-in-each-column if each is a station", "");
        Error::new(error.kind(), text.replace("--column", "--rain-column"))
    };
    let sites =
        file.input.clone().read(|reader| column.into_iter().fold(reader, Reader::with_column));
    Ok((sites.map_err(in_its_terms)?, notes.take_warnings()))
}

/// The one that is named as rain. Without it the reader would look for a discharge.
fn rain_column(input: &Input, notes: &mut Notes) -> Result<Option<String>> {
    let is_chosen =
        input.reader().settings().iter().any(|(name, value)| *name == "column" && value.is_some());
    let table = input.path().filter(|_| !is_chosen).and_then(|path| Table::read(path).ok());
    let Some(table) = table else { return Ok(None) };
    match table.rain_columns()[..] {
        [] => {
            let discharge = table.named_discharge_column().map(str::to_owned);
            notes.warn(discharge.map(|column| Warning::NotRain { column }));
            Ok(None)
        }
        [only] => Ok(Some(only.to_owned())),
        ref several => Err(error!(
            Format,
            "the columns {several:?} are all named as rain; choose one with --rain-column"
        )),
    }
}

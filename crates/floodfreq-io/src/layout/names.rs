//! What the names of columns mean.

use crate::text::{Row, decoded};

pub(crate) const DATES: [&str; 9] =
    ["datetime", "timestamp", "date", "yyyymmdd", "time", "datum", "fecha", "dateheure", "jour"];
pub(crate) const YEARS: [&str; 14] = [
    "wateryear",
    "hydroyear",
    "year",
    "wy",
    "yr",
    "yyyy",
    "annee",
    "année",
    "jahr",
    "año",
    "ano",
    "anno",
    "jaar",
    "an",
];
pub(crate) const MONTHS: [&str; 9] =
    ["month", "mm", "mo", "mois", "monat", "mes", "mês", "mese", "maand"];
pub(crate) const DAYS: [&str; 10] =
    ["day", "dd", "jour", "tag", "dia", "día", "giorno", "dag", "doy", "dayofyear"];
pub(crate) const CLOCKS: [&str; 5] = ["time", "hour", "hhmm", "hh", "heure"];
pub(crate) const MINUTES: [&str; 1] = ["minute"];
pub(crate) const SITES: [&str; 27] = [
    "station",
    "site",
    "gauge",
    "gage",
    "stationid",
    "siteid",
    "siteno",
    "stationno",
    "stationnumber",
    "stationcode",
    "sitecode",
    "gaugeid",
    "stationsid",
    "gageid",
    "gaugeno",
    "staid",
    "codestation",
    "estacaocodigo",
    "estacion",
    "messstelle",
    "monitoringlocationid",
    "locationid",
    "stationname",
    "sitename",
    "river",
    "catchment",
    "id",
];
pub(crate) const QUANTITIES: [&str; 12] = [
    "parameter",
    "parametercode",
    "param",
    "variable",
    "quantity",
    "statistic",
    "statisticid",
    "sumstat",
    "stat",
    "unit",
    "units",
    "unitofmeasure",
];
const FLOWS: [&str; 25] = [
    "vazao",
    "vazão",
    "portata",
    "debiet",
    "afvoer",
    "cusecs",
    "discharge",
    "flow",
    "streamflow",
    "q",
    "peak",
    "amax",
    "qmax",
    "qobs",
    "debit",
    "débit",
    "abfluss",
    "durchfluss",
    "caudal",
    "cfs",
    "cumecs",
    "value",
    "valeur",
    "max",
    "maximum",
];
const STAGES: [&str; 11] = [
    "stage",
    "level",
    "height",
    "ht",
    "depth",
    "wl",
    "wasserstand",
    "hauteur",
    "nivel",
    "cota",
    "waterlevel",
];
const FLAGS: [&str; 14] = [
    "cd",
    "code",
    "flag",
    "flags",
    "quality",
    "qual",
    "qualifier",
    "qa",
    "qc",
    "qn",
    "status",
    "sym",
    "symbol",
    "grade",
];
/// With those two, the words that make a column something else than a discharge, whatever else its name has.
const OTHERS: [&str; 11] = [
    "rain",
    "rainfall",
    "precip",
    "precipitation",
    "temp",
    "temperature",
    "area",
    "lat",
    "latitude",
    "lon",
    "longitude",
];
const STATISTICS: [&str; 7] = ["rank", "lower", "upper", "min", "mean", "count", "n"];

/// A name's words in lower case, without any unit in brackets.
fn words(name: &str) -> Vec<String> {
    let bare = name.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    bare.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The column with the earliest of these names.
pub(crate) fn position(header: &[String], names: &[&str]) -> Option<usize> {
    let ranks = header.iter().enumerate().filter_map(|(column, own)| {
        let own = words(own).concat();
        Some((names.iter().position(|&name| name == own)?, column))
    });
    ranks.min().map(|(_, column)| column)
}

pub(crate) fn has_word(name: &str, any: &[&str]) -> bool {
    !name.is_empty() && words(name).iter().any(|word| any.contains(&word.as_str()))
}

pub(crate) fn is_time(name: &str) -> bool {
    let whole = words(name).concat();
    DATES.contains(&whole.as_str())
        || YEARS.contains(&whole.as_str())
        || has_word(name, &["date", "dt", "year"])
}

pub(crate) fn is_rain(name: &str) -> bool {
    const RAINS: [&str; 10] = [
        "rain",
        "rainfall",
        "precip",
        "precipitation",
        "prcp",
        "ppt",
        "pluie",
        "niederschlag",
        "lluvia",
        "rr",
    ];
    has_word(name, &RAINS) && !is_flag(name)
}

/// Whether a name says that its column is a discharge, and not just a value or a maximum.
pub(crate) fn is_discharge(name: &str) -> bool {
    let is_vague =
        |word: &&str| ["peak", "amax", "value", "valeur", "max", "maximum"].contains(word);
    has_word(name, &FLOWS.into_iter().filter(|word| !is_vague(word)).collect::<Vec<_>>())
        && !is_rain(name)
}

pub(crate) fn is_flow(name: &str) -> bool {
    has_word(name, &FLOWS) && !is_no_flow(name)
}

fn is_no_flow(name: &str) -> bool {
    has_word(name, &OTHERS) || has_word(name, &STAGES) || is_flag(name)
}

pub(crate) fn is_stage(name: &str) -> bool {
    has_word(name, &STAGES) || ["w", "h"].contains(&words(name).concat().as_str())
}

pub(crate) fn is_flag(name: &str) -> bool {
    has_word(name, &FLAGS)
}

pub(crate) fn is_maximum(name: &str) -> bool {
    has_word(name, &["max", "maxima", "maximum", "peak", "qmax", "qixm"])
}

/// Whether a column of numbers is known not to be one of several sites.
pub(crate) fn is_other(name: &str) -> bool {
    is_no_flow(name)
        || has_word(name, &STATISTICS)
        || crate::cells::month(name.as_bytes()).is_some()
}

/// Whether a row is labelled as a total or the like.
pub(crate) fn is_summary(row: &Row) -> bool {
    const LABELS: [&str; 9] =
        ["total", "sum", "mean", "average", "median", "count", "max", "min", "somme"];
    row.cells()
        .find(|cell| !cell.is_empty())
        .is_some_and(|label| LABELS.contains(&words(&decoded(label)).concat().as_str()))
}

/// Whether it is labelled as a sum, which unlike a maximum or a mean is never a quantity.
pub(crate) fn is_total(row: &Row) -> bool {
    ["total", "sum", "somme"].iter().any(|label| row.cell(0).eq_ignore_ascii_case(label.as_bytes()))
}

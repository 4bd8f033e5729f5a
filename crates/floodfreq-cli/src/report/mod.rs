//! A command's result. It is built as JSON, and the other formats are made from that.

mod flat;
mod text;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use floodfreq::distributions::Continuous;
use floodfreq::plot::Figure;
use floodfreq::{Error, ErrorKind, Warning};
use serde_json::Value;

use crate::failure::Failure;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    /// Aligned text, rounded for reading
    #[default]
    Table,
    /// Everything, at full precision; a number that is not finite is null
    Json,
    /// One row for each site and return period, at full precision
    Csv,
}

pub struct Report {
    json: Value,
    /// The keys of the nested lists whose items are the rows of a CSV file.
    rows: &'static [&'static str],
    pub figures: Vec<Figure>,
}

impl Report {
    pub fn new(json: Value, rows: &'static [&'static str]) -> Self {
        Self { json, rows, figures: Vec::new() }
    }

    pub fn with_figures(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        self.figures.extend(figures);
        self
    }

    pub fn print(&self, format: Format) -> Result<ExitCode, Failure> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        let written = match format {
            Format::Table => text::write(&mut out, &self.json),
            Format::Json => writeln!(out, "{:#}", self.json),
            Format::Csv => flat::write(&mut out, &self.json, self.rows),
        };
        match written.and_then(|()| out.flush()) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::new(ErrorKind::Io, format!("cannot write the results: {cause}")).into())
            }
            _ => Ok(ExitCode::from(u8::from(announce(&self.json)))),
        }
    }
}

/// Writes every warning and error to standard error, and tells whether there was an error.
fn announce(value: &Value) -> bool {
    let name =
        value["site"].as_str().or(value["method"].as_str().filter(|_| value["sites"].is_null()));
    let prefix = name.map(|name| format!("{}: ", name.escape_debug())).unwrap_or_default();
    for warning in value["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str) {
        to_stderr(format_args!("warning: {prefix}{warning}"));
    }
    let failed = value["error"]
        .as_str()
        .inspect(|error| to_stderr(format_args!("error: {prefix}{error}")))
        .is_some();
    let lists =
        value.as_object().into_iter().flat_map(|map| map.values()).filter_map(Value::as_array);
    lists.flatten().map(announce).fold(failed, |any, failed| any | failed)
}

pub fn to_stderr(line: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{line}");
}

/// One object with the keys of several, in their order.
pub fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let entries = objects
        .into_iter()
        .filter_map(|object| if let Value::Object(map) = object { Some(map) } else { None });
    Value::Object(entries.flatten().collect())
}

/// The text of each warning, once.
pub fn warning_list(warnings: &[Warning]) -> Vec<String> {
    let mut distinct = Vec::new();
    Warning::add_to(&mut distinct, warnings);
    distinct.iter().map(Warning::to_string).collect()
}

pub fn parameters(law: &impl Continuous) -> Value {
    law.parameters().into_iter().collect()
}

//! The words of one line.

use floodfreq_core::{Result, error};

use crate::text::quoted;

/// What is left of a line.
pub(super) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub(super) fn new(line: &'a str) -> Self {
        Self(line)
    }

    fn next(&mut self) -> &'a str {
        let line = self.0.trim_start();
        let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        self.0 = rest;
        word
    }

    /// In capitals. It is empty at the end of the line.
    pub(super) fn keyword(&mut self) -> String {
        self.next().to_ascii_uppercase()
    }

    pub(super) fn word(&mut self, what: &str) -> Result<&'a str> {
        Some(self.next())
            .filter(|word| !word.is_empty())
            .ok_or_else(|| error!(Format, "{what} is missing"))
    }

    /// Fortran may write an exponent with a D.
    pub(super) fn number(&mut self, what: &str) -> Result<f64> {
        let word = self.word(what)?;
        let number =
            word.replace(['d', 'D'], "e").parse().ok().filter(|number: &f64| !number.is_nan());
        number.ok_or_else(|| error!(Format, "{what} is {}, which is not a number", quoted(word)))
    }

    /// PeakFQ writes 1E+20 for infinity.
    pub(super) fn flow(&mut self, what: &str) -> Result<f64> {
        const INFINITE: f64 = 1e19;
        match self.number(what)? {
            INFINITE.. => Ok(f64::INFINITY),
            flow @ 0.0.. => Ok(flow),
            flow => Err(error!(Format, "{what} cannot be {flow}")),
        }
    }

    pub(super) fn year(&mut self) -> Result<i32> {
        const FURTHEST: f64 = 100_000.0;
        match self.number("a year")? {
            year if year.fract() == 0.0 && year.abs() <= FURTHEST => Ok(year as i32),
            other => Err(error!(Format, "{other} is not a year")),
        }
    }

    /// A water year that has begun.
    pub(super) fn past_year(&mut self) -> Result<i32> {
        match self.year()? {
            year if year <= crate::cells::this_year() + 1 => Ok(year),
            year => Err(error!(Format, "the year {year} lies in the future")),
        }
    }

    pub(super) fn yes_or_no(&mut self) -> Result<bool> {
        match self.keyword().as_str() {
            "YES" | "Y" => Ok(true),
            "NO" | "N" => Ok(false),
            other => Err(error!(Format, "{} is neither YES nor NO", quoted(other))),
        }
    }

    pub(super) fn rest(self) -> &'a str {
        self.0.trim()
    }
}

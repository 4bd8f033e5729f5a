//! What is gathered beside the results.

use std::borrow::Borrow;
use std::ops::Deref;

use floodfreq_core::{Result, Warning};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::control::Keeping;

/// Warnings, each once and in the order in which they arose. They can be used as a slice.
///
/// They serialise as two lists of one length: `warnings`, which are sentences, and their
/// [`warning_kinds`](Warning::kind).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Warnings(pub(crate) Vec<Warning>);

impl Warnings {
    pub(crate) fn add(&mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) {
        Warning::add_to(&mut self.0, warnings);
    }

    /// Each as one about another site or file.
    pub(crate) fn at(self, place: &str) -> impl Iterator<Item = Warning> {
        let place = place.replace(char::is_control, " ");
        self.0
            .into_iter()
            .map(move |own| Warning::Elsewhere { place: place.clone(), warning: Box::new(own) })
    }
}

impl Deref for Warnings {
    type Target = [Warning];

    fn deref(&self) -> &[Warning] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Warnings {
    type Item = &'a Warning;
    type IntoIter = std::slice::Iter<'a, Warning>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Serialize for Warnings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut lists = serializer.serialize_struct("Warnings", 2)?;
        lists.serialize_field(
            "warnings",
            &self.iter().map(Warning::to_string).collect::<Vec<_>>(),
        )?;
        lists.serialize_field(
            "warning_kinds",
            &self.iter().map(Warning::kind).collect::<Vec<_>>(),
        )?;
        lists.end()
    }
}

/// What the steps of one site's analysis note on the way.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// Its name.
    pub(crate) site: String,
    pub(crate) warnings: Warnings,
    /// What the checks found, which comes after the warnings of the reader and the fit.
    pub(crate) findings: Warnings,
    pub(crate) unit: Option<String>,
    pub(crate) left_out_years: Vec<i32>,
    /// The days of each gap of the record in the years that count, if some years within it do not.
    pub(crate) gaps_that_count: Option<Vec<f64>>,
    /// What the report holds of this site's floods and curves.
    pub(crate) keeping: Keeping,
}

impl Notes {
    pub(crate) fn new(keeping: Keeping) -> Self {
        Self { keeping, ..Self::default() }
    }

    /// For a side result, whose warnings are not the site's.
    pub(crate) fn aside(&self) -> Self {
        Self::new(self.keeping)
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) {
        self.warnings.add(warnings);
    }

    pub(crate) fn flag(&mut self, findings: impl IntoIterator<Item = Warning>) {
        self.findings.add(findings);
    }

    /// A year that was left out on purpose is neither incomplete nor a gap.
    pub(crate) fn forget_years(&mut self, is_left_out: impl Fn(i32) -> bool) {
        let corrected = |warning| match (warning, &self.gaps_that_count) {
            (Warning::IncompleteYears { mut years }, _) => {
                years.retain(|&year| !is_left_out(year));
                (!years.is_empty()).then_some(Warning::IncompleteYears { years })
            }
            (Warning::Gaps { .. }, Some(gaps)) => (!gaps.is_empty())
                .then(|| Warning::Gaps { count: gaps.len(), days: gaps.iter().sum() }),
            (other, _) => Some(other),
        };
        let all = std::mem::take(&mut self.warnings).0;
        self.warnings.add(all.into_iter().filter_map(corrected));
    }

    pub(crate) fn reword(&mut self, change: impl Fn(Warning) -> Warning) {
        self.warnings.0 = std::mem::take(&mut self.warnings.0).into_iter().map(change).collect();
    }

    /// Takes out the warnings and the findings.
    pub(crate) fn take_warnings(&mut self) -> Warnings {
        let mut all = std::mem::take(&mut self.warnings);
        all.add(std::mem::take(&mut self.findings).0);
        all
    }

    /// A result that the report can do without, or else a warning that says why there is none.
    pub(crate) fn optional<T>(&mut self, part: &str, result: Result<T>) -> Option<T> {
        let unavailable =
            |error: &_| Warning::Unavailable { part: part.to_owned(), reason: format!("{error}") };
        result.inspect_err(|error| self.warn([unavailable(error)])).ok()
    }

    pub(crate) fn keep<T>(&self, value: impl FnOnce() -> T) -> Option<T> {
        (self.keeping == Keeping::All).then(value)
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }
}

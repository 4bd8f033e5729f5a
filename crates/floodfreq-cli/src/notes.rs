//! What an analysis gathers beside its results: warnings, and figures if they are wanted.

use std::borrow::Borrow;

use floodfreq::plot::Figure;
use floodfreq::prelude::*;
use floodfreq::{Result, Warning};

/// How much is drawn.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Detail {
    #[default]
    Nothing,
    Main,
    Diagnostics,
}

#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<Warning>,
    pub unit: Option<String>,
    /// The floods behind the curve, if there will be a figure of it.
    pub floods: Option<Evidence>,
    /// The number of those a year, if they are peaks.
    pub rate: Option<f64>,
    detail: Detail,
    figures: Vec<(Detail, Figure)>,
}

impl Notes {
    pub fn new(detail: Detail) -> Self {
        Self { detail, ..Self::default() }
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl Borrow<Warning>>) {
        self.warnings.extend(warnings.into_iter().map(|warning| warning.borrow().clone()));
    }

    /// A result that the report can do without, or else a warning that says why there is none.
    pub fn optional<T>(&mut self, noun: &str, result: Result<T>) -> Option<T> {
        result
            .inspect_err(|error| self.warnings.push(Warning::Other(format!("no {noun}: {error}"))))
            .ok()
    }

    pub fn keep_floods(&mut self, floods: impl FnOnce() -> Result<Evidence>) {
        self.floods = (self.detail > Detail::Nothing).then(floods).and_then(Result::ok);
    }

    /// Adds figures, if that much detail is wanted.
    pub fn draw<F: IntoIterator<Item = Figure>>(
        &mut self,
        detail: Detail,
        make: impl FnOnce(&Self) -> Result<F>,
    ) {
        if detail <= self.detail {
            let figures = self.optional("figure", make(self)).into_iter().flatten();
            self.figures.extend(figures.map(|figure| (detail, figure)));
        }
    }

    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// The main figures first.
    pub fn figures(&self, title: &str) -> Vec<Figure> {
        let of = |wanted| self.figures.iter().filter(move |(detail, _)| *detail == wanted);
        of(Detail::Main)
            .chain(of(Detail::Diagnostics))
            .map(|(_, figure)| figure.clone().with_title(title))
            .collect()
    }
}

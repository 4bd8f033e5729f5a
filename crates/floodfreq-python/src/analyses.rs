//! Each command, from its keywords to its report.

use std::path::PathBuf;

use floodfreq::Result;
use floodfreq::analysis::private::{ByName, Given};
use floodfreq::analysis::report::Style;
use floodfreq::analysis::{
    CompareOptions, ExtractOptions, FitOptions, HydrographOptions, InspectOptions, MarkovOptions,
    RegionOptions, RegionalStudyOptions, StudyOptions, TailOptions, merge_studies,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{raised, refusal};
use crate::inputs::{Keywords, give, input};
use crate::report::Report;

/// `flows` are a path or some sites, the files of `merge`, and nothing for a study.
#[pyfunction]
pub fn run(
    command: &str,
    flows: &Bound<'_, PyAny>,
    options: &Bound<'_, PyDict>,
) -> PyResult<Report> {
    let py = flows.py();
    let mut keywords = Keywords::new(options)?;
    let work = keywords.work().map_err(raised)?;
    let style = style(&mut keywords).map_err(raised)?;

    macro_rules! run {
        ($options:ty $(, $input:expr)?) => {{
            let options: $options = options_from(keywords.into_rest()).map_err(raised)?;
            let options = options.with_progress(work.progress());
            let report = work.run(py, move || options.run($($input)?))?;
            Report::new(report.with_style(style), work)
        }};
    }
    macro_rules! on_flows {
        ($options:ty) => {{
            let input = input(flows)?.with_reader(keywords.reader().map_err(raised)?);
            run!($options, input)
        }};
    }
    Ok(match command {
        "fit" => on_flows!(FitOptions),
        "extract" => on_flows!(ExtractOptions),
        "inspect" => on_flows!(InspectOptions),
        "tail" => on_flows!(TailOptions),
        "markov" => on_flows!(MarkovOptions),
        "hydrograph" => on_flows!(HydrographOptions),
        "region" => on_flows!(RegionOptions),
        "compare" => on_flows!(CompareOptions),
        "study" => run!(StudyOptions),
        "regional_study" => run!(RegionalStudyOptions),
        "merge_studies" => {
            let files: Vec<PathBuf> = flows.extract()?;
            Report::new(work.run(py, move || merge_studies(files))?.with_style(style), work)
        }
        _ => return Err(raised(refusal(format!("there is no analysis {command}")))),
    })
}

/// Those of the analysis itself.
#[pyfunction]
pub fn option_names(command: &str) -> Vec<&'static str> {
    match command {
        "fit" => FitOptions::names(),
        "extract" => ExtractOptions::names(),
        "inspect" => InspectOptions::names(),
        "tail" => TailOptions::names(),
        "markov" => MarkovOptions::names(),
        "hydrograph" => HydrographOptions::names(),
        "region" => RegionOptions::names(),
        "compare" => CompareOptions::names(),
        "study" => StudyOptions::names(),
        "regional_study" => RegionalStudyOptions::names(),
        _ => Vec::new(),
    }
}

pub fn options_from<O: ByName>(keywords: Vec<(String, Given)>) -> Result<O> {
    keywords.iter().try_fold(O::default(), |options, (name, value)| options.with_given(name, value))
}

fn style(keywords: &mut Keywords) -> Result<Style> {
    let mut style = Style::new();
    give!(style from keywords {
        "title" => with_title::<String>,
        "unit" => with_unit::<String>,
        "flow_axis" => with_flow_axis::<_>,
        "frequency_axis" => with_frequency_axis::<_>,
    });
    Ok(style)
}

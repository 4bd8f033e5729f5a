//! Flows and the values of options, from Python's plain forms of them.

use std::path::PathBuf;

use floodfreq::Result;
use floodfreq::analysis::Input;
use floodfreq::analysis::private::{Given, Taken};
use floodfreq::io::{Reader, SiteData};
use floodfreq::series::Time;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyString};

use crate::errors::{raised, refusal, said};
use crate::work::Work;

/// The options that were given and are not yet taken.
pub struct Keywords(Vec<(String, Given)>);

impl Keywords {
    pub fn new(options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let one = |(name, value): (Bound<'_, PyAny>, _)| Ok((name.extract()?, given(&value)?));
        options.iter().map(one).collect::<PyResult<_>>().map(Self)
    }

    pub fn take<T: Taken>(&mut self, name: &str) -> Result<Option<T>> {
        let place = self.0.iter().position(|(own, _)| own == name);
        place.map_or(Ok(None), |place| self.0.remove(place).1.of(name))
    }

    pub fn into_rest(self) -> Vec<(String, Given)> {
        self.0
    }

    pub fn reader(&mut self) -> Result<Reader> {
        let mut reader = Reader::new();
        give!(reader from self {
            "column" => with_column::<String>,
            "by" => with_site_column::<String>,
            "time_column" => with_time_column::<String>,
            "quantity" => with_quantity::<String>,
            "century_start" => with_century_start::<_>,
            "date_order" => with_date_order::<_>,
            "decimal_mark" => with_decimal_mark::<_>,
            "sheet" => with_sheet::<String>,
        });
        if self.take::<bool>("site_in_each_column")?.is_some() {
            reader = reader.with_site_in_each_column();
        }
        Ok(reader)
    }

    pub fn work(&mut self) -> Result<Work> {
        let mut work = Work::default();
        work.threads = self.take("threads")?;
        Ok(work)
    }
}

/// Hands each keyword that was given to its method.
macro_rules! give {
    ($built:ident from $keywords:ident { $($name:literal => $method:ident::<$kind:ty>,)+ }) => {
        $(if let Some(value) = $keywords.take::<$kind>($name)? {
            $built = $built.$method(value);
        })+
    };
}
pub(crate) use give;

fn given(value: &Bound<'_, PyAny>) -> PyResult<Given> {
    Ok(if value.is_instance_of::<PyBool>() {
        Given::Flag(value.extract()?)
    } else if value.is_instance_of::<PyString>() {
        Given::Text(value.extract()?)
    } else if let Ok(list) = value.cast::<PyList>() {
        Given::List(list.iter().map(|item| given(&item)).collect::<PyResult<_>>()?)
    } else {
        Given::Flows(input(value)?)
    })
}

/// One site's arrays.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Arrays<'py> {
    flows: PyReadonlyArray1<'py, f64>,
    years: Option<Vec<i32>>,
    /// Since 1970.
    seconds: Option<PyReadonlyArray1<'py, i64>>,
    unit: Option<String>,
}

impl Arrays<'_> {
    fn site(&self) -> Result<SiteData> {
        let epoch = epoch()?;
        let times = self.seconds.as_ref().map(|seconds| {
            seconds
                .as_array()
                .iter()
                .map(|&own| epoch.plus_seconds(own))
                .collect::<Result<Vec<_>>>()
        });
        let flows = self.flows.as_array().to_vec();
        let times = times.transpose()?;
        let site = match (&self.years, times) {
            (Some(years), _) => SiteData::from_years(years, &flows),
            (None, Some(times)) => SiteData::from_times(&times, &flows),
            (None, None) => SiteData::from_values(&flows),
        }?;
        // A unit that is not known is only a label.
        let with_unit = self.unit.as_ref().and_then(|unit| site.clone().with_unit(unit).ok());
        Ok(with_unit.unwrap_or(site))
    }
}

fn epoch() -> Result<Time> {
    Time::from_date(1970, 1, 1)
}

/// From a path, or from each site by its name: its arrays, or the `file` that has it and the options of `reading` that.
pub fn input<'py>(flows: &Bound<'py, PyAny>) -> PyResult<Input> {
    let Ok(sites) = flows.cast::<PyDict>() else {
        return Ok(Input::file(flows.extract::<PathBuf>()?));
    };
    let mut files = Files::default();
    let one = |(name, site): (Bound<'py, PyAny>, Bound<'py, PyAny>)| {
        if !site.contains("file")? {
            return Ok((name.extract()?, site.extract::<Arrays<'_>>()?.site()));
        }
        let wanted: String = site.get_item("name")?.extract()?;
        let path = site.get_item("file")?.extract()?;
        let reading = site.get_item("reading")?;
        let all = files.sites(path, reading.cast()?)?;
        let found = all.iter().find(|(own, _)| *own == wanted).map(|(_, site)| site.clone());
        Ok((
            name.extract()?,
            found.unwrap_or_else(|| Err(refusal(format!("the file has no site {wanted}")))),
        ))
    };
    Ok(sites.iter().map(one).collect::<PyResult<Vec<(String, _)>>>()?.into())
}

type Sites = Vec<(String, Result<SiteData>)>;

/// The files that have been read, so that many sites of one file cost one reading.
#[derive(Default)]
struct Files<'py>(Vec<File<'py>>);

struct File<'py> {
    path: PathBuf,
    reading: Bound<'py, PyDict>,
    sites: Sites,
}

impl<'py> Files<'py> {
    fn sites(&mut self, path: PathBuf, reading: &Bound<'py, PyDict>) -> PyResult<&Sites> {
        for place in 0..self.0.len() {
            if self.0[place].path == path && self.0[place].reading.eq(reading)? {
                return Ok(&self.0[place].sites);
            }
        }
        let sites = sites_of(path.clone(), reading)?;
        self.0.push(File { path, reading: reading.clone(), sites });
        Ok(&self.0[self.0.len() - 1].sites)
    }
}

fn sites_of(path: PathBuf, options: &Bound<'_, PyDict>) -> PyResult<Sites> {
    let mut keywords = Keywords::new(options)?;
    let reader = keywords.reader().map_err(raised)?;
    if let Some((name, _)) = keywords.into_rest().first() {
        return Err(raised(refusal(format!("read has no option {name}"))));
    }
    Work::default().run(options.py(), move || reader.read_specified_sites(&path))
}

/// What a file holds for each of its sites.
#[pyfunction]
pub fn read<'py>(path: PathBuf, options: &Bound<'py, PyDict>) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let py = options.py();
    let sites = sites_of(path, options)?;
    let epoch = epoch().map_err(raised)?;
    let describe = |(name, site): (String, Result<SiteData>)| {
        let found = PyDict::new(py);
        found.set_item("name", name)?;
        let site = match site {
            Ok(site) => site,
            Err(error) => return found.set_item("error", raised(error).value(py)).map(|()| found),
        };
        let seconds = |time: &Time| (86_400.0 * time.days_since(epoch)).round() as i64;
        let seconds = site.dates().map(|dates| dates.iter().map(seconds).collect::<Vec<_>>());
        found.set_item("title", site.title())?;
        found.set_item("unit", site.unit())?;
        found.set_item("flows", site.values().to_vec().into_pyarray(py))?;
        found.set_item("years", site.years().map(|years| years.into_pyarray(py)))?;
        found.set_item("seconds", seconds.map(|seconds| seconds.into_pyarray(py)))?;
        found.set_item("warnings", said(site.warnings()))?;
        Ok(found)
    };
    sites.into_iter().map(describe).collect()
}

/// The file of peaks that a PeakFQ specification names.
#[pyfunction]
pub fn data_file_of(path: PathBuf) -> Option<PathBuf> {
    floodfreq::io::private::data_file_of(&path)
}

//! Where the flows and the side tables of an analysis come from.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use floodfreq_core::{Error, Result, error};
use floodfreq_io::{Reader, SiteData, Table};

use crate::origin;

/// Each site's name, and its flows or why they could not be read.
pub(crate) type Sites = Vec<(String, Result<SiteData>)>;

/// The flows to analyse: a file, or sites that are already in memory.
///
/// A path converts into one, and so do an array of annual maxima, a [`SiteData`], and a list of named
/// sites.
///
/// ```
/// use floodfreq_analysis::FitOptions;
/// use floodfreq_io::SiteData;
///
/// let years: Vec<i32> = (2001..=2010).collect();
/// let flows = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
/// let site = SiteData::from_years(&years, &flows)?.with_unit("m3/s")?;
/// let report = FitOptions::new().with_last_year(2008).run(site)?;
/// assert_eq!(report.only()?.details.n, 8);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    source: Source,
    reader: Reader,
    /// Whether the analysis can run a PeakFQ specification.
    runs_specifications: bool,
}

#[derive(Clone, Debug)]
enum Source {
    File(PathBuf),
    StandardInput,
    /// All that was on the standard input.
    Piped(Arc<[u8]>),
    Bytes {
        name: PathBuf,
        bytes: Arc<[u8]>,
    },
    Memory(Sites),
}

impl Input {
    /// An agency's file, or a table in text or xlsx. It is read when the analysis runs. `fit` also takes a
    /// PeakFQ specification, whose name ends in `.psf`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::of(Source::File(path.into()))
    }

    /// Such a file that is already in memory, as an upload is. `name` is never opened: it stands for the file in the
    /// report, and may name its site.
    ///
    /// ```
    /// use floodfreq_analysis::{FitOptions, Input};
    ///
    /// let upload = "year,flow (m3/s)\n2001,212\n2002,148\n2003,305\n2004,176\n2005,251\n";
    /// let report = FitOptions::new().run(Input::bytes("weir.csv", upload.as_bytes()))?;
    /// assert_eq!(report.site("weir")?.details.n, 5);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub fn bytes(name: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self::of(Source::Bytes { name: name.into(), bytes: bytes.into() })
    }

    /// Such a file on the program's standard input.
    pub fn standard_input() -> Self {
        Self::of(Source::StandardInput)
    }

    /// Reads the file with this reader's options, such as its column of sites.
    #[must_use]
    pub fn with_reader(self, reader: Reader) -> Self {
        Self { reader, ..self }
    }

    fn of(source: Source) -> Self {
        Self { source, reader: Reader::new(), runs_specifications: false }
    }

    pub(crate) fn running_specifications(self) -> Self {
        Self { runs_specifications: true, ..self }
    }

    pub(crate) fn is_specification(&self) -> bool {
        self.path().is_some_and(floodfreq_io::private::is_specification)
    }

    pub(crate) fn reader(&self) -> &Reader {
        &self.reader
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        if let Source::File(path) = &self.source { Some(path) } else { None }
    }

    /// Whether it is a file that can be read for one column and then for another.
    pub(crate) fn can_be_read_twice(&self) -> bool {
        matches!(self.source, Source::File(_) | Source::Bytes { .. })
    }

    /// The file's name as the command would be given it, unless the sites are in memory.
    pub(crate) fn file_name(&self) -> Option<String> {
        match &self.source {
            Source::File(name) | Source::Bytes { name, .. } => Some(name.display().to_string()),
            Source::StandardInput | Source::Piped(_) => Some("-".to_owned()),
            Source::Memory(_) => None,
        }
    }

    /// The same, with the standard input read to its end so that it has a checksum.
    pub(crate) fn buffered(self) -> Result<Self> {
        let Source::StandardInput = self.source else { return Ok(self) };
        let mut bytes = Vec::new();
        std::io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|cause| error!(Io, "cannot read stdin: {cause}"))?;
        Ok(Self { source: Source::Piped(bytes.into()), ..self })
    }

    /// Its files, with their checksums.
    pub(crate) fn sources(&self) -> Vec<origin::Source> {
        const FLOWS: &str = "Flows";

        match &self.source {
            Source::File(path) => match floodfreq_io::private::data_file_of(path) {
                Some(peaks) => vec![
                    origin::Source::of_file("Specification", path),
                    origin::Source::of_file(FLOWS, &peaks),
                ],
                None => vec![origin::Source::of_file(FLOWS, path)],
            },
            Source::Piped(bytes) => {
                vec![origin::Source::of_bytes(FLOWS, "the standard input", bytes)]
            }
            Source::Bytes { name, bytes } => {
                vec![origin::Source::of_bytes(FLOWS, &name.to_string_lossy(), bytes)]
            }
            Source::StandardInput | Source::Memory(_) => Vec::new(),
        }
    }

    /// `adapt` adds what the analysis itself needs of the reader.
    pub(crate) fn read(self, adapt: impl FnOnce(Reader) -> Reader) -> Result<Sites> {
        match self.source {
            Source::File(path) if self.runs_specifications => {
                adapt(self.reader).read_specified_sites(&path)
            }
            Source::File(path) => adapt(self.reader).read_sites(path),
            Source::StandardInput => adapt(self.reader).read_sites_from(std::io::stdin(), "stdin"),
            Source::Piped(bytes) => adapt(self.reader).read_sites_from(&bytes[..], "stdin"),
            Source::Bytes { name, .. } if floodfreq_io::private::is_specification(&name) => {
                Err(error!(
                    Unsupported,
                    "{} is a PeakFQ specification, which names another file; give its path",
                    name.display()
                ))
            }
            Source::Bytes { name, bytes } => {
                let stem = name.file_stem().unwrap_or_default().to_string_lossy();
                let sites = adapt(self.reader).read_sites_from(&bytes[..], &stem);
                sites.map_err(|error| error.with_context(name.display()))
            }
            Source::Memory(sites) if sites.is_empty() => {
                Err(error!(TooFewValues, "there are no sites"))
            }
            Source::Memory(sites) => Ok(sites),
        }
    }
}

/// The name of a site that was given without one.
const UNNAMED: &str = "site";

impl From<Vec<(String, Result<SiteData>)>> for Input {
    fn from(sites: Sites) -> Self {
        Self::of(Source::Memory(sites))
    }
}

impl<N: Into<String>> FromIterator<(N, SiteData)> for Input {
    fn from_iter<I: IntoIterator<Item = (N, SiteData)>>(sites: I) -> Self {
        sites.into_iter().map(|(name, site)| (name.into(), Ok(site))).collect::<Sites>().into()
    }
}

impl From<SiteData> for Input {
    fn from(site: SiteData) -> Self {
        Self::from_iter([(UNNAMED, site)])
    }
}

impl From<&[f64]> for Input {
    fn from(floods: &[f64]) -> Self {
        vec![(UNNAMED.to_owned(), SiteData::from_values(floods))].into()
    }
}

impl From<&Vec<f64>> for Input {
    fn from(floods: &Vec<f64>) -> Self {
        floods.as_slice().into()
    }
}

impl<const N: usize> From<&[f64; N]> for Input {
    fn from(floods: &[f64; N]) -> Self {
        floods.as_slice().into()
    }
}

/// A table that an option takes, such as historical floods: a path, or a [`Table`] in memory.
#[derive(Clone, Debug)]
pub struct TableInput(TableSource);

#[derive(Clone, Debug)]
enum TableSource {
    File(PathBuf),
    Memory(Arc<Table>),
}

impl TableInput {
    fn file(path: impl Into<PathBuf>) -> Self {
        Self(TableSource::File(path.into()))
    }

    pub(crate) fn file_name(&self) -> Option<String> {
        if let TableSource::File(path) = &self.0 { Some(path.display().to_string()) } else { None }
    }

    /// Hands the table to `read`, and names the file in any error about it.
    pub(crate) fn read<T>(&self, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
        match &self.0 {
            TableSource::File(path) => {
                read(&Table::read(path)?).map_err(|error| self.named_in(error))
            }
            TableSource::Memory(table) => read(table),
        }
    }

    /// An error about the table, with the name of its file.
    pub(crate) fn named_in(&self, error: Error) -> Error {
        match &self.0 {
            TableSource::File(path) => error.with_context(path.display()),
            TableSource::Memory(_) => error,
        }
    }
}

impl From<Table> for TableInput {
    fn from(table: Table) -> Self {
        Self(TableSource::Memory(Arc::new(table)))
    }
}

macro_rules! from_paths {
    ($($path:ty),+) => {$(
        impl From<$path> for Input {
            fn from(path: $path) -> Self {
                Self::file(path)
            }
        }

        impl From<$path> for TableInput {
            fn from(path: $path) -> Self {
                Self::file(path)
            }
        }
    )+};
}

from_paths!(&str, String, &Path, PathBuf, &PathBuf);

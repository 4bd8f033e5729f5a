//! The specification files of the US Geological Survey's program PeakFQ, which name a file of annual peaks and say
//! how each of its stations is analysed.

mod station;
mod words;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use floodfreq_core::{Result, ensure, error};

pub use self::station::{AddedPeak, FlowRange, LowOutlierOption, SkewOption, Station};
use self::words::Words;
use crate::text::{Source, decoded, on_line, quoted, with_file};

/// Whether a file's name ends in `.psf`.
pub fn is_named_as_one(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("psf"))
}

pub(crate) struct Specification {
    pub(crate) data_file: PathBuf,
    /// In order. A fault in one station's lines is its own.
    pub(crate) stations: Vec<(String, Result<Arc<Station>>)>,
}

/// The file of peaks that a specification names, if this is one.
pub fn data_file_of(path: &Path) -> Option<PathBuf> {
    is_named_as_one(path).then(|| Specification::read(path).ok()).flatten().map(|own| own.data_file)
}

/// What the lines outside the stations say.
#[derive(Default)]
struct General {
    data_file: Option<String>,
    /// What every station starts from.
    template: Station,
}

impl Specification {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let (general, stations) = with_file(path, |file| {
            let mut general = General::default();
            let mut stations = Vec::new();
            let mut lines = Source::new(file, None)?.into_lines();
            while let Some((number, line)) = lines.next()? {
                take_line(&decoded(line), number, &mut general, &mut stations)
                    .map_err(on_line(number))?;
            }
            ensure!(
                general.data_file.is_some(),
                Format,
                "no line such as \"I ASCI peaks.txt\" names the peaks"
            );
            ensure!(
                !stations.is_empty(),
                Format,
                "no line such as \"Station 01134500\" names a station"
            );
            Ok((general, stations))
        })?;
        let finish = |(name, own): (String, Result<Station>)| {
            (name, own.and_then(|own| own.finish(&general.template)).map(Arc::new))
        };
        Ok(Self {
            data_file: locate(general.data_file.as_deref().unwrap_or_default(), path)?,
            stations: stations.into_iter().map(finish).collect(),
        })
    }
}

fn take_line(
    line: &str,
    number: u64,
    general: &mut General,
    stations: &mut Vec<(String, Result<Station>)>,
) -> Result<()> {
    let mut words = Words::new(line);
    match (words.keyword().as_str(), stations.last_mut()) {
        (keyword, _) if keyword.is_empty() || keyword.starts_with(['\'', '#', '\x1a']) => {}
        // These have PeakFQ write the specification again.
        ("UPDATE" | "VERBOSE", _) => {}
        ("I", _) => general.take_input(words)?,
        ("O", _) => general.take_output(words)?,
        ("STATION", _) => {
            stations.push((words.word("the station's number")?.to_owned(), Ok(Station::default())))
        }
        (keyword, Some((_, outcome))) => {
            if let Ok(station) = outcome
                && let Err(error) = station.take(keyword, words)
            {
                *outcome =
                    Err(error.with_context(format_args!("line {number} of the specification")));
            }
        }
        (keyword, None) => {
            return Err(error!(Format, "{} stands before the first station", quoted(keyword)));
        }
    }
    Ok(())
}

impl General {
    fn take_input(&mut self, mut words: Words<'_>) -> Result<()> {
        let format = words.keyword();
        ensure!(
            matches!(format.as_str(), "ASCI" | "ASCII" | "RDB"),
            Unsupported,
            "the peaks must be in a text file (I ASCI or I RDB), not in {}",
            quoted(format)
        );
        ensure!(self.data_file.is_none(), Unsupported, "only one file of peaks can be named");
        self.data_file = Some(words.rest().trim_matches('"').to_owned());
        Ok(())
    }

    /// No output is written, so only those that change a figure count.
    fn take_output(&mut self, mut words: Words<'_>) -> Result<()> {
        let template = &mut self.template;
        match words.keyword().as_str() {
            "CONFINTERVAL" => {
                let confidence = words.number("the probability of the limits")?;
                ensure!(
                    confidence > 0.0 && confidence < 1.0,
                    Format,
                    "ConfInterval lies between 0 and 1"
                );
                template.confidence = Some(confidence);
            }
            "EMA" => template.is_of_17b = Some(!words.yes_or_no()?),
            "PLOT" if words.keyword() == "POSITION" => {
                template.plotting_constant =
                    words.number("the constant of the plotting positions")?;
                ensure!(
                    (0.0..=0.5).contains(&template.plotting_constant),
                    Format,
                    "Plot Position is from 0 to 0.5"
                );
            }
            "PLOT" | "FILE" | "ADDITIONAL" | "EXPORT" | "EMPIRICAL" | "EXTENDED" | "DEBUG" => {}
            other => {
                return Err(error!(
                    Unsupported,
                    "the output option {} is not known",
                    quoted(other)
                ));
            }
        }
        Ok(())
    }
}

/// The data file, from the folder of the specification. Most are written on Windows, so a name may have
/// backslashes, another letter case, or the folders of another machine.
fn locate(name: &str, specification: &Path) -> Result<PathBuf> {
    let folder =
        specification.parent().filter(|own| own != &Path::new("")).unwrap_or(Path::new("."));
    let named = folder.join(name.replace('\\', "/"));
    if named.is_file() {
        return Ok(named);
    }
    let is_it = |path: &PathBuf| {
        let names = path.file_name().zip(named.file_name());
        names.is_some_and(|(own, named)| own.eq_ignore_ascii_case(named)) && path.is_file()
    };
    // A name with folders of its own is sought beside the specification only if they are another machine's.
    let is_foreign = name.as_bytes().get(1) == Some(&b':') || name.starts_with("\\\\");
    let folder = if is_foreign { folder } else { named.parent().unwrap_or(folder) };
    let mut found =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_it);
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        _ => Err(error!(
            Io,
            "{} names the file of peaks {name:?}, which is not there",
            specification.display()
        )),
    }
}

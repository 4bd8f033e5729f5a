//! The WATSTORE cards of the US Geological Survey, as its program PeakFQ reads them.

use floodfreq_core::Result;
use floodfreq_series::Time;

use super::usgs::{description, peak};
use crate::cells::{Dates, Numbers};
use crate::options::Reader;
use crate::sites::{Description, Entry, Remark, Sites};
use crate::text::{Source, decoded, on_line};

/// Columns of a card, counted from 1.
fn field(card: &[u8], first: usize, last: usize) -> &[u8] {
    card.get(first - 1..last.min(card.len())).unwrap_or_default().trim_ascii()
}

/// Knows the format from a file's first lines.
#[derive(Default)]
pub(super) struct Recogniser {
    /// That of the last line that could describe a station.
    station: Vec<u8>,
}

impl Recogniser {
    /// Whether it is the card that opens a station, or one of an annual peak. A station that is not a number
    /// must have been described.
    pub(super) fn is_card(&mut self, line: &[u8]) -> bool {
        let station = field(line, 2, 16);
        let is_number =
            station.len() >= 8 && station.iter().all(|byte| b"0123456789.".contains(byte));
        match line.first() {
            Some(b'Z') if is_number && field(line, 17, 40) == b"USGS" => true,
            Some(b'Z' | b'H' | b'N' | b'Y' | b'I') => {
                self.station = station.to_vec();
                false
            }
            Some(b'3')
                if line.len() >= 31
                    && (is_number || (!station.is_empty() && station == self.station)) =>
            {
                line[16..20].iter().all(u8::is_ascii_digit)
                    && line[20..31].iter().all(|byte| b"0123456789. ".contains(byte))
                    && line[30] != b' '
            }
            _ => false,
        }
    }
}

/// Card 3 has an annual peak: the station in columns 2 to 16, the date in 17 to 24, the discharge in 25 to
/// 31, its codes in 32 to 43, and in 56 to 59 the year since which it is the highest. Card N has the
/// station's name. Cards Z, H, Y, I and 2 describe it, card 4 has a lesser peak, and `*` is a comment.
pub(super) fn read_cards(source: Source<'_>, options: &Reader, _name: &str) -> Result<Sites> {
    let covariates = super::count_covariates(options)?;
    let mut sites = Sites::new(Vec::new());
    let mut title = None;
    let mut lines = source.into_lines();
    while let Some((line, card)) = lines.next()? {
        let station = decoded(field(card, 2, 16));
        match card.first() {
            _ if card.trim_ascii().is_empty() => {}
            Some(b'N') => {
                title = Some((station.into_owned(), decoded(field(card, 17, 64)).into_owned()))
            }
            Some(b'Z' | b'H' | b'Y' | b'I' | b'2' | b'4' | b'*' | b'#' | 0x1a) => {}
            Some(b'3') => {
                let own =
                    || title.clone().filter(|(own, _)| *own == station).map(|(_, title)| title);
                let index = sites.index(&station, Vec::new(), || Description {
                    title: own(),
                    ..description(true)
                })?;
                match annual_peak(card) {
                    Ok((entry, remark)) => sites.push_with(
                        index,
                        entry,
                        remark,
                        &vec![entry.year.unwrap_or_default().into(); covariates],
                        line,
                    )?,
                    Err(error) => sites.fail(index, on_line(line)(error)),
                }
            }
            _ => return Err(floodfreq_core::error!(Format, "line {line} is not a WATSTORE card")),
        }
    }
    floodfreq_core::ensure!(!sites.is_empty(), Format, "the file has no card with an annual peak");
    Ok(sites)
}

fn annual_peak(card: &[u8]) -> Result<(Entry, Remark)> {
    let part = |first, last| {
        Some(field(card, first, last)).filter(|part| !part.is_empty()).unwrap_or(b"0")
    };
    let time: Time = Dates::new(None, false)
        .parse(&[part(17, 20), b"-", part(21, 22), b"-", part(23, 24)].concat())?;
    let flow = Numbers::PLAIN.parse(field(card, 25, 31))?;
    // A minus sign is how a peak is struck out for the USGS's own program.
    let (entry, remark) = peak(
        Entry { flow: flow.abs(), time: Some(time), year: None, absent: false },
        field(card, 32, 43),
        field(card, 56, 59),
    );
    Ok((entry, Remark { rejected: remark.rejected || flow < 0.0, ..remark }))
}

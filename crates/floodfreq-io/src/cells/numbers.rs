use floodfreq_core::{Result, Warning, error};

use crate::text::{Delimiter, decoded, quoted};

/// The last line holds the words that the USGS writes in place of a flow.
const MISSING_WORDS: [&str; 26] = [
    "", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nil", "nd", "missing", ".", "-", "--",
    "---", "ice", "eqp", "ssn", "dis", "rat", "mnt", "bkw", "fld", "pr", "tst", "***",
];
const MISSING_NUMBERS: [f64; 8] =
    [-99.0, -99.99, -999.0, -999.9, -999.99, -9999.0, -99_999.0, -999_999.0];

/// What parts a number's whole from its fraction. The other mark may then separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

pub(crate) fn is_missing(cell: &[u8]) -> bool {
    // Austria's word for a gap comes in two encodings.
    !cell.first().is_some_and(u8::is_ascii_digit)
        && (MISSING_WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
            || cell == "Lücke".as_bytes()
            || cell == b"L\xfccke")
}

/// Whether it is a number with either mark.
pub(crate) fn is_number(cell: &[u8]) -> bool {
    read(cell, DecimalMark::Point).or_else(|| read(cell, DecimalMark::Comma)).is_some()
}

/// The way in which a file writes numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers {
    mark: DecimalMark,
    /// The number that the file declares for a missing value, or else NaN.
    missing: f64,
}

impl Numbers {
    pub(crate) const PLAIN: Self = Self::new(DecimalMark::Point);

    pub(crate) const fn new(mark: DecimalMark) -> Self {
        Self { mark, missing: f64::NAN }
    }

    pub(crate) fn with_missing(self, marker: Option<f64>) -> Self {
        Self { missing: marker.unwrap_or(f64::NAN), ..self }
    }

    /// Learns the mark from cells and their lines. `1,234` and `1.234` say nothing by themselves.
    pub(crate) fn learn(
        cells: impl Iterator<Item = (u64, impl AsRef<[u8]>)>,
        delimiter: Delimiter,
        is_sheet: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        // Among thousands, some numbers are too small to have a mark, and most are rounded to tens.
        let mut doubtful = None;
        let mut has_whole = false;
        let mut rounded = 0;
        for (line, cell) in cells.filter(|(_, cell)| !cell.as_ref().starts_with(b"-99")) {
            match [DecimalMark::Point, DecimalMark::Comma].map(|mark| read(cell.as_ref(), mark)) {
                [Some(_), None] => return Ok(Self::new(DecimalMark::Point)),
                [None, Some(_)] => return Ok(Self::new(DecimalMark::Comma)),
                [Some(a), Some(b)] if a != b => {
                    rounded += if cell.as_ref().ends_with(b"0") { 1 } else { -1 };
                    doubtful.get_or_insert((line, cell));
                }
                [Some(whole), _] => has_whole |= (1.0..1000.0).contains(&whole),
                _ => {}
            }
        }
        let Some((line, cell)) = doubtful else { return Ok(Self::PLAIN) };
        match (cell.as_ref().contains(&b','), delimiter) {
            // Whoever writes decimal commas does not part columns with them.
            (true, Delimiter::Byte(b',')) => warnings.push(Warning::NotationAssumed { line }),
            (false, Delimiter::Byte(b';')) if !has_whole && rounded < 0 => {
                warnings.push(Warning::NotationAssumed { line })
            }
            // In a sheet only text can be in doubt, and it is often text because its notation is foreign.
            (false, Delimiter::Byte(b'\t')) if !has_whole && rounded < 0 => {
                warnings.extend(is_sheet.then_some(Warning::NotationAssumed { line }))
            }
            (false, Delimiter::Byte(b',') | Delimiter::NONE | Delimiter::Spaces) => {}
            _ => {
                return Err(error!(
                    Format,
                    "line {line}: {} may have decimals or thousands; give --decimal-mark point or --decimal-mark comma",
                    quoted(cell)
                ));
            }
        }
        Ok(Self::PLAIN)
    }

    /// A number with no sign, exponent or separator, as most are.
    #[inline(always)]
    pub(crate) fn quickly(self, cell: &[u8]) -> Option<f64> {
        short(cell, if self.mark == DecimalMark::Point { b'.' } else { b',' })
            .filter(|&value| value != self.missing)
    }

    /// A finite number, or NaN for a marker of a missing value.
    #[inline]
    pub(crate) fn parse(self, cell: &[u8]) -> Result<f64> {
        match read(cell, self.mark) {
            Some(value)
                if value == self.missing || (value < 0.0 && MISSING_NUMBERS.contains(&value)) =>
            {
                Ok(f64::NAN)
            }
            Some(value) => Ok(value),
            None => self.without_number(cell),
        }
    }

    #[cold]
    fn without_number(self, cell: &[u8]) -> Result<f64> {
        if is_missing(cell) {
            return Ok(f64::NAN);
        }
        let advice = match (is_number(cell), self.mark) {
            (true, DecimalMark::Point) => {
                " with the decimal point that the file has elsewhere; correct it"
            }
            (true, DecimalMark::Comma) => {
                " with the decimal comma that the file has elsewhere; correct it"
            }
            (false, _) => "; correct it, or write NA if it is missing",
        };
        Err(error!(Format, "{} is not a number{advice}", quoted(cell)))
    }
}

#[inline]
fn read(cell: &[u8], mark: DecimalMark) -> Option<f64> {
    let (decimal, other) = if mark == DecimalMark::Point { (b'.', ',') } else { (b',', '.') };
    short(cell, decimal).or_else(|| {
        if has_date_separator(cell) { None } else { general(&decoded(cell), decimal.into(), other) }
    })
}

/// No number has one after a digit. Finding a layout tries many dates as numbers, and this turns
/// them away early.
fn has_date_separator(cell: &[u8]) -> bool {
    cell.windows(2).any(|pair| matches!(pair, [b'0'..=b'9', b'-' | b'/' | b':']))
}

/// Up to 15 digits are a whole number over a power of ten, both exact, so their quotient is correctly
/// rounded (Clinger, 1990).
#[inline]
fn short(cell: &[u8], decimal: u8) -> Option<f64> {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    if cell.len() > 15 || !cell.last()?.is_ascii_digit() {
        return None;
    }
    let mut whole = 0i64;
    let mut places = 0;
    for (i, &byte) in cell.iter().enumerate() {
        match byte {
            b'0'..=b'9' => whole = 10 * whole + i64::from(byte - b'0'),
            _ if byte == decimal && places == 0 => places = cell.len() - 1 - i,
            _ => return None,
        }
    }
    Some(whole as f64 / POWERS[places])
}

fn general(cell: &str, decimal: char, other: char) -> Option<f64> {
    if decimal == '.'
        && let Ok(value) = cell.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    let cell = Some(cell.trim()).filter(|cell| cell.len() <= 64)?.replace('\u{2212}', "-");
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((&cell, ""));
    let groups: Vec<&str> =
        whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}']).collect();
    let first = groups[0].trim_start_matches(['+', '-']);
    let in_threes = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..]
            .iter()
            .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    let plain = if cell.contains(decimal) {
        format!("{}.{fraction}", groups.concat())
    } else {
        groups.concat()
    };
    plain.parse().ok().filter(|value: &f64| value.is_finite() && (groups.len() == 1 || in_threes))
}

floodfreq_core::names_of!(DecimalMark: "decimal mark" {
    Point = "point" | ".": "1,234.5",
    Comma = "comma" | ",": "1.234,5",
});

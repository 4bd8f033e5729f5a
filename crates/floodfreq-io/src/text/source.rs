use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use floodfreq_core::{Result, Warning, ensure};

use super::file::unreadable;
use super::{Lines, workbook};

/// The bytes from which a file's layout and notation are learnt.
const HEAD: u64 = 4 << 20;

/// A file as text in which ASCII stands for itself, with its start at hand.
pub(crate) struct Source<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    /// Whether it was a workbook or was written again as a table, and so is now separated by tabs.
    pub(crate) is_sheet: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(bytes: impl Read + 'a, sheet: Option<&str>) -> Result<Self> {
        let raw = Self::starting(bytes)?;
        if raw.head.starts_with(b"PK\x03\x04") {
            let (text, warnings) = workbook::as_text(raw.whole(), sheet)?;
            return Self::of_sheet(text, warnings);
        }
        ensure!(
            !raw.head.starts_with(b"\xd0\xcf\x11\xe0"),
            Format,
            "it is an xls workbook, or one with a password; save it as xlsx or CSV"
        );
        let text = match utf_16(&raw.head) {
            Some(encoding) => Self::starting(
                DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(raw.whole()),
            )?,
            None => raw,
        };
        ensure!(
            memchr::memchr(0, &text.head).is_none(),
            Format,
            "it is neither text nor an xlsx workbook; if it is compressed, unpack it first"
        );
        Ok(text)
    }

    /// A table whose cells are separated by tabs.
    pub(super) fn of_sheet(text: Vec<u8>, warnings: Vec<Warning>) -> Result<Self> {
        Ok(Self { is_sheet: true, warnings, ..Self::starting(Cursor::new(text))? })
    }

    /// The bytes at the start.
    pub(crate) fn start(&self) -> &[u8] {
        &self.head
    }

    /// The whole of a file that cannot be read by lines.
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>> {
        const LARGEST: u64 = 128 << 20;
        let mut bytes = Vec::new();
        self.whole().take(LARGEST + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        ensure!(
            bytes.len() as u64 <= LARGEST,
            Format,
            "JSON is read up to the limit of 128 MiB; download it as CSV"
        );
        Ok(bytes)
    }

    /// The whole lines at the start.
    pub(crate) fn head(&self) -> Lines<&[u8]> {
        let cut =
            (self.head.len() as u64 == HEAD).then(|| memchr::memrchr2(b'\n', b'\r', &self.head));
        Lines::new(&self.head[..cut.flatten().unwrap_or(self.head.len())])
    }

    /// Whether the head is the whole file.
    pub(crate) fn is_all_head(&self) -> bool {
        (self.head.len() as u64) < HEAD
    }

    /// A copy that ends with the head.
    pub(crate) fn only_head(&self) -> Source<'static> {
        Source {
            head: self.head.clone(),
            rest: Box::new(std::io::empty()),
            is_sheet: self.is_sheet,
            warnings: Vec::new(),
        }
    }

    /// Every line.
    pub(crate) fn into_lines(self) -> Lines<impl Read + 'a> {
        Lines::new(self.whole())
    }

    fn starting(mut bytes: impl Read + 'a) -> Result<Self> {
        let mut head = Vec::new();
        bytes.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
        // A terminal would wait for a second end of input.
        let rest: Box<dyn Read> =
            if (head.len() as u64) < HEAD { Box::new(std::io::empty()) } else { Box::new(bytes) };
        Ok(Self { head, rest, is_sheet: false, warnings: Vec::new() })
    }

    fn whole(self) -> impl Read + 'a {
        Cursor::new(self.head).chain(self.rest)
    }
}

/// Known by its byte-order mark, or by the zeros that ASCII has in it.
fn utf_16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

//! From a file's bytes to rows of cells.

mod file;
mod lines;
mod rows;
mod source;
mod table_text;
mod workbook;

use std::borrow::Cow;

pub(crate) use self::file::with_file;
pub(crate) use self::lines::Lines;
pub(crate) use self::rows::{Delimiter, Row, Rows};
pub(crate) use self::source::Source;
pub(crate) use self::table_text::TableText;

/// Bytes as UTF-8 where they can be, and otherwise as Windows-1252, which includes Latin-1.
pub(crate) fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |bytes| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let mixed = |_| {
        bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
            .collect::<String>()
            .into()
    };
    str::from_utf8(bytes).map_or_else(mixed, Cow::Borrowed)
}

/// A cell as it should stand in a message.
pub(crate) fn quoted(cell: impl AsRef<[u8]>) -> String {
    let cell = decoded(cell.as_ref());
    let start: String = cell.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < cell.len() { "..." } else { "" })
}

/// Puts a line's number before an error's message.
pub(crate) fn on_line(line: u64) -> impl Fn(floodfreq_core::Error) -> floodfreq_core::Error {
    move |error| error.with_context(format_args!("line {line}"))
}

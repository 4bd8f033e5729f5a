//! Where a table lies in a text: its delimiter, its header and its first row of data.

mod columns;
mod delimiter;
mod header;
pub(crate) mod names;
mod preamble;
mod sample;
mod search;
mod table;

pub(crate) use self::header::is_widths;
pub(crate) use self::table::Layout;

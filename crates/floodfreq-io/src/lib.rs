//! Reads river flows from the files that agencies publish and that people make.
//!
//! [`read`] opens one site's file, whose format it knows by its content: those of the USGS, the UK
//! NRFA, the GRDC, HydroPortail and Hub'Eau, the Water Survey of Canada and Australia's Bureau of
//! Meteorology, Austria's eHYD, CAMELS and ZRXP, or any table in text, xlsx or JSON.
//! A [`Reader`] has the options, and reads files of many
//! sites. A [`Table`] gives the columns of any other file, such as catchment descriptors.
//!
//! ```
//! use floodfreq_io::Reader;
//!
//! let file = "Yearly maxima\n\nStation;Year;Flow (m3/s)\nA;2001;41,5\nA;2002;NA\nB;2001;7,2\n";
//! let sites = Reader::new().with_site_column("station").read_sites_from(file.as_bytes(), "rivers")?;
//! let site = sites[0].1.clone()?;
//! assert_eq!((sites[0].0.as_str(), site.values(), site.unit()), ("A", &[41.5][..], Some("m3/s")));
//! # Ok::<(), floodfreq_core::Error>(())
//! ```
//!
//! A file may have 4 GiB, 100 million values, 100,000 sites and lines of 1 MiB. A workbook may
//! unpack to 512 MiB, and JSON may have 128 MiB.

// A file goes through these one way, and each uses only those before it: `text` decodes it, `cells` know a number
// and a date, `layout` finds the table, `dialects` know an agency's, `roles` gives each column one, and `body` reads
// the rows into `sites`. A `specification` names such a file.
mod body;
mod cells;
mod dialects;
mod layout;
mod options;
mod read;
mod roles;
mod sites;
mod specification;
mod table;
mod text;

pub use cells::{DateOrder, DecimalMark};
pub use options::Reader;
pub use read::read;
pub use sites::{Bound, SiteData, SpecialPeak};
pub use table::Table;

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::specification::{
        AddedPeak, FlowRange, LowOutlierOption, SkewOption, Station, data_file_of,
        is_named_as_one as is_specification,
    };
}

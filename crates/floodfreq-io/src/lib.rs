//! Reads river flows from CSV files.
//!
//! A [`Reader`] finds the discharge, the time and the sites. A [`Table`] gives the columns of any
//! other file, such as catchment descriptors.
//!
//! ```
//! use floodfreq_io::Reader;
//!
//! let file = "station,year,discharge\nA,2001,41.5\nA,2002,NA\nB,2001,7.2\n";
//! let sites = Reader::new().with_site_column("station").read_sites_from(file.as_bytes(), "rivers")?;
//! let (name, site) = &sites[0];
//! assert_eq!((name.as_str(), site.clone()?.values()), ("A", &[41.5][..]));
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod cells;
mod columns;
mod reader;
mod rows;
mod site;
mod table;

pub use reader::{Reader, read};
pub use site::Site;
pub use table::Table;

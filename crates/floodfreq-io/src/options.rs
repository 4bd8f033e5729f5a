use floodfreq_core::Warning;
use floodfreq_core::private::Named;

use crate::cells::{DateOrder, DecimalMark};

/// Reads flows from an agency's file, or from a table in text or xlsx.
///
/// In a table, the discharge is the column with a name such as `discharge`, `flow` or `peak`, or else
/// the only one with numbers that is not a time or a site. A column is chosen by its name, in any letter
/// case, or by its number from 1.
///
/// An empty cell, `NA`, `Ice`, −999, −9999 and the like are missing values. Any other cell that cannot be
/// read is an error that gives its line. Where a file is ambiguous, the error names an option of the
/// command, such as `--date-order`, and the method here has the same name; for `--by` it is
/// [`with_site_column`](Self::with_site_column).
///
/// ```
/// use floodfreq_io::Reader;
///
/// // With two columns of numbers and no name to go by, the reader asks which is the discharge.
/// let file = "year,upstream,downstream\n2001,41.5,55.0\n2002,38.0,47.5\n";
/// assert!(Reader::new().read_sites_from(file.as_bytes(), "weir").is_err());
/// let mut sites = Reader::new().with_column("downstream").read_sites_from(file.as_bytes(), "weir")?;
/// assert_eq!(sites.remove(0).1?.values(), [55.0, 47.5]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reader {
    pub(crate) column: Option<String>,
    pub(crate) site_column: Option<String>,
    pub(crate) time_column: Option<String>,
    pub(crate) covariates: Vec<String>,
    pub(crate) many_sites: bool,
    pub(crate) site_in_each_column: bool,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) sheet: Option<String>,
    pub(crate) quantity: Option<String>,
    pub(crate) century_start: Option<i32>,
}

impl Reader {
    /// A reader that learns everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the discharge from this column.
    #[must_use]
    pub fn with_column(self, name: impl Into<String>) -> Self {
        Self { column: Some(name.into()), ..self }
    }

    /// Makes one site for each value of this column, as `--by` does.
    #[must_use]
    pub fn with_site_column(self, name: impl Into<String>) -> Self {
        Self { site_column: Some(name.into()), ..self }
    }

    /// Expects several sites, and so uses a column named `station`, `site` or the like if there is one.
    #[must_use]
    pub fn with_many_sites(self) -> Self {
        Self { many_sites: true, ..self }
    }

    /// Makes one site of each column of numbers. It is the default for three or more columns beside a time,
    /// if none is named as a discharge or as another quantity.
    #[must_use]
    pub fn with_site_in_each_column(self) -> Self {
        Self { site_in_each_column: true, ..self }
    }

    /// Takes the time from this column.
    #[must_use]
    pub fn with_time_column(self, name: impl Into<String>) -> Self {
        Self { time_column: Some(name.into()), ..self }
    }

    /// Reads numbers with this mark.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Reads dates such as 03/04/2001 in this order.
    #[must_use]
    pub fn with_date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// Takes the rows that have this label, such as `MEAN`, in a file with a column that tells quantities apart.
    /// Labels of several such columns are joined by `+`. By default the discharge, or the maximum, is taken.
    #[must_use]
    pub fn with_quantity(self, label: impl Into<String>) -> Self {
        Self { quantity: Some(label.into()), ..self }
    }

    /// Takes years of two digits to start in the hundred years from this one. By default they are the latest that
    /// keep the rows in order and do not lie in the future.
    #[must_use]
    pub fn with_century_start(self, year: i32) -> Self {
        Self { century_start: Some(year), ..self }
    }

    /// Reads this sheet of a workbook, and not the first visible one that has numbers.
    #[must_use]
    pub fn with_sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Also keeps this column, as the next of a site's [covariates](crate::SiteData::covariates).
    /// With no column of that name, `year` and `time` stand for the time.
    #[must_use]
    pub fn with_covariate(mut self, name: impl Into<String>) -> Self {
        self.covariates.push(name.into());
        self
    }

    /// For the analysis crate: each option, by its name in the command, with its value if it was given.
    #[doc(hidden)]
    pub fn settings(&self) -> [(&'static str, Option<String>); 9] {
        [
            ("column", self.column.clone()),
            ("by", self.site_column.clone()),
            ("site_in_each_column", self.site_in_each_column.then(|| "true".to_owned())),
            ("time_column", self.time_column.clone()),
            ("quantity", self.quantity.clone()),
            ("date_order", self.date_order.map(|order| order.name().to_owned())),
            ("century_start", self.century_start.map(|year| year.to_string())),
            ("decimal_mark", self.decimal_mark.map(|mark| mark.name().to_owned())),
            ("sheet", self.sheet.clone()),
        ]
    }

    /// For the analysis crate: the column that names the sites, if one was given.
    #[doc(hidden)]
    pub fn site_column(&self) -> Option<&str> {
        self.site_column.as_deref()
    }
}

pub(crate) fn option_ignored(option: &str, reason: &str) -> Warning {
    Warning::OptionIgnored { option: option.replace('_', "-"), reason: reason.to_owned() }
}

use floodfreq_series::{Coverage, WaterYear};

/// What a file says of a site as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Description {
    pub(crate) title: Option<String>,
    pub(crate) unit: Option<&'static str>,
    pub(crate) water_year: Option<WaterYear>,
    /// Whether the format is one of floods, however close their dates.
    pub(crate) is_list: bool,
    /// The threshold of a file of peaks, and the time that was observed.
    pub(crate) peaks: Option<(f64, Coverage)>,
    /// The same, where only the number of years is known.
    pub(crate) listed_peaks: Option<(f64, f64)>,
    /// What the values are, if they are known not to be floods.
    pub(crate) not_floods: Option<&'static str>,
    /// Whether each value is known to be the largest of its step.
    pub(crate) holds_maxima: bool,
    /// Whether the values come from a table or an array, where they can be codes or monthly means.
    pub(crate) is_of_table: bool,
}

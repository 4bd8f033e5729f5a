//! How a report becomes rows of CSV.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// The keys of the nested lists whose items are the rows.
    pub(crate) rows: &'static [&'static str],
    /// How deep in those the column of warnings takes its place. With none, it comes last.
    pub(crate) warnings_from: Option<usize>,
}

impl Layout {
    pub(crate) const SITES: Self = Self::of_sites(&["sites"]);
    pub(crate) const LEVELS: Self = Self::of_sites(&["sites", "return_levels"]);
    pub(crate) const HYDROGRAPHS: Self = Self::of_sites(&["sites", "hydrographs"]);
    pub(crate) const DESIGN: Self = Self::plain(&["sites", "design", "flows"]);
    pub(crate) const FLOODS: Self = Self::plain(&["sites", "floods"]);
    pub(crate) const REGION: Self = Self { warnings_from: Some(0), ..Self::LEVELS };
    pub(crate) const COMPARISON: Self =
        Self { rows: &["methods", "quantile_loss"], warnings_from: Some(0) };

    const fn of_sites(rows: &'static [&'static str]) -> Self {
        Self { rows, warnings_from: Some(1) }
    }

    pub(super) const fn plain(rows: &'static [&'static str]) -> Self {
        Self { rows, warnings_from: None }
    }
}

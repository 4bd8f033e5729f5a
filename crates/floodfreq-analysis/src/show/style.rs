//! How figures and a page look.

use floodfreq_core::{Warning, named};
use floodfreq_io::SiteData;

use crate::Report;
use crate::report::SiteReport;

named! {
    /// The scale of the flows in a figure of floods.
    pub enum FlowAxis: "axis of flows" {
        /// Equal differences are equally far apart
        Linear = "linear",
        /// Equal ratios are
        Log = "log",
    }
}

named! {
    /// How rarity is drawn.
    pub enum FrequencyAxis: "axis of frequency" {
        /// Return periods, on which a Gumbel law is straight
        Period = "period",
        /// The annual chance in percent, on which a normal law is straight
        Percent = "percent",
    }
}

/// The title, the unit and the axes of a report's figures and page. It changes no result.
///
/// ```
/// use floodfreq_analysis::FitOptions;
/// use floodfreq_analysis::report::{FlowAxis, Style};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let style = Style::new().with_title("Mill Weir").with_unit("m3/s").with_flow_axis(FlowAxis::Log);
/// let page = FitOptions::new().run(&maxima)?.with_style(style).to_html();
/// assert!(page.contains("Mill Weir") && page.contains("Discharge (m³/s)"));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub(super) title: Option<String>,
    pub(super) unit: Option<String>,
    pub(super) flow_axis: Option<FlowAxis>,
    pub(super) frequency_axis: Option<FrequencyAxis>,
}

impl Style {
    /// The site's name and the file's unit, with linear flows and return periods. Bulletin 17C has logarithmic flows and
    /// percents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the title.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Names the unit of the flows. They are not converted, so one that contradicts the file's is not used.
    #[must_use]
    pub fn with_unit(self, unit: impl Into<String>) -> Self {
        Self { unit: Some(unit.into()), ..self }
    }

    /// Sets the scale of the flows.
    #[must_use]
    pub fn with_flow_axis(self, axis: FlowAxis) -> Self {
        Self { flow_axis: Some(axis), ..self }
    }

    /// Sets how rarity is drawn.
    #[must_use]
    pub fn with_frequency_axis(self, axis: FrequencyAxis) -> Self {
        Self { frequency_axis: Some(axis), ..self }
    }

    /// Whether its unit is one that the reader knows, and the file states another.
    fn contradicts(&self, of_file: &str) -> bool {
        let read = |unit: &String| {
            SiteData::from_values(&[1.0]).and_then(|site| site.with_unit(unit)).ok()
        };
        let known = self.unit.as_ref().and_then(read);
        known.as_ref().and_then(SiteData::unit).is_some_and(|unit| unit != of_file)
    }
}

impl<S, T> Report<S, T> {
    /// Sets how its figures and its page look.
    #[must_use]
    pub fn with_style(mut self, mut style: Style) -> Self {
        if let Some(reason) = self.reason_against_unit(&style) {
            self.warnings.add([Warning::OptionIgnored { option: "unit".to_owned(), reason }]);
            style.unit = None;
        }
        Self { style, ..self }
    }

    /// Why a style's unit cannot be that of the results, if it cannot.
    fn reason_against_unit(&self, style: &Style) -> Option<String> {
        const ASSUMED: &str = "the results rest on m3/s; state any other unit in the file's header, as in \"flow (cfs)\"";

        let mut units = self.sites.iter().filter_map(|site| site.unit.as_deref());
        if let Some(unit) = units.find(|unit| style.contradicts(unit)) {
            return Some(format!("the file is in {unit}, and flows are not converted"));
        }
        let is_assumed = |site: &SiteReport<T>| site.warnings.contains(&Warning::UnitAssumed);
        (style.contradicts("m3/s") && self.sites.iter().any(is_assumed)).then(|| ASSUMED.to_owned())
    }

    pub(super) fn unit_of<'a>(&'a self, site: &'a SiteReport<T>) -> Option<&'a str> {
        self.style.unit.as_deref().or(site.unit.as_deref())
    }

    /// The user's title stands for the name of a lone site, and before that of one of many.
    pub(super) fn title_of(&self, site: &SiteReport<T>) -> String {
        match &self.style.title {
            Some(title) if self.sites.len() == 1 => title.clone(),
            Some(title) => format!("{title}: {}", site.full_name()),
            None => site.full_name(),
        }
    }
}

impl<T> SiteReport<T> {
    pub(super) fn full_name(&self) -> String {
        self.title.as_ref().map_or(self.site.clone(), |title| format!("{title} ({})", self.site))
    }
}

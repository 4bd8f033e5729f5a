//! What `hydrograph` reports. Times are in days, and volumes in the unit of the flows times days.

use floodfreq_hydrographs::{AnnualHydrographs, Form, QdfFit};
use serde::{Serialize, Serializer};

use super::{Floods, FlowRarity, Values};
use crate::DesignForm;

/// The shape and duration of one site's floods.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Hydrographs {
    /// The number of annual floods.
    pub n: usize,
    /// The time that their mean hydrograph spends above half its peak.
    pub d_mean: f64,
    /// The median of that time for each flood.
    pub d_med: f64,
    /// Each annual flood.
    pub floods: Vec<FloodShape>,
    /// The standard shapes that could be fitted to the mean hydrograph.
    pub forms: Vec<FittedForm>,
    /// The QdF model, if it could be fitted.
    #[serde(flatten)]
    pub model: Option<QdfModel>,
    /// The mean flood and the QdF model's, at each time of the window.
    pub hydrographs: Vec<HydrographPoint>,
    /// The design floods.
    pub design: Vec<DesignFlood>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) annual: Option<AnnualHydrographs>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) maxima: Option<Floods>,
}

/// A flood to route, from its base flow to its peak and back.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DesignFlood {
    /// In years, unless its peak was given without one.
    pub return_period: Option<f64>,
    /// Its peak.
    pub peak: f64,
    /// The lower limit of that peak's 90% interval, if it was fitted.
    pub peak_lower: Option<f64>,
    /// The upper limit.
    pub peak_upper: Option<f64>,
    /// Its shape.
    pub form: DesignForm,
    /// The flow at its start and its end.
    pub base_flow: f64,
    /// The volume of its flows, by the trapezium rule.
    pub volume: f64,
    /// The part of that above the base flow.
    pub volume_above_base: f64,
    /// The whole in m³, if the unit of the flows is known.
    pub cubic_metres: Option<f64>,
    /// Its flows, at an even step.
    pub flows: Vec<DesignFlow>,
}

/// One flow of a design flood.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DesignFlow {
    /// The time since its start.
    pub hours: f64,
    /// The flow.
    pub flow: f64,
}

/// One year's largest flood.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FloodShape {
    /// The year.
    pub year: i32,
    /// Its peak.
    pub peak: f64,
    /// The time that it spends above half of that.
    pub duration: f64,
    /// Its volume.
    pub volume: f64,
}

/// A standard shape, fitted to the mean hydrograph.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FittedForm {
    /// The shape.
    #[serde(serialize_with = "as_text")]
    pub form: Form,
    /// The time to its peak.
    pub rise: f64,
    /// Its whole length.
    pub base: f64,
    /// Its volume, for a peak of 1.
    pub volume: f64,
    /// Its own parameters.
    pub exponents: Vec<f64>,
}

/// The converging flow-duration-frequency model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct QdfModel {
    /// Δ.
    pub characteristic_duration: f64,
    /// The time to the peak of its synthetic hydrographs.
    pub rise: f64,
    /// Those of the GEV of the peak.
    pub parameters: Values,
    /// The flows of each return period and duration.
    pub qdf: Vec<QdfFlows>,
    /// One for each peak flow that was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rarity: Vec<FlowRarity>,
    /// The fitted model, whose curve is that of the peak.
    #[serde(skip)]
    pub fit: QdfFit,
}

/// The flows of one return period over one duration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct QdfFlows {
    /// In years.
    pub return_period: f64,
    /// The duration.
    pub days: f64,
    /// The highest mean flow over it.
    pub mean_flow: f64,
    /// The highest flow that is exceeded throughout it.
    pub flow_exceeded: f64,
}

/// The hydrographs at one time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HydrographPoint {
    /// The time from the peak.
    pub days: f64,
    /// The mean over the annual floods of the flow as a share of the peak.
    pub mean_over_peak: f64,
    /// The flow of the QdF model's hydrograph of each period T, named `synthetic_T`.
    #[serde(flatten)]
    pub synthetic: Values,
}

fn as_text<S: Serializer>(form: &Form, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(form)
}

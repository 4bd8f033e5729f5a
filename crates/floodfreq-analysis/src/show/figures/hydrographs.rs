//! The shape of floods.

use floodfreq_core::ReturnPeriod;
use floodfreq_plot::{self as plot, Axis, Figure};

use super::{Canvas, Place};
use crate::report::{DesignFlood, QdfModel, SimulatedFloods};

const DESIGN: &str = "The floods to route. Their shape is that of the record's usual flood, so compare it with the largest that \
    were seen.";
const ANNUAL: &str = "Each year's largest flood over its own peak. The more they scatter, the less one shape can stand for them.";
const QDF: &str =
    "How much of the peak lasts, as a mean flow. It sizes storage, where the peak sizes a channel.";
const SIMULATED: &str = "The chain's floods should last as long as the record's. A chain has no rise or recession of its own.";

impl Canvas<'_> {
    pub(super) fn design(&mut self, floods: &[DesignFlood]) {
        let Some(first) = floods.first() else { return };
        let figure = floods.iter().fold(
            self.flows_against(Axis::linear("Time (hours)")),
            |figure, flood| {
                let label = flood
                    .return_period
                    .map_or(format!("Peak of {}", flood.peak), |years| format!("{years} years"));
                figure.with_line(&label, flood.flows.iter().map(|row| (row.hours, row.flow)))
            },
        );
        let peaks = if first.peak_lower.is_some() {
            "peaks of the GEV by L-moments"
        } else {
            "peaks as given"
        };
        self.add(
            Place::Result,
            &format!("Design hydrographs: {} shape, {peaks}", first.form),
            self.scaled(figure),
            DESIGN,
        );
    }

    pub(super) fn annual(&mut self, figure: Figure) {
        self.add(Place::Result, "Shapes of the annual floods", figure, ANNUAL);
    }

    pub(super) fn qdf(&mut self, model: &QdfModel) {
        let at_peak = model.qdf.iter().filter(|row| row.days == 0.0);
        let periods: Vec<_> =
            at_peak.flat_map(|row| ReturnPeriod::annual(row.return_period)).collect();
        let longest = model.qdf.iter().map(|row| row.days).fold(0.0, f64::max);
        let figure = self.scaled(plot::qdf(&model.fit, &periods, longest, self.unit));
        self.add(
            Place::Result,
            "Flow, duration and frequency: converging model of the GEV",
            figure,
            QDF,
        );
    }

    pub(super) fn simulated(&mut self, floods: &SimulatedFloods) {
        let figure = Figure::new(
            Axis::linear("Time from the peak (days)"),
            Axis::linear("Discharge over the peak"),
        )
        .with_line("Observed", floods.hydrographs.iter().map(|row| (row.days, row.observed)))
        .with_line("Simulated", floods.hydrographs.iter().map(|row| (row.days, row.simulated)));
        self.add_fitted(Place::Result, "Mean annual flood", figure, SIMULATED);
    }
}

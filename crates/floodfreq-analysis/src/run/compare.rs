//! `compare`.

use floodfreq_core::{Result, Warning};
use floodfreq_io::Reader;

use crate::fit::compare::{self, Records};
use crate::floods::members::Member;
use crate::plan::compare::ComparePlan;
use crate::plan::contents::Contents;
use crate::plan::history::History;
use crate::plan::recorder::Recorder;
use crate::plan::sampling::Sampling;
use crate::report::{CompareReport, Compared, Floods, Layout, Notes, Report};
use crate::{CompareOptions, Input};

impl CompareOptions {
    /// Scores the methods on the sites of the input.
    ///
    /// # Errors
    ///
    /// As for [`FitOptions::run`](crate::FitOptions::run), and `TooFewValues` if no site is long enough.
    pub fn run(&self, input: impl Into<Input>) -> Result<CompareReport> {
        self.run_on(input.into())
    }

    fn run_on(&self, input: Input) -> Result<CompareReport> {
        let site_column = input.reader().site_column().map(str::to_owned);
        let (mut settings, sites) =
            Recorder::reading(self.listed(), &self.control, input, Reader::with_many_sites);
        let plan =
            ComparePlan::new(self, site_column.as_deref(), Contents::of(&sites), &mut settings)?;

        let sampling = Sampling::Maxima(plan.maxima.clone());
        let mut records = Records::default();
        let mut notes = Notes::default();
        let mut unread = Vec::new();
        let mut undescribed = Vec::new();
        for (name, data) in sites? {
            let mut member = Member::new(name, data, &plan.years, &sampling, &History::OfFile);
            let name = member.name;
            match (member.floods, member.site) {
                (None, Err(fault)) => unread.push((name, fault)),
                // Every method is scored on the same sites.
                _ if plan.descriptors.lacks_any(&name) => undescribed.push(name),
                (floods, _) => {
                    member.notes.forget_years(|year| !plan.years.keeps(year));
                    notes.warn(member.notes.take_warnings().at(&name));
                    records.add(name, floods.unwrap_or_else(Floods::none), &plan)?;
                }
            }
        }
        notes.warn(
            (!undescribed.is_empty()).then_some(Warning::MissingDescriptors { sites: undescribed }),
        );

        let summary = Compared {
            calibration_years: plan.calibration_years,
            descriptors: plan.descriptors.names.clone(),
            periods: plan.periods.clone(),
            methods: compare::scores(&records, &plan, &self.control.progress, &mut notes)?,
            sites: records.names,
        };
        let inner_warnings = summary.warnings_of_methods();
        let report = Report::new(summary, Vec::new(), settings.finish(), Layout::COMPARISON);
        Ok(Report { inner_warnings, unread_sites: Some(unread), ..report.after(notes.warnings) })
    }
}

//! What `compare` reports.

use floodfreq_core::{ReturnPeriod, Warning};
use floodfreq_validation::{Index, Scores};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::Warnings;

/// The scores of some methods on real records. The sites that gave no floods are among the report's
/// [failures](super::Report::failures).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compared {
    /// The years of each site that were fitted, unless they were all that a split by the calendar gave it.
    pub calibration_years: Option<usize>,
    /// The descriptors, with `ln:` before a logarithm.
    pub descriptors: Vec<String>,
    /// The periods whose levels were scored.
    pub periods: Vec<ReturnPeriod>,
    /// The scores of each method.
    pub methods: Vec<Scores>,
    /// The name of each site that took part, as the scores number them.
    pub sites: Vec<String>,
}

impl Compared {
    pub(crate) fn warnings_of_methods(&self) -> Vec<Warning> {
        self.methods.iter().flat_map(|scores| self.warnings(scores).at(scores.name())).collect()
    }

    fn warnings(&self, scores: &Scores) -> Warnings {
        let failed = scores.failures().first().map(|(site, error)| Warning::FailedSites {
            count: scores.failures().len(),
            site: self.sites[*site].clone(),
            reason: error.to_string(),
        });
        Warnings(failed.into_iter().collect())
    }

    fn method(&self, scores: &Scores) -> impl Serialize + use<> {
        #[derive(Serialize)]
        struct Method {
            method: String,
            scored_sites: usize,
            failures: usize,
            scores: Value,
            quantile_loss: Value,
            #[serde(flatten)]
            warnings: Warnings,
        }

        let loss = |&period: &ReturnPeriod| {
            json!({
                "return_period": period.years(),
                "loss": scores.quantile_loss(period),
                "median_loss": scores.median_loss(period),
                "share_exceeded": scores.share_exceeded(period),
            })
        };
        Method {
            method: scores.name().to_owned(),
            scored_sites: scores.sites(),
            failures: scores.failures().len(),
            scores: scores.star().into_iter().map(|(index, score)| (key(index), score)).collect(),
            quantile_loss: self.periods.iter().map(loss).collect(),
            warnings: self.warnings(scores),
        }
    }
}

impl Serialize for Compared {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = json!({
            "calibration_years": self.calibration_years,
            "descriptors": self.descriptors,
            "methods": self.methods.iter().map(|scores| self.method(scores)).collect::<Vec<_>>(),
        });
        json.serialize(serializer)
    }
}

fn key(index: Index) -> String {
    match index {
        Index::Exceedances(period) => format!("n_{}", period.years()),
        Index::Span(period) => format!("span_{}", period.years()),
        Index::Cover(period) => format!("cover_{}", period.years()),
        _ => format!("{index:?}").to_lowercase(),
    }
}

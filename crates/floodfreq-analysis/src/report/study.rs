//! What `study` reports.

use std::path::PathBuf;

use floodfreq_core::ErrorKind;
use floodfreq_validation::{LevelScores, Measured, MethodScores, Results};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::Layout;

/// The scores of some methods on simulated samples.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Studies {
    /// One for each size and shape, or the one regional study. Those of a shard are of its own replicates.
    pub results: Vec<Results>,
    /// The file of a shard.
    pub saved: Option<PathBuf>,
    pub(crate) shard: Option<(usize, usize)>,
    pub(crate) timing: bool,
}

impl Studies {
    pub(crate) fn layout(&self) -> Layout {
        Layout::plain(match &self.results[..] {
            _ if self.shard.is_some() => &[],
            [only] if is_regional(only) => &["methods", "quantiles"],
            _ => &["studies", "methods", "quantiles"],
        })
    }

    fn study(&self, results: &Results) -> Value {
        let mut json = json!({ "study": results.name(), "replicates": results.range().len() });
        for &(ref name, value) in results.settings() {
            json[name] = if value.fract() == 0.0 { json!(value as i64) } else { json!(value) };
        }
        let method = |scores: &MethodScores| self.method(scores, is_regional(results));
        json["methods"] = results.methods().iter().map(method).collect();
        json
    }

    fn method(&self, scores: &MethodScores, is_regional: bool) -> Value {
        let mut json = json!({ "method": scores.name });
        add_score(&mut json, "rank_score", Some(scores.rank_score));
        if self.timing {
            json["seconds_per_fit"] = json!(scores.seconds_per_fit);
        }
        json["failures"] = counts(&scores.failures);
        json["interval_failures"] = counts(&scores.interval_failures);
        json["warned"] = json!(scores.warned);
        json["quantiles"] = scores.levels.iter().map(|own| level(own, is_regional)).collect();
        json
    }
}

impl Serialize for Studies {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = match (&self.results[..], self.shard.zip(self.saved.as_ref())) {
            (_, Some(((number, count), path))) => {
                json!({ "shard": format!("{number}/{count}"), "saved": path.to_string_lossy() })
            }
            ([only], None) if is_regional(only) => self.study(only),
            (all, None) => {
                json!({ "studies": all.iter().map(|own| self.study(own)).collect::<Value>() })
            }
        };
        json.serialize(serializer)
    }
}

fn is_regional(results: &Results) -> bool {
    results.name() == "regional"
}

fn counts(counts: &[(ErrorKind, usize)]) -> Value {
    counts.iter().map(|(kind, count)| (kind.to_string().replace(' ', "_"), *count)).collect()
}

fn level(level: &LevelScores, is_regional: bool) -> Value {
    let years = level.period.years();
    let mut json = if is_regional {
        json!({ "probability": (1e9 - 1e9 / years).round() / 1e9 })
    } else {
        json!({ "return_period": years })
    };
    for (name, score) in [
        ("nbias", Some(level.nbias)),
        ("sd", Some(level.sd)),
        ("nmse", Some(level.nmse)),
        ("nrmse", Some(level.nrmse)),
        ("coverage", level.coverage),
        ("too_high", level.too_high),
        ("too_low", level.too_low),
        ("width", level.width),
    ] {
        add_score(&mut json, name, score);
    }
    json
}

fn add_score(json: &mut Value, name: &str, score: Option<Measured>) {
    json[name] = json!(score.map(|score| score.value));
    json[format!("{name}_error")] = json!(score.map(|score| score.error));
}

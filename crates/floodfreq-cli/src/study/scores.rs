//! The report of a study.

use floodfreq::plot;
use floodfreq::validation::{LevelScores, Measured, MethodScores, Results};
use serde_json::{Value, json};

use crate::report::{Report, merged};

pub(super) fn report(studies: &[Results], timing: bool) -> Report {
    let describe = |results: &Results| {
        let regional = results.name() == "regional";
        let methods: Vec<Value> = results
            .methods()
            .iter()
            .map(|method| describe_method(method, regional, timing))
            .collect();
        let whole =
            |value: f64| if value.fract() == 0.0 { json!(value as i64) } else { json!(value) };
        let settings =
            results.settings().iter().map(|(name, value)| (name.clone(), whole(*value))).collect();
        merged([
            json!({ "study": results.name(), "replicates": results.range().len() }),
            settings,
            json!({ "methods": methods }),
        ])
    };
    let figure = |results: &Results| {
        let settings: Vec<String> =
            results.settings().iter().map(|(name, value)| format!("{name} {value}")).collect();
        plot::study_errors(results).with_title(format!(
            "{}: {}",
            results.name(),
            settings.join(", ")
        ))
    };
    let report = match studies {
        [only] if only.name() == "regional" => {
            Report::new(describe(only), &["methods", "quantiles"])
        }
        _ => Report::new(
            json!({ "studies": studies.iter().map(describe).collect::<Vec<_>>() }),
            &["studies", "methods", "quantiles"],
        ),
    };
    report.with_figures(studies.iter().map(figure))
}

fn describe_method(method: &MethodScores, regional: bool, timing: bool) -> Value {
    let counts = |counts: &[(floodfreq::ErrorKind, usize)]| {
        counts
            .iter()
            .map(|(kind, count)| (kind.to_string().replace(' ', "_"), *count))
            .collect::<Value>()
    };
    let facts = json!({
        "failures": counts(&method.failures),
        "interval_failures": counts(&method.interval_failures),
        "warned": method.warned,
        "quantiles": method.levels.iter().map(|level| describe_level(level, regional)).collect::<Vec<_>>(),
    });
    let time =
        if timing { json!({ "seconds_per_fit": method.seconds_per_fit }) } else { json!({}) };
    merged([
        json!({ "method": method.name }),
        measured("rank_score", Some(method.rank_score)),
        time,
        facts,
    ])
}

fn describe_level(level: &LevelScores, regional: bool) -> Value {
    let years = level.period.years();
    let place = if regional {
        json!({ "probability": (1e9 - 1e9 / years).round() / 1e9 })
    } else {
        json!({ "return_period": years })
    };
    let points =
        [("nbias", level.nbias), ("sd", level.sd), ("nmse", level.nmse), ("nrmse", level.nrmse)]
            .map(|(name, score)| (name, Some(score)));
    let intervals = [
        ("coverage", level.coverage),
        ("too_high", level.too_high),
        ("too_low", level.too_low),
        ("width", level.width),
    ];
    merged(
        [place]
            .into_iter()
            .chain(points.into_iter().chain(intervals).map(|(name, score)| measured(name, score))),
    )
}

fn measured(name: &str, score: Option<Measured>) -> Value {
    json!({ name: score.map(|score| score.value), format!("{name}_error"): score.map(|score| score.error) })
}

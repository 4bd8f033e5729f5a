//! The command that repeats a run.

use floodfreq_core::private::Named;
use serde_json::Value;

use crate::origin::Source;
use crate::report::{Settings, Style};

/// `command` is its first words. It has the options that were given and took part.
pub(super) fn line(command: &str, settings: &Settings, style: &Style) -> String {
    let shards: Vec<&Source> =
        settings.origin.sources.iter().filter(|own| own.holds == Source::SHARD).collect();
    let mut words = vec!["floodfreq".to_owned()];
    if shards.is_empty() {
        words.push(command.to_owned());
        words.extend(settings.values.get("file").map(|file| path(file.as_str().unwrap_or("FILE"))));
    } else {
        words.push("study merge".to_owned());
        words.extend(shards.iter().map(|shard| path(&shard.name)));
    }
    // A study's law is among its first words.
    let is_typed = |name: &&&str| !(command.starts_with("study") && **name == "distribution");
    for &name in settings.origin.given.iter().filter(is_typed) {
        words.extend(option(name, settings));
    }
    let of_style = [
        ("title", style.title.as_deref()),
        ("unit", style.unit.as_deref()),
        ("flow_axis", style.flow_axis.map(Named::name)),
        ("frequency_axis", style.frequency_axis.map(Named::name)),
    ];
    words.extend(of_style.into_iter().filter_map(|(name, value)| Some(with_value(name, value?))));
    words.push("--report report.html".to_owned());
    words.join(" ")
}

/// As it is typed, which for a few is not as the settings have it.
fn option(name: &str, settings: &Settings) -> Option<String> {
    let value = settings.values.get(name)?;
    let text = settings.get(name)?;
    Some(match (name, value) {
        (_, Value::Bool(is_on)) => is_on.then(|| flag(name))?,
        ("perception_threshold_sd", _) => return None,
        ("perception_threshold", _) => {
            match settings.get("perception_threshold_sd").filter(|sd| sd != "0") {
                Some(sd) => with_value(name, &format!("{text},{sd}")),
                None => with_value(name, &text),
            }
        }
        // The column alone is one of the file of flows, which is read as they are.
        ("rain", _)
            if settings.origin.given.contains(&"rain_column")
                && settings.get("file") == Some(text.clone()) =>
        {
            return None;
        }
        ("shape_prior", _) if value["normal"].is_object() => {
            with_value(name, &format!("{},{}", value["normal"]["mean"], value["normal"]["sd"]))
        }
        ("shard", _) => with_value(name, &text.replace(',', "/")),
        ("interval", _) if text.contains(' ') => flag(name),
        ("target", Value::Array(sites)) => sites
            .iter()
            .filter_map(|site| Some(with_value(name, site.as_str()?)))
            .collect::<Vec<_>>()
            .join(" "),
        _ => with_value(name, &text),
    })
}

fn flag(name: &str) -> String {
    format!("--{}", name.replace('_', "-"))
}

fn with_value(name: &str, value: &str) -> String {
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    format!("{}{joint}{}", flag(name), quoted(value))
}

fn path(name: &str) -> String {
    if name.starts_with('-') && name != "-" { quoted(&format!("./{name}")) } else { quoted(name) }
}

/// For a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-./,:=+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

//! Where the floods came from, which were used, and which were not.

use floodfreq_core::Warning;
use floodfreq_estimators::Flood;
use floodfreq_plot::private::Role;
use maud::{Markup, html};

use super::answer::with_unit;
use super::{details, site};
use crate::report::{Floods, Settings};
use crate::show::blocks::rounded;
use crate::show::listing::Listed;

pub(super) fn sources(settings: &Settings) -> Markup {
    html! {
        @if settings.get("file").is_none() && settings.origin.sources.is_empty() { p { "The flows were given in memory." } }
        dl {
            @for source in &settings.origin.sources {
                dt { (source.holds) }
                dd { (source.name) @if let Some(sum) = &source.sha256 { br; small { "SHA-256 " code { (sum) } } } }
            }
        }
    }
}

/// `count` is the number of floods that its results give.
pub(super) fn summary(floods: Option<&Floods>, count: Option<u64>, unit: &str) -> Markup {
    let Some(floods) = floods.filter(|floods| !floods.values().is_empty()) else {
        return html! { @if count == Some(0) { p { "The site has no floods of its own." } } };
    };
    let listed = floods.listed();
    let historical = listed.iter().filter(|own| own.role == Role::Historical).count();
    let span = floods.years().and_then(|years| years.iter().min().zip(years.iter().max()));
    html! {
        p {
            (listed.len() - historical)
            @if let Some(peaks) = floods.peaks() {
                " independent peaks above " (rounded(peaks.threshold())) " " (unit) " in " (format!("{:.1}", peaks.years())) " observed years"
            } @else {
                " annual maxima"
            }
            @if let Some((first, last)) = span {
                @if floods.peaks().is_some() { ", the first in " (first) " and the last in " (last) } @else { ", from " (first) " to " (last) }
            }
            @if historical > 0 { ", and " (historical) " historical flood" @if historical > 1 { "s" } }
            "."
        }
    }
}

pub(super) fn left_out(
    floods: Option<&Floods>,
    years: &[i32],
    warnings: &[Warning],
    settings: &Settings,
) -> Markup {
    let mut items: Vec<String> =
        warnings.iter().filter(|own| own.leaves_out()).map(site::sentence).collect();
    if !years.is_empty() {
        let run = |run: &[i32]| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        };
        let runs: Vec<String> = years.chunk_by(|a, b| a + 1 == *b).map(run).collect();
        items.push(format!("The years {}, as the settings ask.", runs.join(", ")));
    }
    if let Some(season) = settings.get("season") {
        items.push(format!(
            "All but the months {}, as the settings ask.",
            season.replace("..", " to ")
        ));
    }
    if let Some(low) = floods.map(|floods| floods.low) {
        let censored = |flow| {
            format!(
                "The sizes of {} low floods, which count only as years below {}, so that they do not bend the tail.",
                low.count(),
                size(Flood::Exact(flow))
            )
        };
        items.extend(low.threshold().filter(|_| low.count() > 0).map(censored));
        items.extend(low.dry_years().map(|count| {
            format!("{count} dry years, which have a chance of their own beside the fitted law.")
        }));
    }
    html! {
        @if !items.is_empty() {
            h3 { "Left out" }
            ul { @for item in items { li { (item) } } }
        } @else if floods.is_some() {
            p { "Nothing was left out." }
        }
    }
}

pub(super) fn table(floods: &Floods, unit: &str) -> Markup {
    let listed = floods.listed();
    let has = |role| listed.iter().any(|own| own.role == role);
    let row = |own: &Listed| {
        let mark = match own.role {
            Role::Gauged => "",
            Role::Historical => " H",
            Role::Censored => " C",
        };
        vec![own.when.clone().unwrap_or_else(|| "–".to_owned()), size(own.flood) + mark]
    };
    html! {
        @if !listed.is_empty() {
            (details::in_columns(&[if floods.dates().is_some() { "Date" } else { "Year" }, &with_unit("Flow", unit)], listed.iter().map(row).collect()))
        }
        @if has(Role::Historical) { p.note { "H: historical." } }
        @if has(Role::Censored) { p.note { "C: censored as a low flood." } }
    }
}

fn size(flood: Flood) -> String {
    // Seven digits hold any gauged value, and drop the noise of a change of unit.
    let written = |flow: f64| format!("{flow:.6e}").parse().unwrap_or(flow).to_string();
    let (lower, upper) = flood.bounds();
    match flood {
        Flood::Exact(flow) => written(flow),
        Flood::Above(_) => format!("over {}", written(lower)),
        Flood::Below(_) => format!("under {}", written(upper)),
        _ => format!("{} to {}", written(lower), written(upper)),
    }
}

//! The way to each of many sites: a table, and a map.

use std::collections::HashMap;

use maud::{Markup, html};

use floodfreq_numerics::private::order::Order;

use super::site::Part;

/// The longer side of the map's sites, and the room around them.
const SIDE: f64 = 560.0;
const MARGIN: f64 = 40.0;
/// A map of more sites has no room for their names.
const MOST_NAMED: usize = 30;

pub(super) fn anchor(place: usize) -> String {
    format!("site-{}", place + 1)
}

pub(super) fn table(parts: &[Part]) -> Markup {
    let first = parts.iter().find_map(|part| part.headline.as_ref());
    html! {
        div.wide { table.index {
            thead { tr {
                th { "Site" }
                th { "Floods" }
                @if let Some(first) = first { th { (first.years) "-year flood" } th { (first.confidence) " interval" } }
                th { "Warnings" }
            } }
            @for (place, part) in parts.iter().enumerate() {
                tr {
                    td { a href={ "#" (anchor(place)) } { (part.full_name) } }
                    td { @if let Some(count) = part.count { (count) } }
                    @if let Some(first) = first {
                        @if let Some(own) = part.headline.as_ref().filter(|own| own.years == first.years) {
                            td { (own.figures.estimate) " " (own.unit) } td { (own.figures.interval()) }
                        } @else {
                            td { "–" } td { "–" }
                        }
                    }
                    td { @if part.has_failed { "failed" } @else { (part.warnings.len()) } }
                }
            }
        } }
    }
}

/// `places` are each site's name, its place, and whether it helped a lone target.
pub(super) fn map(places: &[(&str, [f64; 2], bool)], parts: &[Part]) -> Markup {
    let ends = |axis: usize| {
        let values = || places.iter().map(move |(_, place, _)| place[axis]);
        (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max))
    };
    let (west, east) = ends(0);
    let (south, north) = ends(1);
    let scale = SIDE / (east - west).max(north - south);
    if places.is_empty() || !scale.is_normal() {
        return html! {};
    }
    let width = SIDE + 2.0 * MARGIN;
    let height = (scale * (north - south) + 2.0 * MARGIN).round();
    let left = 0.5 * (width - scale * (east - west));
    let reported: HashMap<&str, usize> =
        parts.iter().map(|part| part.name.as_str()).zip(0..).collect();
    let is_named = parts.len() <= MOST_NAMED;
    let dot = |&(name, [x, y], helped): &(&str, [f64; 2], bool)| {
        let x = (left + scale * (x - west)).round();
        let y = (MARGIN + scale * (north - y)).round();
        html! {
            @if let Some(&place) = reported.get(name) {
                a href={ "#" @if parts.len() == 1 { "answer" } @else { (anchor(place)) } } {
                    circle.reported cx=(x) cy=(y) r=(if is_named { 6.0 } else { 3.5 }) { title { (parts[place].full_name) } }
                    @if is_named { text x=(x) y=(y - 10.0) { (name) } }
                }
            } @else {
                circle.helped[helped] cx=(x) cy=(y) r=(if helped { 4.0 } else { 2.5 }) { title { (name) } }
            }
        }
    };
    // The reported sites lie on top.
    let mut ordered: Vec<_> = places.iter().collect();
    ordered.order_by_key(|(name, _, helped)| (reported.contains_key(name), *helped));
    html! {
        figure.map {
            svg viewBox={ "0 0 " (width) " " (height) } { @for place in ordered { (dot(place)) } }
            figcaption {
                "The sites, with north at the top. "
                @if parts.len() > 1 { "Each orange one leads to its part." } @else { "This one is orange." }
                @if places.iter().any(|(_, _, helped)| *helped) { " Its pooling group is blue." }
            }
        }
    }
}

//! Lines, bands and points as SVG, from coordinates on the page.

use std::collections::HashSet;

use super::{Mark, Point};

/// Those of Okabe and Ito that show on white.
const COLOURS: [&str; 7] =
    ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
const DASHES: [&str; 6] = ["none", "8 4", "2 3", "10 3 2 3", "14 4", "5 5"];
/// A circle, a triangle, a square and a diamond, each drawn from its centre.
const MARKERS: [&str; 4] = [
    "m-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0",
    "m0-4.4l4 7.2h-8z",
    "m-3-3h6v6h-6z",
    "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
];

/// A stroke of no length, whose round ends make a dot.
const DOT: &str = "h0";
const CROSS: &str = "m-3-3l6 6m0-6l-6 6";
/// Each leaves a bar at its bound.
const ARROW_UP: &str = "m-4 0h8m-4 0v-13m-3 4l3-4l3 4";
const ARROW_DOWN: &str = "m-4 0h8m-4 0v13m-3-4l3 4l3-4";

/// `series` counts the coloured series before this one.
pub(super) fn element(mark: Mark, series: usize, points: &[Point]) -> String {
    let colour = COLOURS[series % COLOURS.len()];
    let dash = DASHES[series % DASHES.len()];
    let stroke = |colour: &str, width: f64, dash: &str| {
        let dashed =
            if dash == "none" { String::new() } else { format!(r#" stroke-dasharray="{dash}""#) };
        format!(r#"fill="none" stroke="{colour}" stroke-width="{width}"{dashed}"#)
    };
    let (data, style) = match mark {
        Mark::Line => (line(points), stroke(colour, 2.0, dash)),
        Mark::Trace => (line(points), stroke(colour, 0.8, "none")),
        Mark::Guide => (line(points), stroke("#666666", 1.0, "4 3")),
        Mark::Faint => (line(points), stroke("#C4C4C4", 0.8, "none")),
        Mark::Band => (line(points), format!(r#"fill="{colour}" fill-opacity="0.16""#)),
        Mark::Points => (
            markers(points, MARKERS[series % MARKERS.len()]),
            format!(r#"fill="{colour}" stroke="white" stroke-width="0.4""#),
        ),
        Mark::Observed => {
            (markers(points, DOT), stroke("#222222", 4.6, "none") + r#" stroke-linecap="round""#)
        }
        Mark::Censored => (markers(points, CROSS), stroke("#777777", 1.3, "none")),
        Mark::AtLeast => (markers(points, ARROW_UP), stroke(colour, 1.5, "none")),
        Mark::AtMost => (markers(points, ARROW_DOWN), stroke(colour, 1.5, "none")),
        Mark::Range => (ranges(points), stroke(colour, 1.5, "none")),
        Mark::Text => return String::new(),
    };
    if data.is_empty() { data } else { format!("<path d=\"{data}\" {style}/>\n") }
}

fn is_finite(point: &Point) -> bool {
    point.0.is_finite() && point.1.is_finite()
}

/// Of the points that share a column of pixels, only the first, the extremes and the last show.
fn line(points: &[Point]) -> String {
    let mut data = String::new();
    let mut pen = 'M';
    let same_column =
        |a: &Point, b: &Point| !is_finite(a) || !is_finite(b) || a.0.round() == b.0.round();
    let crowded = points.len() > 2000;
    for column in points.chunk_by(|a, b| crowded && same_column(a, b) && is_finite(a)) {
        let shown = || column.iter().filter(|point| is_finite(point));
        let by_height = |a: &&Point, b: &&Point| a.1.total_cmp(&b.1);
        let mut kept: Vec<&Point> = [
            shown().next(),
            shown().min_by(by_height),
            shown().max_by(by_height),
            shown().next_back(),
        ]
        .into_iter()
        .flatten()
        .collect();
        kept.dedup();
        for (x, y) in kept {
            data += &format!("{}{x:.1} {y:.1}", std::mem::replace(&mut pen, 'L'));
        }
        if !column.iter().all(is_finite) {
            pen = 'M';
        }
    }
    data
}

fn markers(points: &[Point], shape: &str) -> String {
    let mut seen = HashSet::new();
    let distinct = points
        .iter()
        .filter(|point| is_finite(point) && seen.insert((point.0 as i32, point.1 as i32)));
    distinct.map(|(x, y)| format!("M{x:.1} {y:.1}{shape}")).collect()
}

/// An upright bar between each pair of points.
fn ranges(points: &[Point]) -> String {
    let bar = |ends: &[Point]| {
        let (x, from) = ends[0];
        let (_, to) = ends[1];
        format!("M{:.1} {from:.1}h6m-3 0V{to:.1}m-3 0h6", x - 3.0)
    };
    points.chunks_exact(2).filter(|ends| ends.iter().all(is_finite)).map(bar).collect()
}

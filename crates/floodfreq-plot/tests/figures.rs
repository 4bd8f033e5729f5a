//! Tests of the public interface.

use floodfreq_distributions::Gumbel;
use floodfreq_plot::{Axis, Figure, Page, ReturnLevels};

/// The vertices of each stretch of the first coloured line, in pixels from the frame's top left.
fn line(figure: &Figure) -> Vec<Vec<[f64; 2]>> {
    let svg = figure.to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let data = document
        .descendants()
        .find(|node| node.attribute("stroke") == Some("#0072B2"))
        .unwrap()
        .attribute("d")
        .unwrap();
    let vertex = |text: &str| {
        text.split_once(' ').map(|(x, y)| [x.parse().unwrap(), y.parse().unwrap()]).unwrap()
    };
    data.split('M').skip(1).map(|stretch| stretch.split('L').map(vertex).collect()).collect()
}

#[test]
fn points_land_where_their_axes_say_and_a_gap_breaks_a_line() {
    let axes = Figure::new(
        Axis::linear("x").with_range(0.0, 10.0),
        Axis::logarithmic("y").with_range(1.0, 100.0),
    );
    let figure = axes.with_line("", [(0.0, 1.0), (5.0, 10.0), (6.0, f64::NAN), (10.0, 100.0)]);
    assert_eq!(line(&figure), [vec![[0.0, 340.0], [270.0, 170.0]], vec![[540.0, 0.0]]]);
}

#[test]
fn a_gumbel_curve_is_straight() {
    let points = line(
        &ReturnLevels::new(None).with_curve("", &Gumbel::new(100.0, 30.0).unwrap()).into_figure(),
    )
    .concat();
    let ([x0, y0], [x1, y1]) = (points[0], points[points.len() - 1]);
    assert!(
        points.len() > 40
            && points.iter().all(|[x, y]| (y - y0 - (y1 - y0) * (x - x0) / (x1 - x0)).abs() < 0.2)
    );
}

#[test]
fn a_long_line_is_thinned_and_keeps_its_spike() {
    let axes = Figure::new(Axis::linear("x"), Axis::linear("y").with_range(0.0, 1.0));
    let points = line(&axes.with_line(
        "",
        (0..1_000_000).map(|i| (f64::from(i), if i == 777_777 { 1.0 } else { 0.1 })),
    ))
    .concat();
    assert!(points.len() < 2500 && points.iter().any(|point| point[1] == 0.0));
}

#[test]
fn any_numbers_give_a_valid_document() {
    let odd = [0.0, -1.0, 1.0, 1e-310, 1e299, f64::MAX, f64::MIN, f64::INFINITY, f64::NAN];
    let mut figures = vec![Figure::new(Axis::linear("<&>"), Axis::linear(""))];
    for axis in [Axis::linear("x"), Axis::logarithmic("x"), Axis::return_period()] {
        for (a, b) in odd.into_iter().flat_map(|a| odd.map(|b| (a, b))) {
            let figure = Figure::new(axis.clone(), axis.clone().with_range(a, b));
            figures.push(
                figure
                    .with_line("a", [(a, b), (b, a)])
                    .with_points("b", [(a, a)])
                    .with_band("a", [(a, a, b), (b, a, b)]),
            );
        }
    }
    let svg = Page::new(figures).to_svg();
    assert!(
        roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN") && !svg.contains("inf")
    );
}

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
    for axis in [
        Axis::linear("x"),
        Axis::logarithmic("x"),
        Axis::return_period(),
        Axis::exceedance_percent(),
    ] {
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

/// The left and right ends of each text that has this height on the page, if a digit is 7.3 wide.
fn texts_at(svg: &str, y: &str) -> Vec<[f64; 2]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text") && node.attribute("y") == Some(y));
    let ends = |node: roxmltree::Node<'_, '_>| {
        let x: f64 = node.attribute("x").unwrap().parse().unwrap();
        let half = 3.65 * node.text().unwrap().chars().count() as f64;
        [x - half, x + half]
    };
    texts.map(ends).collect()
}

#[test]
fn long_ticks_touch_neither_each_other_nor_the_label() {
    let axis = || Axis::linear("Flow").with_range(1_234_567.01, 1_234_567.09);
    let svg = Figure::new(axis(), axis()).to_svg();
    let across = texts_at(&svg, "392");
    assert!(across.len() >= 3 && across.windows(2).all(|pair| pair[0][1] < pair[1][0]));
    assert!(across.iter().all(|ends| ends[1] <= 640.0));
    // The label reaches 20 from the edge, and the ticks end at their x.
    let document = roxmltree::Document::parse(&svg).unwrap();
    let is_upright = |node: &roxmltree::Node<'_, '_>| {
        node.text().is_some_and(|text| text.starts_with("123"))
            && node.attribute("y").is_some_and(|y| y != "392")
    };
    let tick = document.descendants().find(is_upright).unwrap();
    let [left, right] = texts_at(&svg, tick.attribute("y").unwrap())[0];
    assert!(0.5 * (left + right) - (right - left) > 20.0);
}

#[test]
fn a_normal_law_is_straight_on_the_axis_of_percents() {
    // The periods of one standard deviation below the mean, of the mean, and of two above it.
    let points = [(1.0 / 0.841_344_746, -1.0), (2.0, 0.0), (1.0 / 0.022_750_132, 2.0)];
    let figure = Figure::new(Axis::exceedance_percent(), Axis::linear("z")).with_line("", points);
    let [[a, _], [b, _], [c, _]] = line(&figure)[0][..] else { panic!() };
    assert!(((c - b) / (b - a) - 2.0).abs() < 0.005);
    assert!(figure.to_svg().contains(">50</text>"));
}

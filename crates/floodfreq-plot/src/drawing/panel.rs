//! One figure laid out: its title, frame, axes and legend.

use super::axis::Scale;
use super::{Figure, Layer, Mark, Point, escaped, marks};

pub(super) const WIDTH: f64 = 640.0;
/// The left, top, width and height of the frame.
const FRAME: [f64; 4] = [78.0, 34.0, 540.0, 340.0];
const LEGEND_TOP: f64 = FRAME[1] + FRAME[3] + 66.0;
/// A generous width of one character.
const LETTER: f64 = 7.0;

fn text((x, y): Point, anchor: &str, more: &str, content: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{more}>{}</text>\n",
        escaped(content, 72)
    )
}

impl Layer {
    fn is_coloured(&self) -> bool {
        matches!(self.mark, Mark::Line | Mark::Trace | Mark::Points | Mark::Band)
    }
}

impl Figure {
    /// Its SVG elements, and its height.
    pub(super) fn panel(&self) -> (String, f64) {
        let [left, top, width, height] = FRAME;
        let ends = [0, 1].map(|i| {
            let values = |band: bool| {
                self.layers
                    .iter()
                    .filter(move |layer| (layer.mark == Mark::Band) == band)
                    .flat_map(|layer| &layer.points)
                    .map(|point| [point.0, point.1][i])
            };
            self.axes[i].ends(values(false), values(true))
        });
        let share = |i: usize, place: f64| (place - ends[i].0) / (ends[i].1 - ends[i].0);
        let mut svg = text(
            (left + 0.5 * width, 20.0),
            "middle",
            r#" font-size="15" font-weight="bold""#,
            &self.title,
        );
        for (place, label) in self.axes[0].ticks(ends[0]) {
            let x = left + width * share(0, place);
            svg += &format!(
                "<path d=\"M{x:.1} {top}v{height}\" stroke=\"#E6E6E6\"/>\n{}",
                text((x, top + height + 18.0), "middle", "", &label)
            );
        }
        for (place, label) in self.axes[1].ticks(ends[1]) {
            let y = top + height * (1.0 - share(1, place));
            svg += &format!(
                "<path d=\"M{left} {y:.1}h{width}\" stroke=\"#E6E6E6\"/>\n{}",
                text((left - 6.0, y + 4.5), "end", "", &label)
            );
        }
        svg += &text((left + 0.5 * width, top + height + 40.0), "middle", "", &self.axes[0].label);
        svg += &text(
            (-top - 0.5 * height, 16.0),
            "middle",
            r#" transform="rotate(-90)""#,
            &self.axes[1].label,
        );

        // An inner document clips what it holds.
        svg += &format!("<svg x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\">\n");
        let mut layers: Vec<&Layer> = self.layers.iter().collect();
        layers.sort_by_key(|layer| layer.mark != Mark::Band);
        for layer in layers {
            let along = |i: usize, value: f64| {
                let place = self.axes[i].place(value);
                if place.is_finite() || layer.mark == Mark::Band {
                    share(i, place).clamp(-100.0, 100.0)
                } else {
                    f64::NAN
                }
            };
            let points: Vec<Point> = layer
                .points
                .iter()
                .map(|&(x, y)| (width * along(0, x), height * (1.0 - along(1, y))))
                .collect();
            svg += &marks::element(layer.mark, self.series_of(layer), &points);
            let places = points
                .iter()
                .filter(|point| layer.mark == Mark::Text && (point.0 + point.1).is_finite());
            svg.extend(
                places.map(|&(x, y)| {
                    text((x, y + 4.0), "middle", r#" font-size="12""#, &layer.label)
                }),
            );
        }
        svg += "</svg>\n";
        if self.axes[0].scale != Scale::Hidden {
            svg += &format!(
                "<path d=\"M{left} {top}h{width}v{height}h-{width}z\" fill=\"none\" stroke=\"#333333\"/>\n"
            );
        }
        let (legend, bottom) = self.legend();
        (svg + &legend, bottom)
    }

    /// The labels of some layers, each once.
    fn labels(&self, wanted: impl Fn(&Layer) -> bool) -> Vec<&str> {
        let mut seen = std::collections::HashSet::new();
        self.layers
            .iter()
            .filter(|layer| wanted(layer))
            .map(|layer| layer.label.as_str())
            .filter(|&label| seen.insert(label))
            .collect()
    }

    fn series_of(&self, layer: &Layer) -> usize {
        if layer.is_coloured() {
            self.labels(Layer::is_coloured)
                .iter()
                .take_while(|&&label| label != layer.label)
                .count()
        } else {
            0
        }
    }

    /// It lies under the frame, where it hides nothing. Gives its bottom too.
    fn legend(&self) -> (String, f64) {
        let (mut svg, mut x, mut y) = (String::new(), FRAME[0], LEGEND_TOP);
        for label in self.labels(|layer| {
            layer.mark != Mark::Text && !layer.label.is_empty() && !layer.points.is_empty()
        }) {
            let width = 36.0 + LETTER * label.chars().count().min(72) as f64;
            if x > FRAME[0] && x + width > WIDTH - 10.0 {
                (x, y) = (FRAME[0], y + 20.0);
            }
            let mut drawn = Vec::new();
            for layer in self.layers.iter().filter(|layer| layer.label == label) {
                let sample = match layer.mark {
                    _ if drawn.contains(&layer.mark) => continue,
                    Mark::Band => {
                        vec![(x, y - 7.0), (x + 28.0, y - 7.0), (x + 28.0, y + 7.0), (x, y + 7.0)]
                    }
                    Mark::Points | Mark::Observed => vec![(x + 14.0, y)],
                    _ => vec![(x, y), (x + 28.0, y)],
                };
                drawn.push(layer.mark);
                svg += &marks::element(layer.mark, self.series_of(layer), &sample);
            }
            svg += &text((x + 34.0, y + 4.5), "start", "", label);
            x += width + 12.0;
        }
        let bottom = if svg.is_empty() { y - 12.0 } else { y + 18.0 };
        (svg, bottom)
    }
}

//! One figure laid out: its title, frame, axes and legend.

use floodfreq_numerics::private::order::Order;

use super::axis::Scale;
use super::{Figure, Layer, Mark, Point, escaped, marks};

pub(super) const WIDTH: f64 = 640.0;
const FRAME_RIGHT: f64 = 618.0;
const FRAME_HEIGHT: f64 = 340.0;
/// The least room on the left of the frame, which grows for long ticks.
const LEAST_MARGIN: f64 = 78.0;
/// A generous width of one character.
const LETTER: f64 = 7.3;
const LONGEST_LABEL: usize = 72;

/// Where the frame lies, and the places on each axis of its two ends.
struct Frame {
    left: f64,
    top: f64,
    ends: [(f64, f64); 2],
}

impl Frame {
    fn width(&self) -> f64 {
        FRAME_RIGHT - self.left
    }

    fn bottom(&self) -> f64 {
        self.top + FRAME_HEIGHT
    }

    /// From 0 at the start of an axis to 1 at its end.
    fn share(&self, axis: usize, place: f64) -> f64 {
        let (start, end) = self.ends[axis];
        (place - start) / (end - start)
    }
}

/// `more` is any further attributes.
fn text((x, y): Point, more: &str, content: &str) -> String {
    format!("<text x=\"{x:.0}\" y=\"{y:.0}\"{more}>{}</text>\n", escaped(content, LONGEST_LABEL))
}

fn width_of(text: &str) -> f64 {
    LETTER * text.chars().count().min(LONGEST_LABEL) as f64
}

/// Centred on the page, in letters of this size or as much smaller as it needs.
fn heading(y: f64, size: f64, more: &str, content: &str) -> String {
    const LONGEST: usize = 110;
    /// A letter's mean width over its size, in bold.
    const SLENDERNESS: f64 = 0.56;

    let letters = content.chars().count().min(LONGEST) as f64;
    let size = size.min((WIDTH - 10.0) / (SLENDERNESS * letters));
    let x = 0.5 * WIDTH;
    let content = escaped(content, LONGEST);
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size:.1}\"{more}>{content}</text>\n")
}

impl Layer {
    fn is_coloured(&self) -> bool {
        !matches!(
            self.mark,
            Mark::Guide | Mark::Faint | Mark::Observed | Mark::Censored | Mark::Text
        )
    }
}

impl Figure {
    /// Its SVG elements, and its height.
    pub(super) fn panel(&self) -> (String, f64) {
        let ends = [0, 1].map(|axis| self.ends(axis));
        let ticks = [0, 1].map(|axis| self.axes[axis].ticks(ends[axis]));
        let widest_tick = ticks[1].iter().map(|(_, label)| width_of(label)).fold(0.0, f64::max);
        let frame = Frame {
            left: LEAST_MARGIN.max(widest_tick + 34.0).round(),
            top: if self.subtitle.is_empty() { 34.0 } else { 50.0 },
            ends,
        };
        let mut svg = heading(20.0, 15.0, r#" font-weight="bold""#, &self.title);
        if !self.subtitle.is_empty() {
            svg += &heading(39.0, 13.0, "", &self.subtitle);
        }
        svg += &self.axes_of(&frame, &ticks);
        svg += &self.layers_in(&frame);
        if self.axes[0].scale != Scale::Hidden {
            let left = frame.left;
            let top = frame.top;
            svg += &format!(
                "<path d=\"M{left} {top}H{FRAME_RIGHT}v{FRAME_HEIGHT}H{left}z\" fill=\"none\" stroke=\"#333333\"/>\n"
            );
        }
        let (legend, bottom) = self.legend(frame.bottom() + 66.0);
        (svg + &legend, bottom)
    }

    fn ends(&self, axis: usize) -> (f64, f64) {
        let values = |of_bands: bool| {
            let layers =
                self.layers.iter().filter(move |layer| (layer.mark == Mark::Band) == of_bands);
            layers.flat_map(|layer| &layer.points).map(|point| [point.0, point.1][axis])
        };
        self.axes[axis].ends(values(false), values(true))
    }

    /// The grid, the ticks and the two labels.
    fn axes_of(&self, frame: &Frame, [across, upright]: &[Vec<(f64, String)>; 2]) -> String {
        let mut grid = String::new();
        let mut texts = String::new();
        let mut free_from = 0.0;
        for (place, label) in across {
            let x = frame.left + frame.width() * frame.share(0, *place);
            grid += &format!("M{x:.1} {}v{FRAME_HEIGHT}", frame.top);
            // A tick that would touch the one before it, or the edge, keeps only its line.
            let half = 0.5 * width_of(label) + 2.0;
            if x - half >= free_from && x + half <= WIDTH {
                texts += &text((x, frame.bottom() + 18.0), "", label);
                free_from = x + half;
            }
        }
        texts += "<g text-anchor=\"end\">\n";
        for (place, label) in upright {
            let y = frame.bottom() - FRAME_HEIGHT * frame.share(1, *place);
            grid += &format!("M{} {y:.1}H{FRAME_RIGHT}", frame.left);
            texts += &text((frame.left - 6.0, y + 4.5), "", label);
        }
        texts += "</g>\n";
        texts += &text(
            (frame.left + 0.5 * frame.width(), frame.bottom() + 40.0),
            "",
            &self.axes[0].label,
        );
        texts += &text(
            (-frame.top - 0.5 * FRAME_HEIGHT, 16.0),
            r#" transform="rotate(-90)""#,
            &self.axes[1].label,
        );
        format!("<path d=\"{grid}\" stroke=\"#E6E6E6\"/>\n{texts}")
    }

    /// An inner document, which clips what it holds.
    fn layers_in(&self, frame: &Frame) -> String {
        let left = frame.left;
        let top = frame.top;
        let width = frame.width();
        let mut svg =
            format!("<svg x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{FRAME_HEIGHT}\">\n");
        let mut layers: Vec<&Layer> = self.layers.iter().collect();
        layers.order_by_key(|layer| layer.mark != Mark::Band);
        for layer in layers {
            let along = |axis: usize, value: f64| {
                let place = self.axes[axis].place(value);
                match layer.mark {
                    Mark::Guide if value.is_infinite() => f64::from(value > 0.0),
                    Mark::Band | Mark::Range => frame.share(axis, place).clamp(-100.0, 100.0),
                    _ if place.is_finite() => frame.share(axis, place).clamp(-100.0, 100.0),
                    _ => f64::NAN,
                }
            };
            let on_page =
                |&(x, y): &Point| (width * along(0, x), FRAME_HEIGHT * (1.0 - along(1, y)));
            let points: Vec<Point> = layer.points.iter().map(on_page).collect();
            svg += &marks::element(layer.mark, self.series_of(layer), &points);
            let places = points
                .iter()
                .filter(|point| layer.mark == Mark::Text && (point.0 + point.1).is_finite());
            svg.extend(
                places.map(|&(x, y)| text((x, y + 4.0), r#" font-size="12""#, &layer.label)),
            );
        }
        svg + "</svg>\n"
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
    fn legend(&self, top: f64) -> (String, f64) {
        let mut svg = String::new();
        let mut x = LEAST_MARGIN;
        let mut y = top;
        for label in self.labels(|layer| {
            layer.mark != Mark::Text && !layer.label.is_empty() && !layer.points.is_empty()
        }) {
            let width = 36.0 + 0.9 * width_of(label);
            if x > LEAST_MARGIN && x + width > WIDTH - 10.0 {
                x = LEAST_MARGIN;
                y += 20.0;
            }
            let mut drawn = Vec::new();
            for layer in self.layers.iter().filter(|layer| layer.label == label) {
                let sample = match layer.mark {
                    _ if drawn.contains(&layer.mark) || layer.points.is_empty() => continue,
                    Mark::Band => {
                        vec![(x, y - 7.0), (x + 28.0, y - 7.0), (x + 28.0, y + 7.0), (x, y + 7.0)]
                    }
                    Mark::Points | Mark::Observed | Mark::Censored => vec![(x + 14.0, y)],
                    Mark::Range => vec![(x + 14.0, y - 7.0), (x + 14.0, y + 7.0)],
                    Mark::AtLeast => vec![(x + 14.0, y + 6.0)],
                    Mark::AtMost => vec![(x + 14.0, y - 6.0)],
                    _ => vec![(x, y), (x + 28.0, y)],
                };
                drawn.push(layer.mark);
                svg += &marks::element(layer.mark, self.series_of(layer), &sample);
            }
            svg += &text((x + 34.0, y + 4.5), r#" text-anchor="start""#, label);
            x += width + 12.0;
        }
        let bottom = if svg.is_empty() { y - 12.0 } else { y + 18.0 };
        (svg, bottom)
    }
}

use std::path::Path;

use floodfreq_core::Result;
use floodfreq_core::private::write_whole;

use super::Figure;
use super::panel::WIDTH;

/// Several figures in one document, two to a row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page(Vec<Figure>);

impl Page {
    /// The figures, in reading order.
    pub fn new(figures: impl IntoIterator<Item = Figure>) -> Self {
        Self(figures.into_iter().collect())
    }

    /// A whole SVG document.
    pub fn to_svg(&self) -> String {
        let mut body = String::new();
        let mut top = 0.0;
        for row in self.0.chunks(2) {
            let mut tallest = 0.0;
            for (figure, left) in row.iter().zip([0.0, WIDTH]) {
                let (panel, height) = figure.panel();
                body += &format!("<g transform=\"translate({left} {top})\">\n{panel}</g>\n");
                tallest = height.max(tallest);
            }
            top += tallest;
        }
        let width = WIDTH * self.0.len().clamp(1, 2) as f64;
        let height = f64::max(top, 1.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" text-anchor=\"middle\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
        )
    }

    /// Writes that document, whole or not at all.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_whole(path.as_ref(), self.to_svg().as_bytes())
    }
}

use floodfreq_core::{Result, Warning, ensure};

use super::Source;

/// A table that is being written from a file of another kind, with tabs between its cells.
#[derive(Default)]
pub(crate) struct TableText(Vec<u8>);

impl TableText {
    const LARGEST: usize = 1 << 30;

    pub(crate) fn add(&mut self, cells: impl IntoIterator<Item: AsRef<str>>) -> Result<()> {
        for (i, cell) in cells.into_iter().enumerate() {
            self.0.extend((i > 0).then_some(b'\t'));
            // No cell may end its row, or open a quotation or a comment.
            let plain = |byte: u8| if byte < b' ' || byte == b'"' { b' ' } else { byte };
            self.0.extend(cell.as_ref().trim_start_matches(['#', ' ']).bytes().map(plain));
        }
        self.0.push(b'\n');
        ensure!(
            self.0.len() <= Self::LARGEST,
            Format,
            "as a table it would pass the limit of 1 GiB; split it by site"
        );
        Ok(())
    }

    pub(crate) fn into_source(self, warnings: Vec<Warning>) -> Result<Source<'static>> {
        Source::of_sheet(self.0, warnings)
    }
}

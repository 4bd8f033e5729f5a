use std::io::{ErrorKind, Read};

use floodfreq_core::{Result, ensure};

use super::file::{LARGEST_FILE, too_large, unreadable};

/// The most bytes that a line may have.
pub(super) const LONGEST_LINE: usize = 1 << 20;

/// The lines of a text, which end in LF, CR or both.
pub(crate) struct Lines<R> {
    source: R,
    buffer: Vec<u8>,
    /// The part of the buffer that is read and not yet handed out.
    start: usize,
    end: usize,
    total: u64,
    ended: bool,
    after_return: bool,
    number: u64,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(source: R) -> Self {
        Self {
            source,
            buffer: vec![0; 1 << 16],
            start: 0,
            end: 0,
            total: 0,
            ended: false,
            after_return: false,
            number: 0,
        }
    }

    /// The next line and its number, without any byte-order mark.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(u64, &[u8])>> {
        let mut searched = 0;
        let length = loop {
            match memchr::memchr2(b'\n', b'\r', &self.buffer[self.start + searched..self.end]) {
                Some(0)
                    if searched == 0 && self.after_return && self.buffer[self.start] == b'\n' =>
                {
                    self.start += 1;
                    self.after_return = false;
                }
                Some(found) => break searched + found,
                None if self.ended && self.start == self.end => return Ok(None),
                None if self.ended => break self.end - self.start,
                None => {
                    searched = self.end - self.start;
                    self.refill()?;
                }
            }
        };
        let mut line = &self.buffer[self.start..self.start + length];
        self.after_return = self.buffer.get(self.start + length) == Some(&b'\r');
        self.start = self.end.min(self.start + length + 1);
        self.number += 1;
        while let Some(rest) = line.strip_prefix("\u{feff}".as_bytes()) {
            line = rest;
        }
        Ok(Some((self.number, line)))
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            ensure!(
                self.end < LONGEST_LINE,
                Format,
                "line {} is longer than the limit of 1 MiB",
                self.number + 1
            );
            self.buffer.resize(2 * self.end, 0);
        }
        match self.source.read(&mut self.buffer[self.end..]) {
            Ok(count) => {
                (self.end, self.total, self.ended) =
                    (self.end + count, self.total + count as u64, count == 0)
            }
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(cause) => return Err(unreadable(cause)),
        }
        if self.total > LARGEST_FILE { Err(too_large()) } else { Ok(()) }
    }
}

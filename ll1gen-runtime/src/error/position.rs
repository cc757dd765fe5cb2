//! Lines and columns from byte offsets.

use crate::input::mark_length;

/// Finds lines and columns, counting on from the last place that it found.
#[derive(Default)]
pub(crate) struct Locator {
    offset: usize,
    /// Line breaks before `offset`.
    breaks: usize,
}

impl Locator {
    /// Both count from 1. A byte that is not UTF-8 takes one column.
    pub fn locate(&mut self, bytes: &[u8], offset: usize) -> (usize, usize) {
        let offset = offset.min(bytes.len());
        let between = bytes.get(offset.min(self.offset)..offset.max(self.offset)).unwrap_or_default();
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count();
        self.breaks = if offset < self.offset { self.breaks - breaks } else { self.breaks + breaks };
        self.offset = offset;
        let line = bytes.get(line_start(bytes, offset)..offset).unwrap_or_default();
        // Between CR and LF is where LF alone would be.
        let mut column = 1 - usize::from(line.last() == Some(&b'\r') && bytes.get(offset) == Some(&b'\n'));
        let mut expected_continuations = 0;
        for &byte in line {
            if byte & 0xc0 == 0x80 && expected_continuations > 0 {
                expected_continuations -= 1;
            } else {
                expected_continuations = byte.leading_ones().saturating_sub(1);
                column += 1;
            }
        }
        (self.breaks + 1, column)
    }
}

/// Where the line that holds `offset` starts, after any byte-order mark.
pub(super) fn line_start(bytes: &[u8], offset: usize) -> usize {
    let before = bytes.get(..offset).unwrap_or_default();
    before.iter().rposition(|&byte| byte == b'\n').map_or(mark_length(before), |at| at + 1)
}

//! The lines written so far, and how words and comments are added to them.

use super::words::{self, Code, Word};
use super::{INDENT, WIDTH};
use crate::skeleton::{Piece, Role};
use unicode_width::UnicodeWidthStr;

/// The least room before an action, or before a comment at the end of a line.
pub(super) const GAP: usize = 2;

/// Comments at the ends of neighbouring lines are aligned, except after a line that is longer than this.
const LONGEST_ALIGNED: usize = 72;

#[derive(Default)]
struct Line {
    /// It holds line ends if one of its pieces does.
    code: String,
    /// Where the code ends.
    column: usize,
    comment: Option<String>,
    /// Whether a comment has made it wrong to add more.
    is_closed: bool,
}

pub(super) struct Page<'a> {
    /// What is being formatted.
    pub text: &'a str,
    /// Indents count from here.
    pub margin: usize,
    lines: Vec<Line>,
    /// The first line of the file or of the block, which is never blank.
    top: usize,
}

impl<'a> Page<'a> {
    pub fn new(text: &'a str, margin: usize) -> Self {
        Page { text, margin, lines: Vec::new(), top: 0 }
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    pub fn has_several_lines_since(&self, first: usize) -> bool {
        self.lines.len() > first + 1 || self.lines[first].code.contains('\n')
    }

    /// Counted from the margin.
    pub fn column(&self) -> usize {
        self.lines.last().map_or(0, |line| line.column.saturating_sub(self.margin))
    }

    pub fn is_closed(&self) -> bool {
        self.lines.last().is_none_or(|line| line.is_closed)
    }

    /// Whether a line that ends at this column is short enough.
    pub fn fits(&self, column: usize) -> bool {
        self.margin + column <= WIDTH
    }

    pub fn open_block(&mut self) {
        self.margin += INDENT;
        self.top = self.lines.len();
    }

    pub fn start_line(&mut self, indent: usize) {
        self.lines.push(Line::default());
        self.pad(self.margin + indent);
    }

    pub fn blank_line(&mut self) {
        self.insert_blank_line(self.lines.len());
    }

    pub fn insert_blank_line(&mut self, index: usize) {
        if index > self.top && !self.lines[index - 1].code.is_empty() {
            self.lines.insert(index, Line { is_closed: true, ..Line::default() });
        }
    }

    pub fn pad(&mut self, width: usize) {
        self.push(&" ".repeat(width));
    }

    pub fn push(&mut self, text: &str) {
        let Some(line) = self.lines.last_mut() else { return };
        line.code += text;
        line.column = text.rsplit_once('\n').map_or(line.column + text.width(), |(_, last)| last.width());
    }

    /// Adds pieces to a line that was just started. Further lines get `indent`.
    pub fn fill(&mut self, pieces: &[Piece], indent: usize) {
        let words = words::words(self.text, pieces);
        for (index, word) in words.iter().enumerate() {
            let code = match word {
                Word::Code(code) => code,
                Word::Comment(comment) => {
                    self.comment(comment, indent);
                    continue;
                }
            };
            // A group moves to the next line whole, if it fits there.
            let whole = whole_width(code, &words[index + 1..]);
            let width = if self.fits(indent + whole) { whole } else { first_line_width(code) };
            let overflows = code.may_start_line && self.column() > indent && !self.fits(self.column() + 1 + width);
            if self.is_closed() || overflows {
                self.start_line(indent);
            } else if index > 0 {
                self.push(" ");
            }
            self.push(&code.text);
        }
    }

    /// Whether a comment that comes next is to have a line to itself.
    pub fn stands_alone(&self, comment: &Piece) -> bool {
        self.is_closed() || words::starts_line(self.text, comment)
    }

    /// `indent` is for a comment that stands alone.
    pub fn comment(&mut self, comment: &Piece, indent: usize) {
        let written = &self.text[comment.span.range()];
        // In Markdown, spaces at the end of a line have a meaning.
        let written = if comment.role == Role::Doc { written.trim_end_matches('\r') } else { written.trim_end() };
        let mut trailing = None;
        if self.stands_alone(comment) {
            self.start_line(indent);
            self.push(written);
        } else if words::is_line_comment(self.text, comment) {
            trailing = Some(written.to_owned());
        } else {
            return self.push(&format!(" {written}"));
        }
        if let Some(line) = self.lines.last_mut() {
            line.comment = trailing;
            line.is_closed = true;
        }
    }

    pub fn follows_blank_line(&self, piece: &Piece) -> bool {
        let before = &self.text[..piece.span.start as usize];
        before[before.trim_end().len()..].matches('\n').count() > 1
    }

    pub fn finish(self) -> String {
        let mut text = String::new();
        for run in self.lines.chunk_by(|line, next| line.comment.is_some() && next.comment.is_some()) {
            let aligned = run.iter().map(|line| line.column).filter(|&column| column <= LONGEST_ALIGNED).max();
            for line in run {
                text += &line.code;
                if let Some(comment) = &line.comment {
                    text += &" ".repeat(aligned.unwrap_or(0).saturating_sub(line.column) + GAP);
                    text += comment;
                }
                text.push('\n');
            }
        }
        text
    }
}

fn first_line_width(code: &Code) -> usize {
    code.text.lines().next().map_or(0, str::width)
}

/// The width of a word, with the rest of any group that it opens.
fn whole_width(first: &Code, after: &[Word<'_>]) -> usize {
    let inside = after.iter().map_while(|word| match word {
        Word::Code(code) if code.is_nested && !first.is_nested => Some(1 + first_line_width(code)),
        _ => None,
    });
    first_line_width(first) + inside.sum::<usize>()
}

//! Bytes to lines: unpacked, decoded, with every line end made `\n`, and within the limits.

mod decode;

use std::io::{self, BufRead, Read};

use flate2::read::MultiGzDecoder;

use self::decode::Decoder;
use super::error::{Fault, Place, Result, bail};
use super::limits::{MAX_LINE, MAX_SIZE};

const CHUNK: usize = 1 << 16;
const MOST_PREVIEWED: usize = 4 << 20;

/// The text of an input, a chunk at a time.
pub(super) struct Source<'a> {
    bytes: Box<dyn Read + 'a>,
    size: u64,
    decoder: Decoder,
    text: String,
    /// How much of `text` has been handed out.
    position: usize,
    line: u64,
    ended: bool,
}

impl<'a> Source<'a> {
    pub(super) fn new(bytes: impl Read + 'a, encoding: Option<&str>) -> Result<Self> {
        let mut bytes: Box<dyn Read> = Box::new(bytes);
        let mut start = read_chunk(&mut bytes)?;
        if start.starts_with(&[0x1F, 0x8B]) {
            bytes = Box::new(MultiGzDecoder::new(io::Cursor::new(start).chain(bytes)));
            start = read_chunk(&mut bytes)?;
        }
        let decoder = Decoder::new(&start, encoding)?;
        let text = String::new();
        let mut source = Self { bytes, size: 0, decoder, text, position: 0, line: 0, ended: false };
        source.append(&start)?;
        Ok(source)
    }

    /// The number of the line that was read last.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// What had to be assumed about the encoding.
    pub(super) fn note(&self) -> Option<&str> {
        self.decoder.note.as_deref()
    }

    /// The start of the unread text: a chunk or more, and past any long opening comment.
    pub(super) fn preview(&mut self) -> Result<&str> {
        let mut wanted = CHUNK;
        loop {
            while !self.ended && self.text.len() - self.position < wanted {
                self.refill()?;
            }
            let lines = self.text[self.position..].lines();
            let has_content =
                lines.filter(|line| !line.is_empty() && !line.starts_with('#')).nth(2).is_some();
            if has_content || self.ended || wanted >= MOST_PREVIEWED {
                return Ok(&self.text[self.position..]);
            }
            wanted *= 2;
        }
    }

    /// The next line without its end, and its number.
    #[inline]
    pub(super) fn next_line(&mut self) -> Result<Option<(u64, &str)>> {
        let mut searched = 0;
        let length = loop {
            let unread = &self.text.as_bytes()[self.position..];
            if let Some(offset) = unread[searched..].iter().position(|&byte| byte == b'\n') {
                break searched + offset;
            }
            searched = unread.len();
            if searched > MAX_LINE {
                let place = Place::Line(self.line + 1);
                bail!(at place, "the line is too long: the limit is {} MiB", MAX_LINE >> 20);
            }
            match (self.ended, searched) {
                (true, 0) => return Ok(None),
                (true, _) => break searched,
                (false, _) => self.refill()?,
            }
        };
        let start = self.position;
        self.position = self.text.len().min(start + length + 1);
        self.line += 1;
        Ok(Some((self.line, &self.text[start..start + length])))
    }

    fn refill(&mut self) -> Result<()> {
        let done = self.text.floor_char_boundary(self.position);
        self.text.drain(..done);
        self.position -= done;
        let chunk = read_chunk(&mut self.bytes)?;
        self.append(&chunk)
    }

    fn append(&mut self, chunk: &[u8]) -> Result<()> {
        self.size += chunk.len() as u64;
        if self.size > MAX_SIZE {
            bail!(at Place::Whole, "the input is too large: the limit is {} GiB", MAX_SIZE >> 30);
        }
        self.ended = chunk.len() < CHUNK;
        self.decoder.decode(chunk, self.ended, &mut self.text).map_err(|fault| {
            let lines_ahead = count_lines(&self.text.as_bytes()[self.position..]);
            fault.at(Place::Line(self.line + lines_ahead + 1))
        })
    }
}

/// For the parsers of other crates. [`Source::line`] then counts the lines passed in full.
impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.text.len() && !self.ended {
            self.refill().map_err(io::Error::other)?;
        }
        Ok(&self.text.as_bytes()[self.position..])
    }

    fn consume(&mut self, amount: usize) {
        self.line += count_lines(&self.text.as_bytes()[self.position..][..amount]);
        self.position += amount;
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}

/// A whole chunk, unless the input ends.
fn read_chunk(bytes: &mut dyn Read) -> Result<Vec<u8>, Fault> {
    let mut chunk = Vec::with_capacity(CHUNK);
    bytes.take(CHUNK as u64).read_to_end(&mut chunk)?;
    Ok(chunk)
}

fn count_lines(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

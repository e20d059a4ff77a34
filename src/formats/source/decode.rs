//! Finds the encoding of an input and turns it into UTF-8 with `\n` line ends.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::formats::error::{Place, Result, Shown, bail};

/// The first bytes of files that people take for text, and what to do with each.
const NOT_TEXT: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook: save the sheet as CSV"),
    (b"BZh91AY", "packed with bzip2: pipe it through `bzcat` and read `-`"),
    (b"\xFD7zXZ", "packed with xz: pipe it through `xzcat` and read `-`"),
    (b"\x28\xB5\x2F\xFD", "packed with zstd: pipe it through `zstdcat` and read `-`"),
    (b"\x1F\x8B", "gzipped twice: unpack it once"),
    (b"\xFF\xFE\0\0", "UTF-32 text: save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text: save it as UTF-8"),
];

pub(super) struct Decoder {
    inner: encoding_rs::Decoder,
    /// False while all is ASCII, which every candidate reads alike.
    is_settled: bool,
    pub(super) note: Option<String>,
    after_carriage_return: bool,
}

impl Decoder {
    pub(super) fn new(start: &[u8], label: Option<&str>) -> Result<Self> {
        if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
            bail!(at Place::Whole, "this is {what}");
        }
        let chosen = match label.map(|label| (label, for_label(label))) {
            Some((label, None)) => bail!(
                at Place::Whole,
                "--encoding {} is unknown; try utf-8, utf-16le, windows-1250, macintosh or shift_jis",
                Shown(label)
            ),
            Some((_, known)) => known,
            None => None,
        };
        let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
        let known = marked.or(chosen).or_else(|| unmarked_utf16(start)).or_else(|| declared(start));
        Ok(Self {
            inner: known.unwrap_or(UTF_8).new_decoder_with_bom_removal(),
            is_settled: known.is_some(),
            note: None,
            after_carriage_return: false,
        })
    }

    /// Appends a chunk to `text`; on a fault, as much of it as comes before the fault.
    pub(super) fn decode(&mut self, chunk: &[u8], last: bool, text: &mut String) -> Result<()> {
        if !self.is_settled && !chunk.is_ascii() {
            self.settle(chunk, last);
        }
        let room = self.inner.max_utf8_buffer_length_without_replacement(chunk.len());
        let mut decoded = String::with_capacity(room.unwrap_or(0));
        let (result, _) =
            self.inner.decode_to_string_without_replacement(chunk, &mut decoded, last);
        let nul = decoded.find('\0');
        self.append_with_plain_line_ends(&decoded[..nul.unwrap_or(decoded.len())], text);
        if nul.is_some() {
            bail!("a NUL character: this is not text, or --encoding must name its encoding");
        }
        if result != DecoderResult::InputEmpty {
            let name = self.inner.encoding().name();
            bail!("this line is not valid {name}: mend it, or name the encoding with --encoding");
        }
        Ok(())
    }

    /// The first chunk that goes past ASCII decides: text in a code page is seldom valid UTF-8.
    fn settle(&mut self, chunk: &[u8], last: bool) {
        let (mut valid, mut invalid) = (0, 0);
        for piece in chunk.utf8_chunks() {
            valid += piece.valid().chars().filter(|character| !character.is_ascii()).count();
            invalid += usize::from(!piece.invalid().is_empty());
        }
        let is_cut_short = !last && str::from_utf8(chunk).is_err_and(|e| e.error_len().is_none());
        self.is_settled = true;
        if invalid > valid && !is_cut_short {
            self.inner = WINDOWS_1252.new_decoder_without_bom_handling();
            let mut words = chunk.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
            let word = words.find(|word| !word.is_ascii()).unwrap_or_default();
            self.note = Some(format!(
                "the text is not UTF-8 and is read as Windows-1252, as in {}; \
                 --encoding names another code page",
                Shown(&WINDOWS_1252.decode_without_bom_handling(word).0)
            ));
        }
    }

    fn append_with_plain_line_ends(&mut self, decoded: &str, text: &mut String) {
        for (index, piece) in decoded.split('\r').enumerate() {
            if index > 0 {
                text.push('\n');
                self.after_carriage_return = true;
            }
            if !piece.is_empty() {
                let second_half = self.after_carriage_return && piece.starts_with('\n');
                text.push_str(&piece[usize::from(second_half)..]);
                self.after_carriage_return = false;
            }
        }
    }
}

fn for_label(label: &str) -> Option<&'static Encoding> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    find(label).or_else(|| find(&label.replace('-', ""))).or_else(|| find(&label.replace('_', "-")))
}

/// Digits, blanks and line ends leave a zero in one half of their UTF-16 unit.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half| start.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let lopsided = even.max(odd) > start.len() / 8 && even.min(odd) * 8 < even.max(odd);
    lopsided.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// The code page that an XML declaration names.
fn declared(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = for_label(rest.split(['"', '\'']).nth(1)?)?;
    // An editor that saves in another encoding leaves the declaration as it was.
    let saved_as_utf8 = !start.is_ascii() && str::from_utf8(start).is_ok();
    Some(encoding).filter(|&named| named.output_encoding() != UTF_8 && !saved_as_utf8)
}

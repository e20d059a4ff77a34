//! A file gives the same instance however it was saved.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{file, samples};

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    vec![
        little(&marked),
        big(&marked),
        little(text),
        big(text),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        text.trim_end().into(),
        gzipped(text.as_bytes()),
        gzipped(&little(&marked)),
        marked.into(),
    ]
}

#[test]
fn every_format_is_read_in_every_form_with_or_without_its_extension() {
    for (name, text) in samples::ALL {
        let clean = file(name, text).converted();
        for bytes in saved_forms(text) {
            assert_eq!(file(name, &bytes).converted(), clean);
            assert_eq!(file("<stdin>", &bytes).converted(), clean);
        }
    }
}

#[test]
fn a_code_page_is_assumed_aloud_or_named() {
    let bytes = encoding_rs::WINDOWS_1250.encode("Łódź,Plzeň\n").0;
    file("a.csv", &bytes).assert_note("--encoding");
    let named = file("a.csv", &bytes).with(|options| options.encoding = Some("cp1250".into()));
    assert_eq!(named.arcs(), "Łódź>Plzeň:0");
    named.with(|options| options.encoding = Some("morse".into())).assert_refused(None, "`morse`");
}

#[test]
fn characters_and_line_ends_may_straddle_chunks() {
    for padding in (1 << 16) - 8..1 << 16 {
        let text = format!("#{}\r\né b\r\nb\r\n", "x".repeat(padding));
        file("a.txt", &text).assert_refused(Some(3), "needs a node");
        assert_eq!(file("a.txt", text.strip_suffix("b\r\n").unwrap()).arcs(), "é>b:0");
    }
}

#[test]
fn what_is_not_text_is_refused() {
    file("a.csv", b"\xC3\xA9,\xC3\xBC\nb,\xFF\n").assert_refused(Some(2), "not valid UTF-8");
    file("a.csv", "alpha,beta\nbeta,gam\0ma\n").assert_refused(Some(2), "NUL");
    file("a.xlsx", b"PK\x03\x04").assert_refused(None, "save the sheet as CSV");
    file("a.txt", "digraph g {\na -> b\n}").assert_refused(None, "DOT");
    let packed = gzipped(samples::TREE.as_bytes());
    file("a.tree.gz", &packed[..packed.len() - 9]).assert_refused(None, "cannot read");
}

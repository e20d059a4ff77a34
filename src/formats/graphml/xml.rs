//! XML as a stream of tags, within the limits. Only the predefined entities are expanded.

use std::borrow::Cow;
use std::io::{Read, Take};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::error::{Fault, Place, Result, Shown, bail};
use crate::formats::limits::{MAX_LINE, MAX_NESTING};
use crate::formats::source::Source;

/// Elements that hold text and then other elements.
const LABELS: [&str; 2] = ["NodeLabel", "EdgeLabel"];

pub(super) struct Tag<'a>(BytesStart<'a>);

pub(super) trait Visitor {
    fn open(&mut self, name: &str, tag: &Tag, line: u64) -> Result<()>;
    /// What stands between the opening tag of a label and the next tag, if anything.
    fn text(&mut self, label: &str, text: &str);
    /// `text` is what stands between the last tag and this one.
    fn close(&mut self, name: &str, text: &str) -> Result<()>;
}

impl Tag<'_> {
    pub(super) fn get(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(quick_xml::Error::from)?;
            if attribute.key.0 == name {
                return Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0)?));
            }
        }
        Ok(None)
    }

    pub(super) fn require(&self, name: &str) -> Result<Cow<'_, str>> {
        self.get(name)?.ok_or_else(|| format!("<{}> has no `{name}`", self.0.name().0).into())
    }
}

impl From<quick_xml::Error> for Fault {
    fn from(error: quick_xml::Error) -> Self {
        match error {
            quick_xml::Error::Io(error) => Self::from(&*error),
            other => {
                format!("bad XML: {}", other.to_string().chars().take(200).collect::<String>())
                    .into()
            }
        }
    }
}

pub(super) fn walk(source: &mut Source, visitor: &mut impl Visitor) -> Result<()> {
    let walked = walk_events(Reader::from_reader(source.take(0)), visitor);
    walked.map_err(|fault| fault.at(Place::Line(source.line() + 1)))
}

fn walk_events(mut reader: Reader<Take<&mut Source>>, visitor: &mut impl Visitor) -> Result<()> {
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut text) = (Vec::new(), String::new());
    let (mut depth, mut label) = (0, None);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MAX_LINE.saturating_sub(text.len()) as u64);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            bail!("an XML tag or text is too long: the limit is {} MiB", MAX_LINE >> 20);
        }
        let event = event?;
        if matches!(event, Event::Start(_) | Event::End(_))
            && let Some(label) = label.take().filter(|_| !text.trim().is_empty())
        {
            visitor.text(label, text.trim());
        }
        match event {
            Event::Start(_) if depth == MAX_NESTING => {
                bail!("the elements are nested too deep: the limit is {MAX_NESTING}")
            }
            Event::Start(start) => {
                depth += 1;
                let tag = Tag(start);
                let name = tag.0.local_name().into_inner();
                label = LABELS.into_iter().find(|&label| label == name);
                visitor.open(name, &tag, reader.get_ref().get_ref().line() + 1)?;
                text.clear();
            }
            Event::End(end) => {
                depth = depth.saturating_sub(1);
                visitor.close(end.local_name().into_inner(), text.trim())?;
                text.clear();
            }
            Event::Text(piece) => text += &piece,
            Event::CData(piece) => text += &piece,
            Event::GeneralRef(reference) => expand(&reference, &mut text)?,
            Event::Eof if depth > 0 => bail!("an element is never closed: is the file cut short?"),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn expand(reference: &BytesRef, text: &mut String) -> Result<()> {
    match (reference.resolve_char_ref()?, resolve_predefined_entity(reference)) {
        (Some(character), _) => text.push(character),
        (None, Some(meaning)) => text.push_str(meaning),
        (None, None) => bail!("the entity {} is not one of XML's own", Shown(reference)),
    }
    Ok(())
}

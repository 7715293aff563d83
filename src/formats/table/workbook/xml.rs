//! Streaming the XML of a workbook, with an allowance for each cell so that a huge one is never held.

use std::io::{BufReader, Read, Take};

use quick_xml::{
    Reader, XmlVersion,
    events::{BytesStart, Event},
};

use crate::formats::table::{archive::damaged, limits::MAX_CELL};

/// Far more than the longest cell takes, however it is escaped or styled.
const MAX_ITEM_BYTES: u64 = 4 << 20;
const MAX_DEPTH: usize = 200;

/// Offers each event. An empty element comes as a start and an end. `cells` names the elements that hold one cell.
pub fn each(
    source: impl Read,
    cells: &[&str],
    mut take: impl FnMut(&Event) -> Result<(), String>,
) -> Result<(), String> {
    let mut reader: Reader<BufReader<Take<_>>> =
        Reader::from_reader(BufReader::new(source.take(MAX_ITEM_BYTES)));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut depth = 0;
    let mut depth_of_cell = None;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().get_ref().limit() == 0 {
            return Err(format!("it has a cell over the limit of {MAX_CELL} characters; shorten it"));
        }
        let event = event.map_err(damaged)?;
        match &event {
            Event::Eof => return Ok(()),
            Event::Start(_) if depth == MAX_DEPTH => return Err(damaged("its elements nest too deeply")),
            Event::Start(start) => {
                depth += 1;
                depth_of_cell =
                    depth_of_cell.or(cells.contains(&start.local_name().as_ref()).then_some(depth));
            }
            Event::End(_) => {
                depth_of_cell = depth_of_cell.filter(|cell| *cell < depth);
                depth = depth.saturating_sub(1);
            }
            _ => {}
        }
        take(&event)?;
        if depth_of_cell.is_none() {
            reader.get_mut().get_mut().set_limit(MAX_ITEM_BYTES);
        }
    }
}

/// By its name without a prefix.
pub fn attribute(start: &BytesStart, name: &str) -> Option<String> {
    let found =
        start.attributes().with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::default()).ok()?.into_owned())
}

/// The start of an element of this name.
pub fn start_of<'a>(event: &'a Event<'a>, name: &str) -> Option<&'a BytesStart<'a>> {
    match event {
        Event::Start(start) if start.local_name().as_ref() == name => Some(start),
        _ => None,
    }
}

//! A grid of cells as each sort of file. The xls and ods writers give only what their formats require.

use std::io::{Cursor, Write};

/// A cell that reads as a number is stored as one in a workbook.
#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Vec<String>>,
    /// By their places among the rows.
    pub hidden: Vec<usize>,
}

fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|_| cell.bytes().all(|byte| byte.is_ascii_digit() || b".-".contains(&byte)))
}

impl Grid {
    pub fn text(&self, delimiter: u8) -> Vec<u8> {
        let mut writer =
            csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
        for row in &self.rows {
            writer.write_record(row).unwrap();
        }
        writer.into_inner().unwrap()
    }

    /// The row, column and text of each cell that is filled.
    fn cells(&self) -> impl Iterator<Item = (u16, u16, &str)> {
        let all = (0..)
            .zip(&self.rows)
            .flat_map(|(row, cells)| (0..).zip(cells).map(move |(place, cell)| (row, place, cell.as_str())));
        all.filter(|(.., cell)| !cell.is_empty())
    }

    pub fn xlsx(&self) -> Vec<u8> {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        for (row, place, cell) in self.cells() {
            match number(cell) {
                Some(number) => sheet.write(row.into(), place, number).unwrap(),
                None => sheet.write(row.into(), place, cell).unwrap(),
            };
        }
        for row in &self.hidden {
            sheet.set_row_hidden(*row as u32).unwrap();
        }
        workbook.save_to_buffer().unwrap()
    }

    pub fn ods(&self) -> Vec<u8> {
        let mut xml = String::from("<office:document-content><table:table table:name='S'>");
        for (place, row) in self.rows.iter().enumerate() {
            let shown = if self.hidden.contains(&place) { "filter" } else { "visible" };
            xml += &format!("<table:table-row table:visibility='{shown}'>");
            for same in row.chunk_by(|one, other| one == other) {
                let (cell, count) = (&same[0], same.len());
                let value = number(cell).map(|it| format!("office:value-type='float' office:value='{it}'"));
                xml += &format!(
                    "<table:table-cell table:number-columns-repeated='{count}' {}><text:p>{cell}</text:p></table:table-cell>",
                    value.unwrap_or_default()
                );
            }
            xml += "<table:table-cell table:number-columns-repeated='16000'/></table:table-row>";
        }
        zip(&[("content.xml", (xml + "</table:table></office:document-content>").as_bytes())])
    }

    pub fn xls(&self) -> Vec<u8> {
        let words = |words: &[u16]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
        let record = |number: u16, data: &[u8]| [words(&[number, data.len() as u16]), data.to_vec()].concat();
        let begin = |sort: u16| record(0x0809, &words(&[0x0600, sort, 0, 0, 0, 0, 0, 0]));
        let end = record(0x000a, &[]);
        let globals = |start: u16| {
            [begin(0x0005), record(0x0085, &[&words(&[start, 0, 0])[..], b"\x01\x00S"].concat()), end.clone()]
                .concat()
        };
        let mut stream = [globals(globals(0).len() as u16), begin(0x0010)].concat();
        for row in &self.hidden {
            stream.extend(record(0x0208, &words(&[*row as u16, 0, 0, 255, 0, 0, 0x0120, 0])));
        }
        for (row, place, cell) in self.cells() {
            let at = words(&[row, place, 0]);
            stream.extend(match number(cell) {
                Some(number) => record(0x0203, &[&at[..], &number.to_le_bytes()].concat()),
                None => {
                    record(0x0204, &[&at[..], &words(&[cell.len() as u16]), &[0], cell.as_bytes()].concat())
                }
            });
        }
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
        file.create_stream("Workbook").unwrap().write_all(&[stream, end].concat()).unwrap();
        file.into_inner().into_inner()
    }
}

pub fn zip(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

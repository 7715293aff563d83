//! Opening a workbook of any format, and loading the sheet that has our table.

mod ods;
mod value;
pub mod xls;
mod xlsx;
mod xml;

use super::{
    Options,
    archive::{self, ZIP},
    grid::Grid,
    header::{Header, Wanted},
    sheet::Sheet,
};
use crate::{
    domain::{
        Invalid,
        refusal::{Refusal, TableOption},
    },
    formats::{Upload, guarded},
};

/// How an xls workbook begins, or any that has a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that was asked for, or else the only one that has our columns.
pub fn open(upload: &Upload, wanted: &Wanted, options: &Options) -> Result<Sheet, Refusal> {
    let bytes = &upload.bytes[..];
    let unreadable = |fault: String| upload.unreadable(fault);
    let choose = |sheets: Vec<Sheet>| choose(upload, sheets, wanted, options);
    if bytes.starts_with(COMPOUND_FILE) {
        return choose(xls::sheets_by_child(bytes).map_err(unreadable)?);
    }
    if ods::is_ods(bytes) {
        return choose(ods::sheets(bytes).map_err(unreadable)?);
    }
    // It may be large, so only the top of each sheet is loaded to choose from.
    let read = || {
        let mut workbook = xlsx::Workbook::open(bytes).map_err(unreadable)?;
        let top = choose(workbook.tops().map_err(unreadable)?)?;
        workbook.whole(&top.name).map_err(unreadable)
    };
    guarded(read).unwrap_or_else(|| Err(unreadable(archive::damaged("its parts do not fit together"))))
}

fn choose(upload: &Upload, sheets: Vec<Sheet>, wanted: &Wanted, options: &Options) -> Result<Sheet, Refusal> {
    let unclear = |fault: String| Refusal::UnclearTable {
        file: upload.name.clone(),
        fault,
        option: TableOption::Sheet,
    };
    if let Some(name) = &options.sheet {
        let names: Vec<&String> = sheets.iter().map(|sheet| &sheet.name).take(20).collect();
        let unknown = unclear(Invalid::text(name, &format!("is not one of its sheets, {names:?}")).0);
        let is_named = |sheet: &Sheet| sheet.name.trim().to_lowercase() == name.trim().to_lowercase();
        return sheets.into_iter().find(is_named).ok_or(unknown);
    }
    let mut ranked = Vec::new();
    for sheet in sheets.into_iter().filter(|sheet| sheet.is_visible) {
        let header =
            Header::find(&Grid::Sheet(&sheet), wanted, options).map_err(|fault| upload.unreadable(fault))?;
        ranked.push((header.rank(), sheet));
    }
    let whole: Vec<&String> =
        ranked.iter().filter(|((is_whole, _), _)| *is_whole).map(|(_, sheet)| &sheet.name).take(20).collect();
    if whole.len() > 1 {
        return Err(unclear(format!("the sheets {whole:?} each have the columns")));
    }
    let best = ranked.into_iter().max_by_key(|(rank, _)| *rank);
    best.map(|(_, sheet)| sheet).ok_or_else(|| unclear("it shows no sheet".into()))
}

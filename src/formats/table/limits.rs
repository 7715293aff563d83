//! The limits of any table.

pub const MAX_LINES: usize = 5_000_000;
pub const MAX_COLUMNS: usize = 1_000;
/// As in a spreadsheet.
pub const MAX_CELL: usize = 32_767;

pub fn check_width(line: u32, columns: usize) -> Result<(), String> {
    if columns > MAX_COLUMNS {
        return Err(format!("line {line} has a cell past the limit of {MAX_COLUMNS} columns; remove it"));
    }
    Ok(())
}

pub fn check_cell(line: u32, cell: &str) -> Result<(), String> {
    if cell.len() > MAX_CELL && cell.chars().count() > MAX_CELL {
        return Err(format!("line {line} has a cell over the limit of {MAX_CELL} characters; shorten it"));
    }
    Ok(())
}

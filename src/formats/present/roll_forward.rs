//! A roll-forward as a workbook.

use std::{io, ops::RangeInclusive};

use crate::{
    domain::{
        Date,
        view::{MemberTotalRow, RollForwardRow},
    },
    formats::{
        document::Table,
        output::workbook::{LargeWorkbook, Sheet},
    },
};

const TOTALLED: &[&str] =
    &["opening", "loaded", "traded", "transferred", "exercised", "adjusted", "expired", "closing"];

/// The totals by member, and then a sheet for each. It holds one member's rows at a time.
pub struct RollForwardWorkbook {
    workbook: LargeWorkbook,
    heading: String,
    totals: Vec<MemberTotalRow>,
    of_member: Vec<RollForwardRow>,
}

impl RollForwardWorkbook {
    pub fn new(period: &RangeInclusive<Date>) -> Self {
        let heading = format!("Roll-forward from {} to {}", period.start(), period.end());
        Self { workbook: LargeWorkbook::default(), heading, totals: Vec::new(), of_member: Vec::new() }
    }

    /// The rows must come by member.
    pub fn push(&mut self, row: RollForwardRow) -> io::Result<()> {
        if self.of_member.first().is_some_and(|first| first.member != row.member) {
            self.end_member()?;
        }
        MemberTotalRow::add(&mut self.totals, &row);
        self.of_member.push(row);
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.end_member()?;
        self.workbook.finish(&sheet("Totals by member".into(), self.heading, Table::of(&self.totals)))
    }

    fn end_member(&mut self) -> io::Result<()> {
        let rows = std::mem::take(&mut self.of_member);
        let Some(member) = rows.first().map(|row| row.member.to_string()) else { return Ok(()) };
        let title = format!("{} for {member}", self.heading);
        self.workbook.add(&sheet(member, title, Table::of(&rows).without(&["member"])))
    }
}

fn sheet(name: String, title: String, table: Table) -> Sheet {
    Sheet { name, title, facts: Vec::new(), table, totalled: TOTALLED, footer: None }
}

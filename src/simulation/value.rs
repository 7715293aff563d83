//! The simulation's own values, which share nothing with the ledger's.

use std::{cell::RefCell, collections::HashSet};

pub type Date = chrono::NaiveDate;
/// Thousandths of a rand: enough for a half cent, and for a strike of three decimals.
pub type Mills = i128;
/// A contract size in ten-thousandths of a share, the precision of a Eurex size.
pub type SizeUnits = i128;
pub const SIZE_UNITS_PER_SHARE: SizeUnits = 10_000;
/// A code or an id, from [`name`].
pub type Name = &'static str;
pub type Share = Name;
/// A member and its account. Tuples of text sort in the byte order that breaks a tie.
pub type Holder = (Name, Name);
/// One account, or a whole member.
pub type Party = (Name, Option<Name>);

/// Keeps each text once and for good, so that all these values can be `Copy`.
pub fn name(text: impl AsRef<str>) -> Name {
    thread_local!(static NAMES: RefCell<HashSet<Name>> = RefCell::default());
    NAMES.with_borrow_mut(|names| {
        let name = names.get(text.as_ref()).copied().unwrap_or_else(|| text.as_ref().to_owned().leak());
        names.insert(name);
        name
    })
}

/// Formats `size` in shares, with no trailing zeros.
pub fn format_size(size: SizeUnits) -> String {
    let text = format!("{}.{:04}", size / SIZE_UNITS_PER_SHARE, size % SIZE_UNITS_PER_SHARE);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// In rand, with no trailing zeros.
pub fn rand(mills: Mills) -> String {
    format!("{}.{:03}", mills / 1000, mills % 1000).trim_end_matches('0').trim_end_matches('.').into()
}

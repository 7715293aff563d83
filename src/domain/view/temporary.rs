//! A temporary contract on its way down to zero.

use super::ContractRow;
use crate::domain::{
    ContractCode, Date, Quantity,
    book::Book,
    decide::{seal, terminate::require_can_end},
    refusal::{Refusal, attempt},
};

row!(OpenInterestRow { date: Date, open_interest: Quantity });

#[derive(Debug)]
pub struct TemporaryContract {
    pub contract: ContractRow,
    /// At the close of each day on which a position moved.
    pub history: Vec<OpenInterestRow>,
    /// The first day on which it may end, or else today.
    pub end_on: Date,
    /// Why it cannot be terminated then.
    pub obstacle: Option<Refusal>,
    pub is_sealed: bool,
}

impl TemporaryContract {
    /// `book` holds all the contract's movements.
    pub fn new(book: &Book, code: &ContractCode, today: Date) -> Result<Self, Refusal> {
        let contract = book.contract(code)?;
        let days = book.open_interest_by_day(code)?.into_iter();
        let history: Vec<_> =
            days.map(|(date, open_interest)| OpenInterestRow { date, open_interest }).collect();
        let open_interest = history.last().map_or(Quantity::ZERO, |last| last.open_interest);
        let end_on = match history.last() {
            Some(last) if open_interest.is_zero() => last.date,
            _ => today,
        };
        Ok(Self {
            contract: ContractRow::new(book, contract, Date::MAX, open_interest),
            obstacle: attempt(require_can_end(book, contract, end_on, 0))?.err(),
            is_sealed: seal::require_sealed(book, end_on).is_ok(),
            history,
            end_on,
        })
    }
}

//! A temporary contract on its way to its end.

use super::{Ledger, Result};
use crate::domain::{
    ContractCode, EARLIEST,
    book::{Needs, Span},
    view::TemporaryContract,
};

impl Ledger {
    pub async fn temporary_contract(&self, code: &ContractCode) -> Result<TemporaryContract> {
        self.read(async |session| {
            let mut span = Span::default();
            span.add_contract(code, EARLIEST);
            let book = session.load(Needs::default().and_contracts([code]), |_| Ok(span)).await?;
            let contract = TemporaryContract::new(&book, code, book.market().date_at(session.clock()))?;
            Ok(contract)
        })
        .await
    }
}

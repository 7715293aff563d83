//! What turns out to have been wrong with a history.

use super::{CLOSES, Maker, Theme};
use crate::simulation::{
    input::{Correction, Deal, Input, Listing, Opening, SIZE_UNITS_PER_SHARE, Share, Terms},
    model::State,
};

impl Maker<'_> {
    /// One mistake, or several at once.
    pub(super) fn correction(&mut self, share: Share) -> Option<Input> {
        let mut correction = Correction::default();
        if self.one_in(2) {
            self.about_action(&mut correction);
        }
        let others =
            if correction.action.is_some() { self.pick([0, 0, 0, 1]) } else { self.pick([1, 1, 2, 3]) };
        for nth in 0..others {
            self.about_book(&mut correction, share, nth);
        }
        let carry = self.pick([None, Some(true), Some(true), Some(false)]);
        (correction != Correction::default())
            .then_some(Input::Correct(Box::new(Correction { carry, ..correction })))
    }

    fn about_action(&mut self, correction: &mut Correction) -> Option<()> {
        let action = self.choose(self.model.inputs.actions.values())?;
        let terms = action.terms;
        let other = self.terms(terms.share, terms.id);
        let close = Some(self.pick(CLOSES) + self.pick([0, -100, 130]));
        correction.action = Some(terms.id);
        match self.random.u32(0..8) {
            0..3 if action.state == State::Announced => correction.close = close.filter(|_| self.one_in(2)),
            0..3 if terms.needs_close() => correction.close = close,
            0..4 => {
                correction.terms = Some(Terms { ldt: terms.ldt, ex_date: terms.ex_date, ..other });
                correction.close = close.filter(|_| !terms.needs_close());
            }
            4 => {
                correction.terms = Some(Terms { ldt: other.ldt, ex_date: other.ex_date, ..terms });
                correction.close = close.filter(|_| !self.one_in(4));
            }
            5..7 => {
                let (member, account) = self.holder();
                correction.nominate = Some((member, (!self.one_in(3)).then_some(account)));
            }
            _ => correction.withdraw = true,
        }
        Some(())
    }

    fn about_book(&mut self, correction: &mut Correction, share: Share, nth: usize) -> Option<()> {
        let inputs = &self.model.inputs;
        let id = self.id(nth);
        let deal = self.choose(inputs.deals.values().copied());
        if !inputs.prices.is_empty() && self.one_in(4) {
            correction.prices = vec![self.other_price()];
            return Some(());
        }
        match self.random.u32(0..if self.theme == Theme::Moves { 20 } else { 14 }) {
            14..17 => correction.bust_move = self.choose(inputs.expiry_moves.values().copied()),
            17.. => correction.expiry_move = self.expiry_move(),
            0..2 => {
                let entry = self.choose(&self.model.book.entries)?;
                correction.deals.push(Deal { id, date: entry.date, ..self.trade(entry.series) });
            }
            2 => {
                let series = self.series();
                let late = Deal { id, ..self.trade(series) };
                // One id in two files.
                correction.deals.extend([late, Deal { quantity: late.quantity + self.pick([0, 1]), ..late }]);
            }
            3 => correction.deals.push(Deal { id, ..self.drawing()? }),
            4 => correction.deals.push(Deal { quantity: deal?.quantity * 2, ..deal? }),
            5 => correction.deals.push(Deal { date: self.any_date(), ..self.in_other_contract(deal?) }),
            6..8 => correction.bust = Some(deal?.id),
            8 => correction.bust_porting = self.choose(inputs.portings.values().copied()),
            9 => {
                let old = self.choose(inputs.openings.values())?.clone();
                correction.opening = Some(if self.one_in(2) {
                    self.opening()
                } else {
                    Opening { positions: self.positions(), ..old }
                });
            }
            10 => {
                let old = self.choose(inputs.listings.values().copied())?;
                correction.size = Some(if self.one_in(3) {
                    Listing { pays_dividends: !old.pays_dividends, ..old }
                } else {
                    Listing { size: old.size + 100 * SIZE_UNITS_PER_SHARE, ..old }
                });
            }
            11 => correction.reinstate = self.choose(inputs.terminated.keys().copied()),
            12 => correction.unexpire = self.choose(inputs.expiry_orders.iter().copied()),
            _ => correction.restate = Some(share),
        }
        Some(())
    }

    fn in_other_contract(&mut self, mut deal: Deal) -> Deal {
        deal.series.contract = self.contract();
        deal
    }
}

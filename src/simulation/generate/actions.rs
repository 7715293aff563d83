//! Actions, from their terms to their runs.

use super::{CLOSES, DAYS, Maker, Theme};
use crate::simulation::{
    input::{Date, Input, Name, Nomination, Opening, Rulebook, Series, Share, Terms, name},
    kind::{Kind, Method},
    model::State,
};

const STEPS: [&[Kind]; 4] = [
    &[
        Kind::SpecialDividend { amount: 100, dividend: 25 },
        Kind::RightsIssue { held: 4, new: 1, price: 1500, excluded: 0 },
    ],
    &[Kind::Split { before: 1, after: 2, amount: 0 }, Kind::CapitalReduction { amount: 50, dividend: 0 }],
    &[
        Kind::CashDividend { amount: 50 },
        Kind::CapitalisationIssue { held: 4, new: 1 },
        Kind::CapitalReduction { amount: 100, dividend: 0 },
    ],
    &[Kind::Unbundling { receives: "ZZZ" }, Kind::Consolidation { before: 3, after: 2, amount: 0 }],
];

impl Maker<'_> {
    /// Amends, postpones, withdraws or reverses the share's last action, whatever its state.
    pub(super) fn second_thought(&mut self, share: Share) -> Input {
        let actions = self.model.inputs.actions.values().filter(|action| action.terms.share == share);
        let Some(action) = actions.max_by_key(|action| action.terms.ldt) else {
            return self.announcement(share);
        };
        let terms = action.terms;
        if (action.state == State::Applied) != self.one_in(6) {
            Input::Reverse(terms.id)
        } else if self.one_in(3) {
            Input::Postpone(terms.id)
        } else if self.one_in(2) {
            Input::Withdraw(terms.id)
        } else {
            let kind = self.kind(share, terms.id);
            Input::Amend(Terms { kind: self.adapt_kind(kind, terms.rulebook), ..terms })
        }
    }

    /// Mostly the next thing that the share's first pending action needs.
    pub(super) fn advance_action(&mut self, share: Share) -> Input {
        let inputs = &self.model.inputs;
        if let Some(terms) = self.model.terms_in(State::Postponed).find(|terms| terms.share == share)
            && self.one_in(3)
        {
            let ldt = self.pick([terms.ldt, DAYS[*self.today]]);
            return Input::Amend(Terms { ldt, ex_date: self.day_after(ldt), ..terms });
        }
        let Some(terms) = self.model.pending(share).min_by_key(|terms| terms.ldt) else {
            return self.announcement(share);
        };
        // An action that trading has overtaken would hold up the share's others for good.
        if terms.ldt < DAYS[*self.today - 2] && self.one_in(3) {
            let ldt = DAYS[*self.today];
            return Input::Amend(Terms { ldt, ex_date: self.day_after(ldt), ..terms });
        }
        if terms.is_provisional && !self.one_in(3) {
            return Input::Amend(Terms { is_provisional: false, ..terms });
        }
        let has_close = !terms.needs_close() || inputs.closes.contains_key(&terms.close_day());
        let may_nominate = terms.rulebook != Rulebook::Jse
            || matches!(
                terms.kind,
                Kind::RightsIssue { .. } | Kind::ShareMerger { .. } | Kind::NameChange { .. }
            );
        let takes_prices =
            terms.equalise || matches!(terms.kind, Kind::CashTakeover { .. } | Kind::Delisting { .. });
        if takes_prices
            && !self.one_in(5)
            && let Some(prices) = self.missing_prices(terms)
        {
            return prices;
        }
        if may_nominate
            && self.one_in(if matches!(self.theme, Theme::Temporaries | Theme::Moves) { 3 } else { 6 })
        {
            let (member, account) = self.holder();
            let principal = (!self.one_in(6)).then_some(account);
            let date = if self.one_in(4) { self.any_date().min(terms.ex_date) } else { terms.ldt };
            Input::Nominate(Nomination { action: terms.id, member, principal, date })
        } else if has_close == self.one_in(10) {
            let (share, date) = terms.close_day();
            Input::Close { share, date, price: self.pick(CLOSES), has_reason: self.one_in(2) }
        } else if inputs.four_eyes && !self.model.is_approved(&inputs.actions[terms.id]) && !self.one_in(6) {
            Input::ApproveRun(terms.id)
        } else {
            // Trading goes on from the ex-date.
            *self.today = DAYS.partition_point(|day| *day < terms.ex_date).max(*self.today);
            Input::Apply { action: terms.id, confirm: !self.one_in(3) }
        }
    }

    pub(super) fn announcement(&mut self, share: Share) -> Input {
        let terms = self.terms(share, name(format!("X{}", self.number)));
        // A share that is new has nothing for an action to work on.
        if self.model.book.reached_by(terms).is_empty() && !self.one_in(4) {
            let series = Series { contract: name(format!("{share}Q")), ..self.new_series() };
            return Input::Open(Opening { date: terms.ldt, series, positions: self.positions() });
        }
        Input::Announce(terms)
    }

    pub(super) fn terms(&mut self, share: Share, id: Name) -> Terms {
        let ldt = self.business_day();
        let kind = self.kind(share, id);
        let code = match kind {
            Kind::NameChange { into } => Some(format!("{into}Q")),
            Kind::RightsIssue { .. } => self.one_in(3).then(|| format!("{share}{id}")),
            _ => None,
        };
        let terms = Terms {
            new_code: code.map(|code| (name(format!("{share}Q")), name(code))),
            id,
            share,
            ldt,
            ex_date: self.day_after(ldt),
            kind,
            is_provisional: self.one_in(20),
            by_member: self.one_in(2),
            rulebook: Rulebook::Jse,
            strike_decimals: Some(self.pick([2, 2, 2, 1, 3])),
            size_decimals: None,
            tick: None,
            equalise: self.one_in(if matches!(self.theme, Theme::Money | Theme::FourEyes) { 3 } else { 20 }),
        };
        self.assign_rulebook(terms)
    }

    fn kind(&mut self, share: Share, id: Name) -> Kind {
        if self.theme == Theme::Money && self.one_in(3) {
            let receives =
                self.choose(self.shares().into_iter().filter(|other| *other != share)).unwrap_or("ZZZ");
            return self.pick([Kind::CashDividend { amount: 35 }, Kind::Unbundling { receives }]);
        }
        if self.theme == Theme::EveryKind || self.one_in(if self.theme == Theme::Money { 2 } else { 6 }) {
            return self.rare_kind(share, id);
        }
        let is_owed = self.model.book.owed.values().any(|debt| debt.quantity != 0);
        match (self.random.u32(0..5), self.theme) {
            (0..2, _) if is_owed => Kind::Split { before: self.pick([1, 2]), after: 3, amount: 0 },
            (0..3, Theme::Notices | Theme::Portings | Theme::FourEyes) | (0, _) => Kind::CapitalReduction {
                amount: self.pick([50, 100, 135, 400, 400]),
                dividend: self.pick([0, 0, 25, 100]),
            },
            _ => Kind::RightsIssue {
                held: self.pick([1, 4, 100]),
                new: self.pick([1, 3]),
                price: self.pick([1000, 1000, 1250, 1500, 2000]),
                excluded: self.pick([0, 0, 30]),
            },
        }
    }

    fn rare_kind(&mut self, share: Share, id: Name) -> Kind {
        let unlisted = name(format!("N{id}"));
        let other =
            self.choose(self.shares().into_iter().filter(|other| *other != share)).unwrap_or(unlisted);
        let (few, many) = self.pick([(1, 2), (2, 3), (4, 5)]);
        let amount = self.pick([0, 0, 135]);
        let price = self.pick(CLOSES);
        let (before, after) = self.pick([(few, many), (many, few), (1, 1)]);
        let steps = self.pick(STEPS);
        let thousandths = self.pick([875, 1250]);
        let method = self.pick([Method::Position, Method::Size]);
        self.pick([
            Kind::SpecialDividend { amount: 400, dividend: amount },
            Kind::CashDividend { amount: 50 },
            Kind::Split { before: few, after: many, amount },
            Kind::Consolidation { before: many, after: few, amount },
            Kind::CapitalisationIssue { held: many, new: few },
            Kind::ShareMerger { into: other, before, after, amount: 0 },
            Kind::ShareMerger { into: other, before, after, amount: 0 },
            Kind::ShareMerger { into: other, before, after, amount: 500 },
            Kind::Combined(steps),
            Kind::Combined(steps),
            Kind::NoAdjustment,
            Kind::NameChange { into: unlisted },
            Kind::Unbundling { receives: other },
            Kind::Unbundling { receives: name(format!("U{id}")) },
            Kind::CashTakeover { price },
            Kind::Delisting { price },
            Kind::Manual { thousandths, method },
        ])
    }

    fn day_after(&self, ldt: Date) -> Date {
        ldt.iter_days().skip(1).find(|day| self.model.is_business_day(*day)).unwrap()
    }
}

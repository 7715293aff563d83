//! A run, whatever its kind.

use std::collections::BTreeMap;

use super::{
    Inputs, State,
    allocation::{Positions, allocate},
    book::{Book, Contract, Debt, Run, Source},
    fraction::Fraction,
    kinds::Treatment,
    seen::Seen,
};
use crate::simulation::{
    input::{Holder, Listing, Mills, Name, Series, Terms, name},
    kind::{Kind, Method},
};

impl Book {
    pub(super) fn run(&mut self, inputs: &Inputs, terms: Terms) {
        let mut applied = inputs.actions.values().filter(|it| it.state == State::Applied).map(|it| it.terms);
        self.fault(
            "same_ldt",
            applied.any(|it| it.id != terms.id && (it.share, it.ldt) == (terms.share, terms.ldt)),
        );
        let close = inputs.closes.get(&terms.close_day()).map(|(price, _)| *price);
        let treatment = terms.calculate_treatment(close);
        self.fault("close_missing", treatment.is_none());
        let treatment = treatment.unwrap_or(Treatment::Nothing);
        self.runs.insert(terms.id, Run { adjusts: treatment != Treatment::Nothing, ..Run::default() });
        self.pay_dividend(terms);
        if treatment == Treatment::Nothing {
            return self
                .seen
                .note(if terms.needs_close() { "worthless rights" } else { terms.kind.name() }, true);
        }
        let reached = self.reached_by(terms);
        self.seen.note(terms.kind.name(), !reached.is_empty());
        for (from, before) in &reached {
            self.runs.get_mut(terms.id).unwrap().moves.insert(*from, None);
            for (holder, held) in before {
                self.enter(terms.ex_date, Source::Run(terms.id), *from, *holder, -held);
            }
        }
        for contract in self.contracts.values_mut().filter(|it| it.listing.share == terms.share) {
            self.seen.note("an action on a share in a basket", contract.is_basket);
            if terms.kind.ends_the_share() && !contract.is_basket && contract.first_day < terms.ex_date {
                contract.ended_by.get_or_insert(terms);
            }
        }
        if let Treatment::Scale(ratio, method) = treatment {
            Scaling { terms, closing_price: close, ratio, method, successors: BTreeMap::new() }.reopen(
                self,
                inputs,
                reached.clone(),
            );
        }
        self.change_baskets(terms, treatment);
        self.pay_at_prices(inputs, terms, treatment, &reached);
    }

    /// The positions that an action adjusts. A basket's contents change instead.
    pub fn reached_by(&self, terms: Terms) -> BTreeMap<Series, Positions> {
        let mut book = self.positions(terms.ldt);
        book.retain(|series, _| self.is_reached(series, terms));
        book
    }

    fn is_reached(&self, series: &Series, terms: Terms) -> bool {
        let is_on_share =
            |it: &Contract| it.listing.share == terms.share && !it.is_basket && it.first_day <= terms.ldt;
        self.contracts.get(series.contract).is_some_and(is_on_share) && series.outlives(terms.ldt)
    }
}

struct Scaling {
    terms: Terms,
    closing_price: Option<Mills>,
    ratio: Fraction,
    method: Method,
    /// The contract that it has listed for each source.
    successors: BTreeMap<Name, Name>,
}

impl Scaling {
    fn reopen(mut self, book: &mut Book, inputs: &Inputs, reached: BTreeMap<Series, Positions>) {
        let terms = self.terms;
        for from in reached.keys().filter(|from| resizes(terms, self.method, from)) {
            if !self.successors.contains_key(from.contract) {
                self.successors.insert(from.contract, self.list(book, from.contract));
            }
        }
        // A renamed contract goes on trading, whether or not anyone holds it now.
        if let (Kind::NameChange { .. }, Some((source, _))) = (terms.kind, terms.new_code)
            && book.contracts.get(source).is_some_and(|it| it.listing.share == terms.share)
            && !self.successors.contains_key(source)
        {
            self.successors.insert(source, self.list(book, source));
        }
        self.adjust_owed(book);
        for (from, before) in reached {
            let to = self.successor(from, &mut book.seen).unwrap();
            book.fault("strike_rounds_to_zero", to.strike == Some(0));
            book.record_rulebook_coverage(terms, from, to);
            let is_resized = resizes(terms, self.method, &from);
            let after = if is_resized {
                before
            } else {
                allocate(&before, self.ratio, terms.by_member, &mut book.seen)
            };
            book.runs.get_mut(terms.id).unwrap().after.insert(from, after.clone());
            for ((member, account), held) in after {
                let principal = inputs.principal(terms, member).filter(|_| is_resized);
                let (client, holder): (Holder, Holder) =
                    ((member, account), (member, principal.unwrap_or(account)));
                if holder != client {
                    let debt = Debt { quantity: held, outstanding: held, actions: [terms.id].into() };
                    book.owed.entry((to, holder, client)).or_default().add(debt);
                }
                book.enter(terms.ex_date, Source::Run(terms.id), to, holder, held);
            }
            let moves = &mut book.runs.get_mut(terms.id).unwrap().moves;
            book.seen.note("two strikes merged", moves.values().any(|other| *other == Some(to)));
            book.seen.note("a temporary contract adjusted", book.contracts[from.contract].is_temporary);
            book.seen.note(
                "a CFD under a rights issue",
                matches!(terms.kind, Kind::RightsIssue { .. }) && !is_resized,
            );
            book.seen
                .note("a CFD moved to another share", terms.kind.successor().is_some() && from.kind == "cfd");
            book.seen.note("a merger with cash", terms.close_day().0 != terms.share);
            book.seen.note(
                "an unbundling among steps",
                matches!(terms.kind, Kind::Combined(_)) && terms.kind.received().is_some(),
            );
            book.seen.note("two contracts listed by one run", self.successors.len() > 1);
            moves.insert(from, Some(to));
        }
    }

    fn adjust_owed(&self, book: &mut Book) {
        for ((mut series, principal, client), mut owed) in std::mem::take(&mut book.owed) {
            if let Some(to) =
                self.successor(series, &mut Seen::default()).filter(|_| book.is_reached(&series, self.terms))
            {
                book.seen.note("a debt to a client adjusted", owed.outstanding != 0);
                if !resizes(self.terms, self.method, &series) {
                    for quantity in [&mut owed.quantity, &mut owed.outstanding] {
                        *quantity =
                            quantity.signum() * (Fraction::whole(quantity.abs()) / self.ratio).round();
                    }
                }
                series = to;
            }
            book.owed.entry((series, principal, client)).or_default().add(owed);
        }
    }

    fn successor(&self, from: Series, seen: &mut Seen) -> Option<Series> {
        let is_resized = resizes(self.terms, self.method, &from);
        let contract = if is_resized { self.successors.get(from.contract)? } else { from.contract };
        Some(Series { contract, strike: from.strike.map(|strike| self.strike(strike, seen)), ..from })
    }

    fn strike(&self, old: Mills, seen: &mut Seen) -> Mills {
        let deduction = self.terms.calculate_deduction();
        if self.ratio == Fraction::whole(1) && deduction.is_none() {
            return old;
        }
        let tick = self.terms.calculate_strike_increment();
        let ticks = Fraction::new((old - deduction.unwrap_or(0)).max(0), tick) * self.ratio;
        seen.note("a strike on an exact half", ticks.is_half_above_even());
        ticks.round() * tick
    }

    fn list(&self, book: &mut Book, source: Name) -> Name {
        let terms = self.terms;
        let parent = book.contracts[source];
        let mut ancestor = parent;
        while let Some((code, _)) = ancestor.origin.filter(|_| ancestor.is_temporary) {
            ancestor = book.contracts[code];
        }
        let origin = (source, terms.id);
        let code = match terms.new_code {
            Some((from, code)) if from == source => code,
            _ => (1..=u16::MAX)
                .map(|n| name(format!("{}-CA{n}", ancestor.listing.code)))
                .find(|code| book.codes.get(code).is_none_or(|owner| *owner == origin))
                .unwrap(),
        };
        let (size, rejection) = terms.calculate_size(parent.listing, self.ratio, self.closing_price);
        book.faults.extend(rejection);
        let contract = Contract {
            listing: Listing {
                code,
                share: terms.kind.successor().unwrap_or(terms.share),
                size,
                pays_dividends: parent.listing.pays_dividends,
            },
            is_temporary: parent.is_temporary || !matches!(terms.kind, Kind::NameChange { .. }),
            is_basket: terms.kind.received().is_some(),
            origin: Some(origin),
            first_day: terms.ex_date,
            ended_by: None,
        };
        book.codes.insert(code, origin);
        book.contracts.insert(code, contract);
        code
    }
}

fn resizes(terms: Terms, method: Method, series: &Series) -> bool {
    method == Method::Size && (series.kind != "cfd" || terms.kind.moves_cfds())
}

impl Inputs {
    pub fn principal(&self, terms: Terms, member: Name) -> Option<Name> {
        let choices = self.nominations.iter().filter(|made| made.action == terms.id && made.member == member);
        // Of equal dates, `max_by_key` gives the last.
        choices.filter(|made| made.date < terms.ex_date).max_by_key(|made| made.date)?.principal
    }
}

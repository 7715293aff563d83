//! The adjustment method, rounding and validation of each rulebook, as `docs/rulebooks.md` specifies them.

use super::{book::Book, fraction::Fraction, kinds::Treatment};
use crate::simulation::{
    input::{Listing, Mills, Name, Rulebook, SIZE_UNITS_PER_SHARE, Series, SizeUnits, Terms},
    kind::{Kind, Method},
};

const MILLS_PER_UNIT: i128 = 1000;
const NSE_DEFAULT_TICK: Mills = 50;

impl Terms {
    /// The coverage case of the rule that makes these terms invalid, or `None` if they are valid.
    pub fn find_rulebook_violation(self) -> Option<Name> {
        match self.rulebook {
            Rulebook::Asx if self.kind.includes_rights_issue() => Some("asx rejects a rights issue"),
            Rulebook::Nse => self.equalise.then_some("nse rejects equalisation"),
            _ => self.tick.map(|_| "a tick is rejected outside nse"),
        }
    }

    pub fn needs_close(self) -> bool {
        self.calculate_treatment(None).is_none()
    }

    /// The amount that the NSE subtracts from each strike instead of applying a ratio.
    pub(super) fn calculate_deduction(self) -> Option<Mills> {
        match (self.rulebook, self.kind) {
            (Rulebook::Nse, Kind::SpecialDividend { amount, dividend }) => Some(amount + dividend),
            _ => None,
        }
    }

    /// The ordinary dividend per share that is paid in cash. Zero if the deduction includes it.
    pub(super) fn calculate_cash_dividend(self) -> Mills {
        if self.calculate_deduction().is_some() { 0 } else { self.kind.dividend() }
    }

    /// The kind's treatment with the rulebook's ratio and method. `None` if `closing_price` is required but absent.
    pub(super) fn calculate_treatment(self, closing_price: Option<Mills>) -> Option<Treatment> {
        if self.calculate_deduction().is_some() {
            return Some(Treatment::Scale(Fraction::whole(1), Method::Position));
        }
        let treatment = self.kind.treatment(closing_price)?;
        let Treatment::Scale(exact_ratio, kind_method) = treatment else { return Some(treatment) };
        let standard_size = Fraction::whole(100);
        let ratio = match self.rulebook {
            Rulebook::Eurex => round_to_decimals(exact_ratio, 8),
            Rulebook::Asx => {
                round_to_decimals(standard_size / round_to_decimals(standard_size / exact_ratio, 4), 6)
            }
            Rulebook::Nse if self.kind.includes_rights_issue() => round_to_decimals(exact_ratio, 6),
            Rulebook::Jse | Rulebook::Nse => exact_ratio,
        };
        // Manual terms set `method`, which overrides the rulebook's.
        let uses_kind_method = self.rulebook == Rulebook::Jse || matches!(self.kind, Kind::Manual { .. });
        Some(Treatment::Scale(ratio, if uses_kind_method { kind_method } else { Method::Size }))
    }

    /// The multiple to which a new strike is rounded.
    pub(super) fn calculate_strike_increment(self) -> Mills {
        match (self.strike_decimals, self.rulebook) {
            (Some(decimals), _) => 10_i128.pow(3 - decimals),
            (None, Rulebook::Nse) => self.tick.unwrap_or(NSE_DEFAULT_TICK),
            (None, _) => 10,
        }
    }

    /// The size of the contract that succeeds `parent`, and the name of the rejection if that size is invalid.
    /// `ratio` is the result of [`Self::calculate_treatment`] at `closing_price`.
    pub(super) fn calculate_size(
        self,
        parent: Listing,
        ratio: Fraction,
        closing_price: Option<Mills>,
    ) -> (SizeUnits, Option<Name>) {
        if ratio == Fraction::whole(1) {
            return (parent.size, None);
        }
        // The ASX divides by the exact ratio, not by its strike factor.
        let exact_size = match (self.rulebook, self.kind.treatment(closing_price)) {
            (Rulebook::Asx, Some(Treatment::Scale(exact_ratio, _))) => parent.share_count() / exact_ratio,
            _ => parent.share_count() / ratio,
        };
        let size = match (self.size_decimals, self.rulebook) {
            (Some(decimals), _) => round_to_decimals(exact_size, decimals),
            (None, Rulebook::Jse | Rulebook::Nse) => round_to_decimals(exact_size, 0),
            (None, Rulebook::Eurex) => round_to_decimals(exact_size, 4),
            (None, Rulebook::Asx) => Fraction::whole(match round_to_decimals(exact_size, 4).floor() {
                100..102 => 100,
                integer_part => integer_part,
            }),
        };
        let rejection = if self.rulebook == Rulebook::Jse {
            let tolerance = exact_size / Fraction::whole(100);
            let errors = [size - exact_size, exact_size - size];
            errors.iter().any(|error| (*error - tolerance).is_positive()).then_some("size_rounds_too_far")
        } else {
            (!size.is_positive()).then_some("size_rounds_to_zero")
        };
        ((size * Fraction::whole(SIZE_UNITS_PER_SHARE)).round(), rejection)
    }

    /// The settlement price of `series` after the adjustment, in mills. Only equalisation uses it, so the NSE's
    /// rounding of a futures price does not apply.
    pub(super) fn calculate_adjusted_price(self, series: Series, price: Mills, ratio: Fraction) -> Fraction {
        let exact_price = Fraction::whole(price) * ratio;
        if self.rulebook == Rulebook::Eurex && series.strike.is_none() {
            round_mills_to_decimals(exact_price, 4)
        } else {
            exact_price
        }
    }

    /// The value of one contract at `price` for equalisation, in mills.
    pub(super) fn calculate_contract_value(self, listing: Listing, price: Fraction) -> Fraction {
        let exact_value = listing.share_count() * price;
        if self.rulebook == Rulebook::Asx { round_mills_to_decimals(exact_value, 2) } else { exact_value }
    }
}

impl Kind {
    pub fn includes_rights_issue(self) -> bool {
        match self {
            Self::Combined(steps) => steps.iter().any(|step| step.includes_rights_issue()),
            kind => matches!(kind, Self::RightsIssue { .. }),
        }
    }
}

impl Listing {
    pub(super) fn share_count(self) -> Fraction {
        Fraction::new(self.size, SIZE_UNITS_PER_SHARE)
    }
}

impl Book {
    pub(super) fn record_equalisation_coverage(&mut self, terms: Terms) {
        let has_paid =
            self.cash.keys().any(|&(action, reason, ..)| (action, reason) == (terms.id, "equalisation"));
        self.seen.note("eurex pays equalisation", has_paid && terms.rulebook == Rulebook::Eurex);
        self.seen.note("asx pays equalisation", has_paid && terms.rulebook == Rulebook::Asx);
    }

    /// Records the coverage cases that the adjustment of the open series `from` into `to` meets.
    pub(super) fn record_rulebook_coverage(&mut self, terms: Terms, from: Series, to: Series) {
        let [old_size, new_size] = [from, to].map(|series| self.contracts[series.contract].listing.size);
        let has_new_strike = from.strike != to.strike;
        let is_resized_future = from.kind == "future" && old_size != new_size;
        let (option_case, future_case) = match terms.rulebook {
            Rulebook::Jse => ("jse adjusts an option", "jse adjusts a future"),
            Rulebook::Eurex => ("eurex adjusts an option", "eurex adjusts a future"),
            Rulebook::Asx => ("asx adjusts an option", "asx adjusts a future"),
            Rulebook::Nse => ("nse adjusts an option", "nse adjusts a future"),
        };
        self.seen.note(option_case, has_new_strike);
        self.seen.note(future_case, is_resized_future);
        let is_fractional = |size: SizeUnits| size % SIZE_UNITS_PER_SHARE != 0;
        self.seen.note("a fractional size is adjusted", is_fractional(old_size) && old_size != new_size);
        match terms.rulebook {
            Rulebook::Jse => {}
            Rulebook::Eurex => self.seen.note(
                "eurex lists a fractional size",
                terms.size_decimals.is_none() && old_size != new_size && is_fractional(new_size),
            ),
            Rulebook::Asx => self.seen.note(
                "asx keeps a size of 100 while a strike changes",
                has_new_strike
                    && from.contract != to.contract
                    && terms.size_decimals.is_none()
                    && [old_size, new_size] == [100 * SIZE_UNITS_PER_SHARE; 2],
            ),
            Rulebook::Nse => {
                self.seen.note(
                    "nse subtracts a dividend from a strike",
                    has_new_strike && terms.calculate_deduction().is_some(),
                );
                self.seen.note(
                    "nse rounds a strike to a custom tick",
                    has_new_strike && terms.tick.is_some() && terms.strike_decimals.is_none(),
                );
            }
        }
    }
}

fn round_to_decimals(value: Fraction, decimals: u32) -> Fraction {
    let scale = 10_i128.pow(decimals);
    Fraction::new((value * Fraction::whole(scale)).round(), scale)
}

/// `decimals` counts decimal digits of the currency's major unit.
fn round_mills_to_decimals(mills: Fraction, decimals: u32) -> Fraction {
    let unit = Fraction::whole(MILLS_PER_UNIT);
    round_to_decimals(mills / unit, decimals) * unit
}

//! Terms under rulebooks other than the JSE's.

use super::Maker;
use crate::simulation::{
    input::{Rulebook, Terms},
    kind::Kind,
};

/// Two histories in three use only the JSE's rulebook. The modulus is coprime to those that select the theme and
/// the end-of-day batches, and seeds 0 to 9, which also run in PostgreSQL, include every rulebook.
pub(super) fn select_rulebook(seed: u64) -> Rulebook {
    match seed % 9 {
        1 => Rulebook::Nse,
        6 => Rulebook::Asx,
        7 => Rulebook::Eurex,
        _ => Rulebook::Jse,
    }
}

impl Maker<'_> {
    /// Converts JSE `terms` to the history's rulebook, or occasionally to another, so that one rulebook adjusts the
    /// strikes and sizes that another has produced. A few results are invalid on purpose.
    pub(super) fn assign_rulebook(&mut self, terms: Terms) -> Terms {
        use Rulebook::*;
        if self.rulebook == Jse {
            return terms;
        }
        let rulebook = if self.one_in(6) { self.pick([Jse, Eurex, Asx, Nse]) } else { self.rulebook };
        if rulebook == Jse {
            return terms;
        }
        let tick = self.pick([10, 100]);
        Terms {
            rulebook,
            kind: self.adapt_kind(terms.kind, rulebook),
            strike_decimals: terms.strike_decimals.filter(|_| self.one_in(4)),
            size_decimals: self.one_in(5).then(|| self.pick([0, 0, 2])),
            tick: self.one_in(if rulebook == Nse { 3 } else { 40 }).then_some(tick),
            equalise: if rulebook == Nse { self.one_in(20) } else { terms.equalise || self.one_in(6) },
            ..terms
        }
    }

    /// Returns `kind`, or a replacement that reaches a rule specific to `rulebook`.
    pub(super) fn adapt_kind(&mut self, kind: Kind, rulebook: Rulebook) -> Kind {
        match rulebook {
            // A size of 100 rounds to zero.
            Rulebook::Asx | Rulebook::Nse if self.one_in(30) => {
                Kind::Consolidation { before: 250, after: 1, amount: 0 }
            }
            // The theoretical sizes of 100 are between 101 and 102, exactly 102, and above 102.
            Rulebook::Asx if kind.includes_rights_issue() && !self.one_in(8) => self.pick([
                Kind::SpecialDividend { amount: 25, dividend: 0 },
                Kind::CapitalisationIssue { held: 50, new: 1 },
                Kind::CapitalReduction { amount: 135, dividend: 25 },
            ]),
            // An amount of 1800 reduces the lower strikes to zero or less.
            Rulebook::Nse if self.one_in(4) => Kind::SpecialDividend {
                amount: self.pick([25, 100, 135, 135, 400, 1800]),
                dividend: self.pick([0, 35]),
            },
            _ => kind,
        }
    }
}

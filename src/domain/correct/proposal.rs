//! Under four eyes a request is first a proposal: its effect is worked out and not kept, and another
//! person then approves that same effect, or rejects it.

use std::collections::BTreeSet;

use super::effect::{Effect, Requested};
use crate::domain::{
    Date, Digest, ProposalId, Reason,
    book::{Applied, Book, Entered, Needs, Proposed, Span, Subject},
    decide::{Decision, Journal, Outcome, Records, approve},
    event::{Event, Proposal, Request, Verdict},
    refusal::{Loaded, Refusal, Warning},
};

impl Proposed {
    fn require_waiting(&self) -> Result<(), Refusal> {
        let verdict = match self.approved {
            None => return Ok(()),
            Some(true) => "approved",
            Some(false) => "rejected",
        };
        Err(Refusal::ProposalEnded { id: self.id(), verdict })
    }

    fn require_same(&self, effect: Digest) -> Result<(), Refusal> {
        if self.proposal.value.effect == Some(effect) {
            Ok(())
        } else {
            Err(Refusal::ProposalStale { id: self.id() })
        }
    }
}

/// Carries a request out, or where it needs a second person records a proposal of it.
pub struct Submit {
    pub request: Request,
    pub confirm: bool,
    /// A dry run shows the effect, and proposes nothing.
    pub is_dry_run: bool,
}

impl Decision for Submit {
    type Answer = Requested;

    fn needs(&self) -> Needs<'_> {
        self.request.needs().and([Subject::Proposals])
    }

    fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        self.request.span(facts, today)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Requested, Refusal> {
        let request = &self.request;
        if self.is_dry_run || !request.needs_second_person(&journal.book)? {
            return Ok(Requested::new(request.decide(journal)?, None));
        }
        let mut trial = journal.clone();
        let effect = request.decide(&mut trial)?;
        trial.check_laws()?;
        journal.warnings = trial.warnings;
        journal.overruled = trial.overruled;
        if effect.changes.is_empty() {
            return Ok(Requested::new(effect, None));
        }
        let digest = Some(effect.digest());
        // One from release 1 has no digest to compare. If it has gone stale, its approval will say so.
        let is_same = |other: &&Proposed| {
            other.request() == request && other.proposal.value.effect.or(digest) == digest
        };
        let id = match journal.book.waiting_proposals()?.iter().find(is_same) {
            Some(same) => same.id(),
            None => {
                let proposal =
                    Proposal { summary: request.to_string(), request: request.clone(), effect: digest };
                ProposalId(journal.record(journal.today, Event::ProposalMade(Box::new(proposal))))
            }
        };
        Ok(Requested::new(effect, Some(id)))
    }

    fn is_confirmed(&self) -> bool {
        self.confirm || self.request.is_confirmed()
    }

    fn digest(requested: &Requested, _: &Records) -> Digest {
        requested.digest
    }
}

/// What a proposal would do now. It is only ever a dry run.
pub struct PreviewProposal(pub Proposed);

impl Decision for PreviewProposal {
    type Answer = Requested;

    fn needs(&self) -> Needs<'_> {
        self.0.request().needs()
    }

    fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        self.0.request().span(facts, today)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Requested, Refusal> {
        self.0.require_waiting()?;
        let requested = Requested::new(self.0.request().decide(journal)?, Some(self.0.id()));
        if let Err(stale) = self.0.require_same(requested.digest) {
            journal.warn(Warning::WouldRefuse(stale));
        }
        Ok(requested)
    }

    fn is_exempt(&self) -> bool {
        true
    }
}

/// Carries a proposal out, if its effect is still the one that was proposed.
pub struct ApproveProposal {
    pub proposed: Proposed,
    /// The digest of the effect that the approver saw.
    pub seen: Option<Digest>,
}

impl Decision for ApproveProposal {
    type Answer = Requested;

    fn needs(&self) -> Needs<'_> {
        if self.proposed.is_waiting() { self.proposed.request().needs() } else { Needs::default() }
    }

    fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        if self.proposed.is_waiting() {
            self.proposed.request().span(facts, today)
        } else {
            Ok(Span::default())
        }
    }

    fn decide(&self, journal: &mut Journal) -> Result<Requested, Refusal> {
        let (proposed, Entered { value: proposal, by: proposer, seq }) =
            (&self.proposed, &self.proposed.proposal);
        if proposed.approved == Some(true) {
            if let Some(effect) = proposal.effect {
                self.require_seen(effect)?;
            }
            return Ok(Requested::new(Effect::new(proposal.summary.clone()), None));
        }
        proposed.require_waiting()?;
        approve::require_independent(&journal.book, journal.actor(), proposer, "made the proposal")?;
        let verdict = Verdict { proposal: *seq, reason: None };
        journal.record(journal.today, Event::ProposalApproved(Box::new(verdict)));
        journal.records.set_proposer(proposer.clone());
        let requested = Requested::new(proposed.request().decide(journal)?, None);
        proposed.require_same(requested.digest)?;
        self.require_seen(requested.digest)?;
        require_other_eyes_on_runs(journal, &requested.effect)?;
        Ok(requested)
    }

    /// Its proposer met the policy, and its approver has seen its warnings.
    fn is_exempt(&self) -> bool {
        true
    }
}

impl ApproveProposal {
    fn require_seen(&self, effect: Digest) -> Result<(), Refusal> {
        match self.seen {
            Some(seen) if seen != effect => Err(Refusal::EffectUnseen { id: self.proposed.id() }),
            _ => Ok(()),
        }
    }
}

/// Approving a correction approves its runs. So the approver must not have entered terms, a close or prices that
/// a run now rests on for the first time.
fn require_other_eyes_on_runs(journal: &Journal, effect: &Effect) -> Result<(), Refusal> {
    let book = &journal.book;
    let mut checked = BTreeSet::new();
    for Applied { run, seq, announcement, .. } in effect.runs.iter().filter_map(|rerun| rerun.old.as_ref()) {
        checked.extend(announcement.as_ref().map(|terms| (terms.seq, None)));
        for (series, _) in run.prices() {
            let price = book.recorded_price(series, run.ldt)?;
            checked.extend(
                price.filter(|price| price.entered.seq < *seq).map(|price| (price.entered.seq, Some(series))),
            );
        }
        if run.close.is_some() {
            let close = book.entered_close(run.terms.priced_share(), run.ldt)?;
            checked.extend(close.filter(|close| close.seq < *seq).map(|close| (close.seq, None)));
        }
    }
    for run in effect.runs.iter().filter_map(|rerun| rerun.new.as_ref()) {
        for input in approve::inputs_of(book, book.action(&run.terms.id)?, run)? {
            if !checked.contains(&(input.seq, input.series)) {
                approve::require_independent(book, journal.actor(), input.by, input.work)?;
            }
        }
    }
    Ok(())
}

pub struct RejectProposal {
    pub proposed: Proposed,
    pub reason: Reason,
}

impl Decision for RejectProposal {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        if self.proposed.approved == Some(false) {
            return Ok(Outcome::AlreadyDone);
        }
        self.proposed.require_waiting()?;
        let verdict = Verdict { proposal: self.proposed.proposal.seq, reason: Some(self.reason.clone()) };
        journal.record(journal.today, Event::ProposalRejected(Box::new(verdict)));
        Ok(Outcome::Recorded)
    }
}

//! Actions, from their announcement to their run.

use std::collections::BTreeMap;

use chrono::Months;
use schemars::JsonSchema;
use serde::Serialize;

use super::{Book, Entered, Subject};
use crate::domain::{
    Account, ActionId, Date, Member, Seq, Share, UNDATED,
    event::{Announcement, Approval, Nomination},
    refusal::{Loaded, Refusal},
    terms::{ShareOutcome, Terms},
    value::row::{Cell, ColumnType},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ActionStatus {
    Provisional,
    Announced,
    Postponed,
    Applied,
    Withdrawn,
}

impl Cell for ActionStatus {
    const TYPE: ColumnType = ColumnType::Text;
}

#[derive(Debug, Clone)]
pub struct Action {
    pub announcement: Entered<Announcement>,
    /// 1, and one more for each amendment.
    pub version: usize,
    pub is_withdrawn: bool,
    pub is_postponed: bool,
    /// Whether its run was undone, and it has been neither applied nor amended since. A batch does not apply it.
    pub is_on_hold: bool,
    pub approval: Option<Entered<Approval>>,
    /// The run that stands.
    pub run: Option<Seq>,
    /// How many it has had, those since undone included.
    pub runs: usize,
    /// In the order of their entry.
    pub nominations: Vec<Nomination>,
}

impl Action {
    pub fn terms(&self) -> &Terms {
        &self.announcement.value.terms
    }

    pub fn id(&self) -> &ActionId {
        &self.terms().id
    }

    pub fn ldt(&self) -> Date {
        self.announcement.value.ldt
    }

    pub fn status(&self) -> ActionStatus {
        match self.run {
            Some(_) => ActionStatus::Applied,
            None if self.is_withdrawn => ActionStatus::Withdrawn,
            None if self.is_postponed => ActionStatus::Postponed,
            None if self.terms().provisional => ActionStatus::Provisional,
            None => ActionStatus::Announced,
        }
    }

    /// Whether it is to run on its ex-date, though its terms may still be provisional.
    pub fn is_announced(&self) -> bool {
        matches!(self.status(), ActionStatus::Announced | ActionStatus::Provisional)
    }

    /// Announced or postponed: `amend` can replace its terms.
    pub fn is_pending(&self) -> bool {
        self.run.is_none() && !self.is_withdrawn
    }

    /// The day before which a nomination must be dated. A postponed action has none.
    pub fn nomination_deadline(&self) -> Date {
        if self.is_postponed { UNDATED } else { self.terms().ex_date }
    }

    /// Each member's nomination that counts: the latest by date, then the last entered.
    pub fn current_nominations(&self) -> BTreeMap<&Member, &Nomination> {
        let mut in_time: Vec<&Nomination> =
            self.nominations.iter().filter(|n| n.date < self.nomination_deadline()).collect();
        in_time.sort_by_key(|nomination| nomination.date);
        let mut current = BTreeMap::new();
        for nomination in in_time {
            current.insert(&nomination.member, nomination);
        }
        current
    }

    /// The members whose new positions go to a principal account.
    pub fn principals(&self) -> BTreeMap<Member, Account> {
        let current = self.current_nominations().into_values();
        current
            .filter_map(|nomination| Some((nomination.member.clone(), nomination.principal.clone()?)))
            .collect()
    }
}

impl Book {
    pub fn find_action(&self, id: &ActionId) -> Loaded<Option<&Action>> {
        let action = self.actions.get(id);
        if action.is_none() {
            self.require_shares(&Subject::Action(id.clone()))?;
        }
        Ok(action)
    }

    pub fn action(&self, id: &ActionId) -> Result<&Action, Refusal> {
        self.find_action(id)?.ok_or_else(|| Refusal::UnknownAction { id: id.clone() })
    }

    /// The actions on a share that are neither withdrawn nor postponed, in ex-date order.
    pub fn actions_on(&self, share: &Share) -> Loaded<Vec<&Action>> {
        self.require_share(share)?;
        Ok(live(self.ever_on(share).filter(|action| action.terms().share == *share)))
    }

    /// Those of them that are still to be applied.
    pub fn announced_on(&self, share: &Share) -> Loaded<Vec<&Action>> {
        Ok(self.actions_on(share)?.into_iter().filter(|action| action.is_announced()).collect())
    }

    /// The announced actions whose terms name the share in any way, in ex-date order.
    pub fn announced_naming(&self, share: &Share) -> Loaded<Vec<&Action>> {
        self.require_share(share)?;
        Ok(self.live_actions(|action| action.is_announced() && action.terms().shares().contains(share)))
    }

    /// The announced actions that go ex by `date`, in the order in which they are applied.
    pub fn actions_due(&self, date: Date) -> Loaded<Vec<&Action>> {
        self.require_shares(&Subject::ActionsDue(date))?;
        Ok(self.live_actions(|action| action.is_announced() && action.terms().ex_date <= date))
    }

    /// All that are announced or postponed, in ex-date order.
    pub fn pending_actions(&self) -> Loaded<Vec<&Action>> {
        self.require_shares(&Subject::PendingActions)?;
        let mut pending = Vec::from_iter(self.actions.values().filter(|action| action.is_pending()));
        pending.sort_by_key(|action| action.terms().ex_date);
        Ok(pending)
    }

    /// The actions whose principal accounts may have something to hand back, in series that no order has expired.
    pub fn actions_owing(&self) -> Loaded<Vec<&Action>> {
        self.require_shares(&Subject::ActionsOwing)?;
        let first_day = self.first_unordered_expiry();
        Ok(self.live_actions(|action| self.may_owe_until(action) >= Some(first_day)))
    }

    /// The last expiry among the series of a run that had a principal account, or `Date::MAX` if one has none.
    /// A month is added, since the expiry may be moved.
    pub fn may_owe_until(&self, action: &Action) -> Option<Date> {
        let run = &self.nominated_run(action.id())?.run;
        let last = run.series.iter().map(|adjustment| adjustment.from.expiry().unwrap_or(Date::MAX)).max()?;
        Some(last.checked_add_months(Months::new(1)).unwrap_or(last))
    }

    /// The actions whose dates depend on whether this day is a holiday.
    pub fn actions_around(&self, date: Date) -> Loaded<Vec<&Action>> {
        self.require_shares(&Subject::ActionsAround(date))?;
        Ok(self.live_actions(|action| (action.ldt()..=action.terms().ex_date).contains(&date)))
    }

    /// The last day on which the action bears on a deal, a close or a law: its ex-date, or the last expiry that it adjusted.
    ///
    /// `None` for one that may matter for ever: on a share that ceases, is related to another or owes hand-backs, or
    /// where the log has more than its one run.
    pub fn spent_on(&self, action: &Action) -> Option<Date> {
        let run = &self.run_of(action).filter(|_| action.runs == 1)?.run;
        let share = &run.terms.share;
        let is_plain = run.terms.share_outcome() == ShareOutcome::Continues
            && self.linked_to(share).len() == 1
            && self.ever_on(share).all(|other| other.nominations.is_empty());
        let expiries = run.series.iter().filter_map(|adjustment| adjustment.from.expiry());
        is_plain.then(|| expiries.fold(run.terms.ex_date, Date::max))
    }

    pub fn loaded_actions(&self) -> impl Iterator<Item = &Action> {
        self.actions.values()
    }

    pub(super) fn ever_on<'a>(&'a self, share: &Share) -> impl Iterator<Item = &'a Action> + use<'a> {
        self.actions_by_share.get(share).into_iter().flatten().filter_map(|id| self.actions.get(id))
    }

    fn live_actions(&self, is_wanted: impl Fn(&Action) -> bool) -> Vec<&Action> {
        live(self.actions.values().filter(|action| is_wanted(action)))
    }
}

/// Those that are neither withdrawn nor postponed, in ex-date order.
fn live<'a>(actions: impl Iterator<Item = &'a Action>) -> Vec<&'a Action> {
    let mut actions: Vec<&Action> =
        actions.filter(|action| !action.is_withdrawn && !action.is_postponed).collect();
    actions.sort_by_key(|action| action.terms().ex_date);
    actions
}

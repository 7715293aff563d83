//! The rules of `docs/rules.md` once more, as plainly as they can be put, with nothing from the ledger.
//!
//! The model never adjusts a book and never undoes anything. It keeps only the [`Inputs`] that stand, and
//! after every command works the whole [`Book`] out again from the first day. That is the sixth law.

mod actions;
mod allocation;
mod baskets;
mod book;
mod correct;
mod deals;
mod debts;
mod ends;
mod exercise;
mod expiry_moves;
mod fraction;
mod kinds;
mod money;
mod night;
mod people;
mod register;
mod rulebooks;
mod run;
mod seen;

use std::collections::{BTreeMap, BTreeSet};

use super::input::{
    Account, Date, Deal, ExpiryMove, Holder, Input, Instruction, Listing, Mills, Name, Nomination, Opening,
    Porting, Series, Settlement, Share, Terms,
};

pub use book::{Book, Cash, Entry, Source};
pub use correct::Restated;
pub use debts::Debts;
pub use exercise::Instructions;

#[derive(Clone, Default)]
pub struct Model {
    pub inputs: Inputs,
    pub book: Book,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Inputs {
    pub listings: BTreeMap<Name, Listing>,
    pub actions: BTreeMap<Name, Action>,
    /// Each with who entered it.
    pub closes: BTreeMap<(Share, Date), (Mills, Name)>,
    pub prices: BTreeMap<(Series, Date), (Mills, Name)>,
    nominations: Vec<Nomination>,
    pub openings: BTreeMap<Series, Opening>,
    pub deals: BTreeMap<Name, Deal>,
    /// Every version of every deal.
    ever_booked: Vec<Deal>,
    /// Each deal's turn in its day. It keeps it, whatever becomes of it.
    turns: BTreeMap<Name, usize>,
    /// By turn.
    pub portings: BTreeMap<usize, Porting>,
    pub expiry_moves: BTreeMap<usize, ExpiryMove>,
    last_turn: usize,
    pub expiry_orders: Vec<Date>,
    expired: BTreeSet<(Share, Date)>,
    /// Those of them whose options are exercised first.
    exercised: BTreeSet<(Share, Date)>,
    /// Those that a correction took back, and that a batch therefore leaves open.
    unexpired: BTreeSet<(Share, Date)>,
    pub instructions: Instructions,
    ever_instructed: Vec<Instruction>,
    /// Whether any order has judged options by their closes.
    has_priced_order: bool,
    /// By turn.
    settlements: BTreeMap<usize, Settlement>,
    /// The contracts whose termination a correction took back.
    reinstated: BTreeSet<Name>,
    pub terminated: BTreeMap<Name, Date>,
    /// Every code that a run has given, with the source contract and the action that own it for ever.
    codes: BTreeMap<Name, (Name, Name)>,
    /// The shares that terms have ever joined to another.
    linked: BTreeSet<Share>,
    holidays: BTreeSet<Date>,
    pub sealed: Option<Date>,
    pub four_eyes: bool,
    pub strict: bool,
    pub register: BTreeMap<Holder, Account>,
    users: Vec<people::User>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Action {
    pub terms: Terms,
    by: Name,
    pub state: State,
    has_run: bool,
    is_on_hold: bool,
    pub approval: Option<people::Approval>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Announced,
    Postponed,
    Applied,
    Withdrawn,
}

#[derive(Debug, Default)]
pub struct Verdict {
    /// Every rule that the input breaks. Which of them the ledger names is its own affair.
    pub must_refuse: BTreeSet<Name>,
    /// Refusals that are the ledger's own caution, and that no law requires.
    pub may_refuse: BTreeSet<Name>,
}

impl Verdict {
    pub fn refuse(&mut self, name: Name, is_broken: bool) {
        self.must_refuse.extend(is_broken.then_some(name));
    }

    pub fn allow(&mut self, name: Name, is_doubtful: bool) {
        self.may_refuse.extend(is_doubtful.then_some(name));
    }
}

impl Model {
    /// The model after any input but a correction or a verdict on a proposal, whether or not it is refused.
    pub fn after(&self, actor: Name, input: &Input, verdict: &mut Verdict) -> Self {
        let mut next = self.clone();
        match *input {
            Input::List(listing) => next.list(listing, verdict),
            Input::Open(ref opening) => next.open(opening, verdict),
            Input::Deals(ref deals) => deals.iter().for_each(|deal| next.deal(*deal, verdict)),
            Input::Port(porting) => next.port(porting, verdict),
            Input::MoveExpiry(order) => next.move_expiry(order, verdict),
            Input::Register(ref accounts) => {
                next.inputs.register.extend(accounts.iter().map(|it| (it.holder, *it)))
            }
            Input::Strict(on) => next.inputs.strict = on,
            Input::Announce(terms) => next.announce(actor, terms, verdict),
            Input::Amend(terms) => next.amend(actor, terms, verdict),
            Input::Postpone(action) => next.postpone(action, verdict),
            Input::Withdraw(action) => next.withdraw(action, verdict),
            Input::Reverse(action) => next.reverse(action, verdict),
            Input::Close { share, date, price, has_reason } => {
                next.close((share, date), (price, actor), has_reason, verdict);
            }
            Input::Prices { ref rows, has_reason } => {
                rows.iter().for_each(|row| next.price(actor, *row, has_reason, verdict))
            }
            Input::Nominate(nomination) => next.nominate(nomination, verdict),
            Input::Holiday { date, is_holiday: true } => {
                next.inputs.holidays.insert(date);
            }
            Input::Holiday { date, is_holiday: false } => {
                next.inputs.holidays.remove(&date);
            }
            Input::ApproveRun(action) => next.approve(actor, action, verdict),
            Input::Apply { action, confirm } => next.apply(action, confirm, verdict),
            Input::ApplyDue { date, confirm } => return self.after_all_due(actor, date, confirm, verdict),
            Input::Expire { date, confirm, exercise } => next.expire(date, confirm, exercise, verdict),
            Input::Terminate { code, date, quiet_days, confirm } => {
                next.terminate(code, date, quiet_days, confirm, verdict);
            }
            Input::TerminateTonight { date, quiet_days } => next.terminate_tonight(date, quiet_days, verdict),
            Input::InstructTonight(instruction) => next.instruct(instruction, verdict),
            Input::Settle(settlement) => next.settle_debts(settlement, verdict),
            Input::SealTonight(date) => next.seal_tonight(date, verdict),
            Input::ApplyTonight(action) => {
                let is_on_hold = |it: &Action| it.is_on_hold && it.state == State::Announced;
                verdict.refuse("action_on_hold", self.inputs.actions.get(action).is_some_and(is_on_hold));
                return self.after(actor, &Input::Apply { action, confirm: false }, verdict);
            }
            Input::ExpireTonight(date, exercise) => next.expire_tonight(date, exercise, verdict),
            Input::Seal { date, has_reason } => {
                verdict.refuse("seal_moves_back", self.inputs.sealed > Some(date) && !has_reason);
                next.inputs.sealed = Some(date);
            }
            Input::FourEyes(on) => next.inputs.four_eyes = on,
            Input::AddUser(name) => next.add_user(actor, name, verdict),
            Input::RevokeUser(name) => next.revoke_user(name, verdict),
            Input::Correct(_) | Input::Approve { .. } | Input::Reject { .. } => {
                panic!("{input:?} has its own way in")
            }
        }
        if next.inputs != self.inputs {
            next.work_out();
            self.require_steps_unchanged(&next, input, verdict);
        }
        next
    }

    fn after_all_due(&self, actor: Name, date: Date, confirm: bool, verdict: &mut Verdict) -> Self {
        let mut due = Vec::from_iter(self.terms_in(State::Announced).filter(|terms| terms.ex_date <= date));
        due.sort_by_key(|terms| terms.ex_date);
        let apply = |model: Self, terms: Terms| {
            model.after(actor, &Input::Apply { action: terms.id, confirm }, verdict)
        };
        due.into_iter().fold(self.clone(), apply)
    }

    fn work_out(&mut self) {
        self.book = Book::of(&self.inputs);
        self.inputs.codes.clone_from(&self.book.codes);
    }

    /// Only a correction may change what an earlier step did. So any other command is refused if the book
    /// that it leads to has a fault, or gives such a step other entries.
    fn require_steps_unchanged(&self, next: &Self, input: &Input, verdict: &mut Verdict) {
        let has_stood = |source: &Source| match *source {
            Source::Run(id) => [self, next].iter().all(|model| model.book.runs.contains_key(id)),
            Source::Porting(turn) => self.inputs.portings.contains_key(&turn),
            Source::Move(turn) => self.inputs.expiry_moves.contains_key(&turn),
            Source::Expiry(share, day) => self.inputs.expired.contains(&(share, day)),
            Source::Opening | Source::Deal(_) | Source::Settlement(_) => false,
        };
        // A run on another share can change an expiry's turn, and none of its entries.
        let [before, after] = [self, next].map(|model| {
            let mut entries = Vec::from_iter(model.book.entries.iter().filter(|it| has_stood(&it.source)));
            entries.sort_by_key(|entry| entry.source);
            entries
        });
        let mut faults = next.book.faults.clone();
        faults.extend((before != after).then_some("behind_porting"));
        let [paid_before, paid_after] = [self, next].map(|model| {
            Vec::from_iter(model.book.cash.iter().filter(|((action, ..), _)| has_stood(&Source::Run(action))))
        });
        faults.extend((paid_before != paid_after).then_some("behind_run"));
        verdict.must_refuse.extend(faults.into_iter().map(|fault| match (input, fault) {
            (Input::Reverse(_), _) => "run_in_use",
            (Input::Apply { .. }, "overdrawn" | "behind_porting" | "before_ex_date") => "later_trades",
            _ => fault,
        }));
    }

    fn list(&mut self, listing: Listing, verdict: &mut Verdict) {
        match self.book.contracts.get(listing.code) {
            Some(listed) => verdict.refuse("contract_differs", listed.listing != listing),
            None => {
                self.inputs.listings.insert(listing.code, listing);
            }
        }
    }

    pub fn terms_in(&self, state: State) -> impl Iterator<Item = Terms> {
        self.inputs.actions.values().filter(move |action| action.state == state).map(|action| action.terms)
    }

    pub fn pending(&self, share: Share) -> impl Iterator<Item = Terms> {
        self.terms_in(State::Announced).filter(move |terms| terms.share == share)
    }

    fn require_sealed(&self, date: Date, confirm: bool, verdict: &mut Verdict) {
        verdict.refuse("not_sealed", !confirm && self.inputs.sealed.is_some_and(|sealed| sealed < date));
    }
}

//! Random steps. The generator consults the model, so that most are valid and the rest are near misses.
//! Its figures are few and round, so that ties, halves and merges are common.

mod actions;
mod corrections;
mod deals;
mod money;
mod rulebooks;

use std::{
    collections::{BTreeSet, VecDeque},
    sync::LazyLock,
};

use chrono::{Datelike, Weekday};
use fastrand::Rng;

use super::{
    input::{
        Account, Date, Exercise, ExpiryMove, Holder, Input, Listing, Mills, Name, Rulebook,
        SIZE_UNITS_PER_SHARE, Series, Settlement, Share, Step, name,
    },
    model::{Model, State},
    play::Player,
};

const FIRST_CONTRACTS: [(Name, Share); 3] = [("AAAQ", "AAA"), ("AAAS", "AAA"), ("BBBQ", "BBB")];
/// In byte order, M10 comes before M2.
const MEMBERS: [Name; 3] = ["M1", "M10", "M2"];
const ACCOUNTS: [Name; 3] = ["A", "B", "HOUSE"];
const PEOPLE: [Name; 3] = ["first", "second", "third"];
const CLOSES: [Mills; 5] = [2000, 2000, 2100, 2025, 1870];
const DAYS_BETWEEN_EXPIRIES: usize = 6;

/// Weekdays in months that have no public holiday, which spares the model most of a calendar.
static DAYS: LazyLock<Vec<Date>> = LazyLock::new(|| {
    let days = Date::from_ymd_opt(1960, 10, 1).unwrap().iter_days().take_while(|day| day.year() < 2020);
    let quiet = days.filter(|day| day.month() == 10 || day.month() == 11 && day.day() <= 25);
    quiet.filter(|day| day.weekday().number_from_monday() <= 5).collect()
});

/// What a history dwells on, so that a short one goes deep.
#[derive(Clone, Copy, PartialEq)]
enum Theme {
    /// The JSE's two kinds of action.
    Notices,
    EveryKind,
    /// Rights issues, nominations, hand-backs and the end of temporary contracts.
    Temporaries,
    Portings,
    FourEyes,
    /// Moved expiries, among rights issues.
    Moves,
    /// Prices, cash and exercise, under every kind.
    Money,
}

/// A longer history of the same seed starts with the shorter one.
pub struct Generator {
    random: Rng,
    theme: Theme,
    rulebook: Rulebook,
    today: usize,
    /// Whether it expires by nights. Few do, since their seals leave no room for what is back-dated.
    has_nights: bool,
    /// The rest of a night that has begun.
    tonight: VecDeque<Input>,
    pub steps: Vec<Step>,
}

/// The generator, while it looks at the model.
struct Maker<'a> {
    random: &'a mut Rng,
    theme: Theme,
    rulebook: Rulebook,
    today: &'a mut usize,
    model: &'a Model,
    /// Makes ids.
    number: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        use Theme::*;
        let theme = [Notices, EveryKind, Temporaries, Portings, FourEyes, Moves, Money][(seed % 7) as usize];
        Self {
            random: Rng::with_seed(seed),
            theme,
            rulebook: rulebooks::select_rulebook(seed),
            today: 4,
            has_nights: seed.is_multiple_of(5),
            tonight: VecDeque::new(),
            steps: Vec::new(),
        }
    }

    pub fn next(&mut self, player: &Player) -> &Step {
        let Self { random, theme, rulebook, today, has_nights, tonight, steps } = self;
        let mut maker = Maker {
            random,
            theme: *theme,
            rulebook: *rulebook,
            today,
            model: &player.model,
            number: steps.len(),
        };
        let input = match FIRST_CONTRACTS.get(steps.len()) {
            Some(&(code, share)) => Input::List(maker.listing(code, share, 100)),
            None if steps.len() < 6 => Input::Open(maker.opening()),
            None if steps.len() == 6 && maker.theme == Theme::FourEyes => Input::FourEyes(true),
            None if !tonight.is_empty() => tonight.pop_front().unwrap(),
            // As a job that is run twice would.
            None if maker.one_in(25) => maker.choose(steps.iter()).unwrap().input.clone(),
            None => maker.verdict(player).unwrap_or_else(|| maker.input()),
        };
        let input = match input {
            Input::Expire { date, exercise, .. } if *has_nights => {
                *tonight = maker.list_batch_steps(date, exercise);
                tonight.pop_front().unwrap()
            }
            input => input,
        };
        steps.push(Step { actor: maker.pick(PEOPLE), input });
        &steps[steps.len() - 1]
    }
}

impl Maker<'_> {
    fn input(&mut self) -> Input {
        *self.today += usize::from(self.one_in(4));
        let shares = self.shares();
        let Some(share) = self.choose(shares.iter().copied()).filter(|_| shares.len() > 1) else {
            let share = name(format!("S{}", self.number));
            return Input::List(self.listing(name(format!("{share}Q")), share, 100));
        };
        let made = match (self.random.u32(0..48), self.theme) {
            (0..5, _) => None,
            (5..7, _) => Some(Input::Open(self.opening())),
            (7..18, _) => Some(self.advance_action(share)),
            (18..20, _) | (36..43, Theme::Money) => Some(self.expiry()),
            (43, Theme::Money) => {
                Some(Input::Prices { rows: vec![self.other_price()], has_reason: self.one_in(2) })
            }
            (20..22, _) => self.termination(),
            (22..25, _) => self.drawing().map(|deal| Input::Deals(vec![deal])),
            (39..44, Theme::Moves) => self.expiry_move().map(Input::MoveExpiry),
            (38, Theme::Temporaries) if self.one_in(2) => self.settlement(),
            (25, _) | (36..39, Theme::Temporaries | Theme::Moves) => self.hand_back(),
            (26, _) | (36..43, Theme::Portings) => Some(self.porting()),
            (27, _) => Some(self.second_thought(share)),
            (28, _) => Some(self.housekeeping(share)),
            (29..36, _) | (44.., Theme::Notices | Theme::Portings | Theme::FourEyes | Theme::Moves) => {
                self.correction(share)
            }
            (39..42, Theme::Temporaries) => self.trade_out(),
            (42..44, Theme::Temporaries) => self.termination(),
            _ => Some(self.advance_action(share)),
        };
        made.unwrap_or_else(|| self.trades())
    }

    /// The steps of the batch of `date`. The days before it are mostly sealed by hand first, and otherwise missed.
    fn list_batch_steps(&mut self, date: Date, exercise: Exercise) -> VecDeque<Input> {
        let mut actions = Vec::from_iter(self.model.terms_in(State::Announced).filter(|it| it.ldt <= date));
        actions.sort_by_key(|terms| terms.ex_date);
        let (overdue, due) = actions.split_at(actions.partition_point(|terms| terms.ldt < date));
        let previous_day = date.pred_opt().unwrap();
        let mut steps = VecDeque::new();
        if self.model.inputs.sealed.is_some_and(|sealed| sealed < previous_day) && !self.one_in(6) {
            steps.push_back(Input::Seal { date: previous_day, has_reason: false });
        }
        steps.extend(exercise.instruction().map(Input::InstructTonight));
        steps.push_back(Input::SealTonight(date));
        steps.extend(overdue.iter().map(|terms| Input::ApplyTonight(terms.id)));
        let exercise = if exercise.is_exercising() { Exercise::InTheMoney } else { exercise };
        steps.push_back(Input::ExpireTonight(date, exercise));
        steps.push_back(Input::TerminateTonight { date, quiet_days: self.pick([0, 3]) });
        steps.extend(due.iter().map(|terms| Input::ApplyTonight(terms.id)));
        steps
    }

    /// For a debt that is outstanding.
    fn settlement(&mut self) -> Option<Input> {
        let key = self.choose(self.model.list_debts().into_keys())?;
        let action = self.choose(self.model.book.owed[&key].actions.iter().copied())?;
        Some(Input::Settle(Settlement { action, member: key.1.0, date: self.business_day() }))
    }

    /// Mostly on the last proposal, while it waits.
    fn verdict(&mut self, player: &Player) -> Option<Input> {
        let is_waiting = player.proposals.last()?.approved.is_none();
        if !self.one_in(if is_waiting { 2 } else { 20 }) {
            return None;
        }
        let back = self.pick([0, 0, 0, 0, 1, 2]).min(player.proposals.len() - 1);
        Some(if self.one_in(6) {
            Input::Reject { back }
        } else {
            Input::Approve { back, has_wrong_digest: self.one_in(10) }
        })
    }

    fn housekeeping(&mut self, share: Share) -> Input {
        match self.random.u32(0..12) {
            0 => {
                let size = self.pick([100, 1000]);
                Input::List(self.listing(name(format!("{share}S")), share, size))
            }
            1 => self.announcement(share),
            2..4 => {
                Input::Seal { date: DAYS[*self.today - self.pick([1, 2, 3])], has_reason: self.one_in(2) }
            }
            4 => Input::Holiday { date: self.business_day(), is_holiday: !self.one_in(3) },
            5 => Input::FourEyes(!self.model.inputs.four_eyes),
            6 => Input::AddUser(self.pick(PEOPLE)),
            8 => Input::Strict(!self.model.inputs.strict),
            9 => self.register(),
            10 => self.expiry_move().map_or_else(|| self.register(), Input::MoveExpiry),
            7 => Input::RevokeUser(self.pick(PEOPLE)),
            _ => Input::ApplyDue { date: DAYS[*self.today + 1], confirm: self.one_in(2) },
        }
    }

    fn listing(&self, code: Name, share: Share, share_count: i128) -> Listing {
        let pays_dividends = self.theme == Theme::Money && !code.ends_with('S')
            || self.theme == Theme::FourEyes && code.ends_with('S');
        Listing { code, share, size: share_count * SIZE_UNITS_PER_SHARE, pays_dividends }
    }

    /// Nearly every holder, and nearly all of them open.
    fn register(&mut self) -> Input {
        let all = MEMBERS.into_iter().flat_map(|member| ACCOUNTS.map(|account| (member, account)));
        let missing = self.holder();
        let closed = self.holder();
        let account = |holder: Holder| Account {
            holder,
            is_house: holder.1 != "B",
            closed_on: (holder == closed).then_some(DAYS[*self.today]),
        };
        Input::Register(all.chain([("M3", "A")]).filter(|holder| *holder != missing).map(account).collect())
    }

    /// Of a series that is held: by a day or two, or onto the next expiry.
    fn expiry_move(&mut self) -> Option<ExpiryMove> {
        let date = self.any_date();
        let series =
            self.choose(self.model.book.positions(date).into_keys().filter(|it| it.expiry.is_some()))?;
        let from = series.expiry?;
        let to = DAYS[DAYS.partition_point(|day| *day < from)
            + self.pick([0, 1, 1, 3, DAYS_BETWEEN_EXPIRIES + 2])
            - 2];
        Some(ExpiryMove {
            from,
            to,
            date,
            share: self.model.book.share_of(&series).filter(|_| self.one_in(2)),
        })
    }

    fn termination(&mut self) -> Option<Input> {
        let contracts = self.model.book.contracts.values().filter(|it| it.is_temporary);
        let code = self.choose(contracts)?.listing.code;
        let code = if self.one_in(12) { self.contract() } else { code };
        let date = self.any_date();
        let quiet_days = self.pick([0, 0, 0, 1, 3]);
        let confirm = !self.one_in(4);
        Some(Input::Terminate { code: self.one_in(2).then_some(code), date, quiet_days, confirm })
    }

    /// Those that still trade.
    fn shares(&self) -> BTreeSet<Share> {
        let live = self.model.book.contracts.values().filter(|it| !it.is_temporary && it.ended_by.is_none());
        live.map(|it| it.listing.share).collect()
    }

    /// One that is held, or else one that may be new.
    fn series(&mut self) -> Series {
        let today = DAYS[*self.today];
        let may_have_expired = self.one_in(10);
        let held = self.model.book.entries.iter().map(|entry| entry.series);
        let held = self.choose(held.filter(|series| may_have_expired || series.is_live_on(today)));
        held.filter(|_| self.one_in(2)).unwrap_or_else(|| self.new_series())
    }

    fn new_series(&mut self) -> Series {
        let kind = self.pick(["future", "future", "cfd", "call", "call", "call", "put"]);
        let expiry =
            DAYS[self.today.next_multiple_of(DAYS_BETWEEN_EXPIRIES) + self.pick([0, DAYS_BETWEEN_EXPIRIES])];
        // A Sunday can fall between an LDT and its ex-date.
        let next_sunday = DAYS[*self.today].week(Weekday::Mon).last_day();
        let expiry = if self.one_in(10) { next_sunday } else { expiry };
        let strike = self.pick([1800, 1820, 1830, 1840, 2200]);
        Series {
            contract: if self.one_in(60) { "UNLISTED" } else { self.contract() },
            kind,
            expiry: (kind != "cfd" || self.one_in(4)).then_some(expiry),
            strike: ["call", "put"].contains(&kind).then_some(strike),
        }
    }

    /// Mostly a standard one that still trades, so that temporary contracts get the chance to fall quiet.
    fn contract(&mut self) -> Name {
        let may_be_any = self.one_in(5);
        let all = self.model.book.contracts.values();
        let chosen = self.choose(all.filter(|it| may_be_any || !it.is_temporary && it.ended_by.is_none()));
        chosen.map_or("UNLISTED", |contract| contract.listing.code)
    }

    /// Today, or now and then a few days late.
    fn business_day(&mut self) -> Date {
        DAYS[*self.today - self.pick([0, 0, 0, 0, 0, 0, 1, 1, 2, 3])]
    }

    /// The same, or now and then its eve, which may be a Sunday.
    fn any_date(&mut self) -> Date {
        let day = self.business_day();
        if self.one_in(10) { day.pred_opt().unwrap() } else { day }
    }

    fn holder(&mut self) -> Holder {
        (self.pick(MEMBERS), self.pick(ACCOUNTS))
    }

    fn quantity(&mut self) -> i128 {
        self.pick([1, 2, 6, 10, 10, 10, 30, 137])
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.random.u32(0..odds) == 0
    }

    fn pick<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        self.choose(items).unwrap()
    }

    /// Draws a `u32`, so that a seed gives the same history on every platform.
    fn choose<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items = Vec::from_iter(items);
        let count = u32::try_from(items.len()).ok().filter(|count| *count > 0)?;
        Some(items.swap_remove(self.random.u32(0..count) as usize))
    }
}

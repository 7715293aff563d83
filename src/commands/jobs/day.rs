//! The daily routine: closes, the seal, porting, expiry, a moved expiry and the calendar.

use super::{
    effect::{self, EffectAnswer},
    tables::{self, Reading},
};
use crate::{
    commands::{
        Failure, Job, Reply,
        definition::Write,
        reply::{self, Ended, Receipt},
        signature::{About, Terminal},
        values::PriceText,
    },
    domain::{
        Date, Invalid, Party, Reason, Role, Share,
        decide::{
            close::RecordClose,
            expire::{self, ExpiredRow, InTheMoney},
            holiday::SetHoliday,
        },
        event::{self, Correction, ExpiryMove, LaterDeals, Porting, Request, input::ClosePrice},
        refusal::Refusal,
    },
    formats::{Upload, rows, table::Options},
    ledger::Transaction,
};

fields! {
    /// Record a share's official closing price
    pub struct Close {
        /// The share
        share: Share,
        /// The day
        date: Date,
        /// In the market's currency, or in its minor unit, as in 610c
        price: PriceText,
        /// Accept a price that looks unlikely
        confirm: bool,
        /// Why it replaces the day's recorded close
        reason: Option<Reason>,
    }
}

impl Write for Close {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "close {share} {date} {price}",
        path: "/closes",
        title: "Record the close",
        job: Job::Day,
        role: Role::BackOffice,
        examples: "close ADH 2010-04-09 610c",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { share, date, price, confirm, reason } = self;
        // A price that cannot be held is a refusal, and not a slip in usage.
        let price = transaction
            .ledger
            .market()
            .await?
            .price(&price.0)
            .map_err(|fault| Refusal::BadClose { fault })?;
        let what = format!("the close of {share} on {date} at {price}");
        let close = ClosePrice { share, date, price };
        Ok(reply::recorded(transaction.execute(RecordClose { close, confirm, reason }).await?, &what))
    }
}

fields! {
    /// Say that the trades up to a date are all in
    pub struct Seal {
        /// The last day that is whole
        date: Date,
        /// Why the seal moves back
        reason: Option<Reason>,
    }
}

impl Write for Seal {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "seal {date}",
        path: "/seal",
        title: "Seal",
        job: Job::Day,
        role: Role::Operator,
        examples: "seal 2010-04-09",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { date, reason } = self;
        effect::request(transaction, Request::Seal(event::Seal { date, reason })).await
    }
}

fields! {
    /// Port all that an account or a member holds
    pub struct Port {
        /// Whose positions: a member, or MEMBER/ACCOUNT
        from: Party,
        /// To whom; with no account, each keeps its name
        to: Party,
        /// The day whose positions move
        date: Date,
        /// Go ahead although the account is owed positions by a principal account, or owes them as one
        confirm: bool,
        /// Why, to be kept in the log
        reason: Reason,
    }
}

impl Write for Port {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "transfer",
        path: "/transfer",
        title: "Port an account",
        job: Job::Day,
        role: Role::Operator,
        examples: "transfer --from M1/A --to M2 --date 2010-05-03 --reason \"client moved\"",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { from, to, date, confirm, reason } = self;
        Ok(effect::reply(
            transaction.request(Request::Port(Porting { from, to, date, reason }), confirm).await?,
        ))
    }
}

fields! {
    /// Close the positions of every series that expires by a date
    pub struct Expire {
        /// The last expiry day to close
        date: Date,
        /// First exercise every option that is in the money at the close of its expiry day
        exercise: bool,
        /// Let those options lapse instead
        lapse: bool,
        /// With exercise, a table with the columns member, account, contract, kind, expiry, strike,
        /// instruction (abandon or exercise) and optionally quantity
        instructions: Option<Upload>,
        /// Go ahead although the date is not sealed, options lapse in the money or with no close, or clients are owed positions
        confirm: bool,
        reading: Reading,
    }
}

impl Write for Expire {
    type Answer = Vec<Ended<ExpiredRow>>;
    const ABOUT: About = About {
        usage: "expire {date}",
        path: "/expire",
        title: "Expire",
        job: Job::Day,
        role: Role::Operator,
        examples: "expire 2010-06-17\nexpire 2011-12-15 --exercise --instructions instructions.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { date, exercise, lapse, instructions, confirm, reading } = self;
        let in_the_money = choose_in_the_money(exercise, lapse, instructions.as_ref())?;
        let instructions = match instructions {
            Some(file) => {
                let parse = |options: &Options| rows::instructions(&file, options);
                Some(tables::read(&transaction.ledger, &reading.options(), parse).await?.file)
            }
            None => None,
        };
        let done = transaction.execute(expire::Expire { date, confirm, in_the_money, instructions }).await?;
        Ok(reply::ended(done, "expire", "series"))
    }
}

/// Reads the flags that `expire` and `night` share.
pub fn choose_in_the_money(
    exercise: bool,
    lapse: bool,
    instructions: Option<&Upload>,
) -> Result<Option<InTheMoney>, Refusal> {
    if exercise && lapse {
        return Err(Refusal::bad_value(
            "lapse",
            Invalid("contradicts `exercise`; give only one of them".into()),
        ));
    }
    if instructions.is_some() && !exercise {
        let cause = Invalid("count only where options are exercised; give `exercise` too".into());
        return Err(Refusal::bad_value("instructions", cause));
    }
    Ok(exercise.then_some(InTheMoney::Exercise).or(lapse.then_some(InTheMoney::Lapse)))
}

fields! {
    /// Move the open series of an expiry day that the exchange has changed
    pub struct MoveExpiry {
        /// The old expiry day
        from: Date,
        /// The new one
        to: Date,
        /// The day at whose close the positions move
        date: Date,
        /// Why, to be kept in the log
        reason: Reason,
        /// Only on this share
        share: Option<Share>,
        /// Where it comes behind a seal, a run or another step, do the later steps again
        restate: bool,
        /// With restate, the later deals in the old series: carry moves them too
        later_deals: Option<LaterDeals>,
        /// With restate, accept whatever requires confirmation
        confirm: bool,
    }
}

impl Write for MoveExpiry {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "move-expiry {from} {to}",
        path: "/move-expiry",
        title: "Move an expiry",
        job: Job::Day,
        role: Role::Operator,
        examples: "move-expiry 2010-06-17 2010-06-15 --date 2010-05-03 --reason \"a declared holiday\"",
    };
    const HAS_DRY_RUN: bool = true;
    const TERMINAL: &[Terminal] = &[Terminal::FlagForEachChoice("later_deals")];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { from, to, date, reason, share, restate, later_deals, confirm } = self;
        let order = ExpiryMove { from, to, date, share, reason: reason.clone() };
        let request = if restate {
            Request::Correct(Box::new(Correction {
                expiry_move: Some(order),
                later_deals,
                confirm,
                ..Correction::new(reason)
            }))
        } else {
            Request::MoveExpiry(order)
        };
        effect::request(transaction, request).await
    }
}

fields! {
    /// Add a holiday to the calendar, or remove one
    pub struct Holiday {
        /// The day
        date: Date,
        /// Make it a business day
        remove: bool,
    }
}

impl Write for Holiday {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "holiday {date}",
        path: "/holidays",
        title: "Change the calendar",
        job: Job::Day,
        role: Role::Operator,
        examples: "holiday 2029-05-16",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { date, remove } = self;
        let what = format!("{date} as a {}", if remove { "business day" } else { "holiday" });
        Ok(reply::recorded(transaction.execute(SetHoliday { date, is_holiday: !remove }).await?, &what))
    }
}

//! All that a member's user may ask, and all that it is shown.
//!
//! Its ledger refuses every question. Only this file opens it, for one request that it has narrowed to the member's
//! own book. What is not named here is refused, withheld or left unsaid.

use serde_json::Value;

use super::{input::Input, signature::Method};
use crate::{
    domain::{
        Date, Invalid, Member, Party,
        refusal::{Refusal, Warning},
    },
    ledger::{Error, Ledger, Result, StoreError},
};

/// A list or a command that members may use.
struct Open {
    method: Method,
    path: &'static str,
    /// Whether it is about holders, so that its field `member` must be the user's own.
    is_of_holders: bool,
    /// The columns that are always null.
    withheld: &'static [&'static str],
}

const fn own(method: Method, path: &'static str) -> Open {
    Open { method, path, is_of_holders: true, withheld: &[] }
}

const NOMINATE: &str = "/actions/{id}/nominate";

const OPEN: &[Open] = &[
    Open { is_of_holders: false, ..own(Method::Get, "/actions") },
    // Open interest, less its own, would give away what the others hold.
    Open { is_of_holders: false, withheld: &["before", "after"], ..own(Method::Get, "/lineage") },
    Open { is_of_holders: false, ..own(Method::Post, "/actions/{id}/notice") },
    own(Method::Get, "/positions"),
    // A file may be named after its sender.
    Open { withheld: &["file", "line"], ..own(Method::Get, "/trades") },
    own(Method::Get, "/history"),
    own(Method::Get, "/roll-forward"),
    own(Method::Get, "/value"),
    own(Method::Get, "/cash"),
    own(Method::Get, "/deliveries"),
    own(Method::Get, "/nominations"),
    own(Method::Get, "/owed"),
    own(Method::Post, "/actions/{id}/statement"),
    own(Method::Post, "/reconcile"),
    own(Method::Post, NOMINATE),
];

/// The two sides of a deal, each a member's column and its account's.
const SIDES: [[&str; 2]; 2] = [["buyer_member", "buyer_account"], ["seller_member", "seller_account"]];

pub fn is_open(method: Method, path: &str) -> bool {
    find(method, path).is_some()
}

fn find(method: Method, path: &str) -> Option<&'static Open> {
    OPEN.iter().find(|open| open.method == method && open.path == path)
}

/// The right to answer one request. For the clearing house's own users it changes nothing.
pub struct Pass {
    pub ledger: Ledger,
    member: Option<(Member, &'static Open)>,
}

impl Pass {
    /// Narrows the input to the member's own book, or refuses it.
    pub async fn new(method: Method, path: &str, input: &mut Input, ledger: &Ledger) -> Result<Self> {
        let Some(member) = &ledger.member else { return Ok(Self { ledger: ledger.clone(), member: None }) };
        let open = find(method, path).ok_or(Refusal::ClosedToMembers)?;
        if open.is_of_holders {
            if input.read::<Option<Member>>("member")?.is_some_and(|named| named != *member) {
                return Err(Refusal::ClosedToMembers.into());
            }
            input.set("member", member.as_str());
        }
        if path == NOMINATE {
            date_today(input, ledger.today().await?)?;
        }
        let ledger = Ledger { shows_warning: is_safe_warning, ..ledger.opened() };
        Ok(Self { ledger, member: Some((member.clone(), open)) })
    }

    pub fn is_for_member(&self) -> bool {
        self.member.is_some()
    }

    /// A list's row as the user may see it.
    pub fn row(&self, mut row: Value) -> Value {
        let Some((member, open)) = &self.member else { return row };
        let is_another =
            |[column, _]: &&[&str; 2]| row.get(column).is_some_and(|named| named != member.as_str());
        let of_others = Vec::from_iter(SIDES.iter().filter(is_another).flatten());
        for column in open.withheld.iter().chain(of_others) {
            row[column] = Value::Null;
        }
        row
    }

    /// The error as the user may see it.
    pub fn error(&self, error: Error) -> Error {
        let Some((member, _)) = &self.member else { return error };
        match error {
            Error::Refused(refusal) => for_member(*refusal, member).into(),
            Error::Store(StoreError::Damaged(_)) => Refusal::ClosedToMembers.into(),
            other => other,
        }
    }
}

/// A member cannot get round the deadline by naming an earlier day.
fn date_today(input: &mut Input, today: Date) -> Result<(), Refusal> {
    if input.read::<Option<Date>>("date")?.is_some_and(|date| date != today) {
        let fault = format!("must be today, {today}, when a member nominates for itself");
        return Err(Refusal::bad_value("date", Invalid(fault)));
    }
    input.set("date", today.to_string());
    Ok(())
}

/// The nearest account in the register may be anyone's, so only the member's own is suggested.
fn for_member(refusal: Refusal, member: &Member) -> Refusal {
    use Refusal::*;
    let if_own = |nearest: Option<Party>| nearest.filter(|nearest| nearest.member == *member);
    match refusal {
        UnknownAccount { party, nearest } if party.member == *member => {
            UnknownAccount { party, nearest: if_own(nearest) }
        }
        AccountClosed { holder, closed_on, nearest } if holder.member() == member => {
            AccountClosed { holder, closed_on, nearest: if_own(nearest) }
        }
        NotHouseAccount { ref holder } if holder.member() == member => refusal,
        _ if is_about_request(&refusal) || is_about_action(&refusal) => refusal,
        _ => ClosedToMembers,
    }
}

/// It only repeats what the user sent.
fn is_about_request(refusal: &Refusal) -> bool {
    use Refusal::*;
    matches!(
        refusal,
        BadValue { .. }
            | UnclearValue { .. }
            | UnknownField { .. }
            | UnknownName { .. }
            | UnknownContract { .. }
            | UnknownSeries { .. }
            | UnreadableFile { .. }
            | UnclearTable { .. }
            | BadRows { .. }
            | Unconfirmed { .. }
    )
}

/// It names no holder.
fn is_about_action(refusal: &Refusal) -> bool {
    use Refusal::*;
    matches!(
        refusal,
        UnknownAction { .. }
            | NotApplied { .. }
            | AlreadyApplied { .. }
            | ActionProvisional { .. }
            | ActionPostponed { .. }
            | ActionWithdrawn { .. }
            | EarlierActionPending { .. }
            | LaterActionApplied { .. }
            | CloseMissing { .. }
            | PricesMissing { .. }
            | NominationTooLate { .. }
    )
}

fn is_safe_warning(warning: &Warning) -> bool {
    use Warning::*;
    match warning {
        WouldRefuse(refusal) => is_about_action(refusal),
        NominationUnused { .. } | LaterNomination { .. } | PartyUnseen { .. } => true,
        CloseSupposed { .. } | CloseUnused { .. } | ValuedAtClose { .. } | NotValued { .. } => true,
        NoCloseForDelivery { .. } | DeliveriesNotFinal { .. } => true,
        _ => false,
    }
}

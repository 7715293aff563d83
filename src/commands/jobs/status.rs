//! The morning list.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{
        Failure, Job, Method, Reply,
        definition::Read,
        remedies,
        remedy::{Remedy, RemedyDetails},
        signature::About,
        suggestion::{Suggestion, run},
    },
    domain::{
        Date, Digest, Role, Seq,
        event::Market,
        refusal::Repair,
        view::{self, Attention, Waiting},
    },
    formats::document::{Block, Document, Table},
    ledger::Ledger,
};

fields! {
    /// Name the ledger in use, and list what needs attention
    pub struct Status {
        /// What needed attention at the close of this business date, or will; by default, now
        as_of: Option<Date>,
    }
}

impl Read for Status {
    type Answer = StatusAnswer;
    const ABOUT: About = About {
        usage: "status",
        path: "/status",
        title: "Status",
        job: Job::Day,
        role: Role::Auditor,
        examples: "status\nstatus --as-of 2011-12-30",
    };
    const METHOD: Method = Method::Get;

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        let status = StatusAnswer::from(ledger.status_as_of(self.as_of).await?);
        Ok(Reply::new(&status, status.layout()))
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Status")]
pub struct StatusAnswer {
    pub ledger: String,
    pub market: Market,
    pub head: Seq,
    /// Null while the log is empty.
    pub hash: Option<Digest>,
    pub today: Date,
    /// The day that `attention` is for, if one was asked for.
    pub as_of: Option<Date>,
    pub sealed: Option<Date>,
    pub four_eyes: bool,
    pub strict: bool,
    pub attention: Vec<AttentionRow>,
    /// The remedy of each of those in turn, as a request.
    remedies: Vec<RemedyDetails>,
}

row!(AttentionRow {
    what: &'static str,
    /// An action, a contract, a deal, a proposal or a date.
    subject: String,
    date: Date,
    detail: String,
    /// The command line that deals with it.
    remedy: String,
});

impl From<view::Status> for StatusAnswer {
    fn from(status: view::Status) -> Self {
        let view::Status { ledger, market, head, today, as_of, sealed, four_eyes, strict, attention } =
            status;
        let hash = (head.seq > Seq::ZERO).then_some(head.hash);
        let remedies = attention.iter().filter_map(remedy).map(|remedy| remedy.details()).collect();
        let attention = attention.into_iter().map(AttentionRow::from).collect();
        Self {
            ledger,
            market,
            head: head.seq,
            hash,
            today,
            as_of,
            sealed,
            four_eyes,
            strict,
            attention,
            remedies,
        }
    }
}

impl From<Attention> for AttentionRow {
    fn from(item: Attention) -> Self {
        let (what, subject) = name_and_subject(&item.waiting, item.date);
        let remedy = remedy(&item).map(|remedy| remedy.command_line()).unwrap_or_default();
        Self { what, subject, date: item.date, detail: item.detail, remedy }
    }
}

pub fn remedy(item: &Attention) -> Option<Remedy> {
    suggestion(&item.waiting, item.date).resolve(None)
}

fn name_and_subject(waiting: &Waiting, date: Date) -> (&'static str, String) {
    match waiting {
        Waiting::Breach(Repair::Bust(ids)) => ("deal_in_breach", ids.join(", ")),
        Waiting::Breach(Repair::Unopen(series)) => ("opening_in_breach", series.contract().to_string()),
        Waiting::Breach(Repair::Reinstate(code)) => ("contract_in_breach", code.to_string()),
        Waiting::Breach(Repair::Restate(share)) => ("share_in_breach", share.to_string()),
        Waiting::BatchIncomplete(_) => ("batch_incomplete", date.to_string()),
        Waiting::BatchMissed => ("batch_missed", date.to_string()),
        Waiting::SeriesPastExpiry => ("series_past_expiry", date.to_string()),
        Waiting::ContractReadyToEnd(code) => ("contract_ready_to_end", code.to_string()),
        Waiting::Proposal(id) => ("proposal_waiting", id.to_string()),
        Waiting::DatesDoNotFit(action) => ("dates_do_not_fit", action.to_string()),
        Waiting::CloseMissing(action, _) => ("close_missing", action.to_string()),
        Waiting::PricesMissing(action) => ("prices_missing", action.to_string()),
        Waiting::SealMissing(action) => ("seal_missing", action.to_string()),
        Waiting::ApprovalMissing(action) => ("approval_missing", action.to_string()),
        Waiting::ActionOverdue(action) => ("action_overdue", action.to_string()),
        Waiting::ActionDue(action) => ("action_due", action.to_string()),
        Waiting::ActionUpcoming(action) => ("action_upcoming", action.to_string()),
        Waiting::ActionProvisional(action) => ("action_provisional", action.to_string()),
        Waiting::ActionPostponed(action) => ("action_postponed", action.to_string()),
        Waiting::StatementsOutOfDate(action) => ("statements_out_of_date", action.to_string()),
        Waiting::HandBackOwed(action, _) => ("hand_back_owed", action.to_string()),
    }
}

fn suggestion(waiting: &Waiting, date: Date) -> Suggestion {
    match waiting {
        Waiting::Breach(repair) => remedies::for_repair(repair),
        Waiting::BatchIncomplete(fields) => {
            let batch = run("night", "run it again, with the same flags,").with("date", date);
            let batch = if fields.contains("instructions") { batch.with("exercise", true) } else { batch };
            let file_fields = ["trades", "transfers", "exercises", "closes", "prices", "instructions"];
            file_fields.into_iter().filter(|field| fields.contains(*field)).fold(batch, Suggestion::asking)
        }
        Waiting::BatchMissed => run("night", "run it").with("date", date).asking("trades"),
        Waiting::SeriesPastExpiry => run("expire", "expire them").with("date", date),
        Waiting::ContractReadyToEnd(code) => {
            run("terminate", "terminate it").with("code", code).with("date", date)
        }
        Waiting::Proposal(id) => run("preview", "review it").of_proposal(*id),
        Waiting::DatesDoNotFit(action) => run("amend", "amend it").with("id", action),
        Waiting::CloseMissing(_, share) => {
            run("close", "record the close").with("share", share).with("date", date)
        }
        Waiting::PricesMissing(_) => run("import prices", "import them"),
        Waiting::SealMissing(_) => run("seal", "seal the day").with("date", date),
        Waiting::ApprovalMissing(action) => run("approve", "approve it").with("id", action),
        Waiting::ActionOverdue(action) | Waiting::ActionDue(action) => {
            run("apply", "apply it").with("id", action)
        }
        Waiting::ActionUpcoming(action) => run("preview", "preview it").with("id", action),
        Waiting::ActionProvisional(action) => run("amend", "give its final terms").with("id", action),
        Waiting::ActionPostponed(action) => run("amend", "bring it back").with("id", action),
        Waiting::StatementsOutOfDate(action) => run("publish", "publish them again").with("id", action),
        Waiting::HandBackOwed(action, member) => {
            run("hand-back", "hand them back").with("id", action).with("member", member)
        }
    }
}

impl StatusAnswer {
    pub fn layout(&self) -> Document {
        let Market { name, currency, time_zone, rulebook, .. } = &self.market;
        let market = (self.market != Market::default())
            .then(|| ("market", format!("{name}: {currency}, {time_zone}, rulebook {rulebook}")));
        let as_of = self.as_of.map(|day| ("as of", day.to_string()));
        let facts = [
            ("ledger", self.ledger.clone()),
            ("head", self.hash.map_or("0 (empty)".into(), |hash| format!("{} {hash}", self.head))),
            ("today", self.today.to_string()),
            ("sealed", self.sealed.map_or("never".into(), |date| format!("up to {date}"))),
            ("four eyes", if self.four_eyes { "on" } else { "off" }.into()),
            ("strict", if self.strict { "on" } else { "off" }.into()),
        ];
        let table = Table::of(&self.attention);
        let layout = Document::with_table(table.clone())
            .block(Block::Facts(
                facts
                    .into_iter()
                    .chain(market)
                    .chain(as_of)
                    .map(|(name, value)| (name.into(), value))
                    .collect(),
            ))
            .block(Block::Table(table));
        match (self.hash, self.attention.len()) {
            (None, _) => layout.text(
                "This ledger is empty. Check DATABASE_URL, or start with `exdate import contracts FILE`.",
            ),
            (_, 0) => layout.text("Nothing needs attention."),
            _ => layout,
        }
    }
}

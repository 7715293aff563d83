//! What the clearing house tells the market, and under whose name.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{
        Failure, Job, Reply,
        definition::{Read, Write},
        reply::{self, Receipt},
        signature::About,
        values::{PriceText, read_close},
    },
    domain::{ActionId, Reason, Role, decide::policy::SetLetterhead, event::Letterhead, view},
    formats::{output::page, present},
    ledger::{KnownAt, Ledger, Query, Transaction},
};

fields! {
    /// Write an action's notice to the market
    pub struct Notice {
        /// The action
        id: ActionId,
        /// Before the run, suppose this close of LDT
        close: Option<PriceText>,
        /// The notice as it stood at this seq or time
        known_at: Option<KnownAt>,
    }
}

impl Read for Notice {
    type Answer = NoticeAnswer;
    const ABOUT: About = About {
        usage: "notice {id}",
        path: "/actions/{id}/notice",
        title: "Market notice",
        job: Job::Actions,
        role: Role::Auditor,
        examples: "notice F4975 --close 0.20 --output F4975.html",
    };

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        let answer = self.fetch(ledger).await?;
        Ok(Reply::new(&answer, present::notice(&answer.notice)))
    }
}

impl Notice {
    pub async fn fetch(self, ledger: &Ledger) -> Result<NoticeAnswer, Failure> {
        let close = read_close(ledger, self.close).await?;
        let notice =
            ledger.notice(&self.id, close, &Query { known_at: self.known_at, ..Query::default() }).await?;
        let html = page::write(&present::notice_title(&notice), &present::notice(&notice).blocks);
        Ok(NoticeAnswer { notice, html })
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "MarketNotice")]
pub struct NoticeAnswer {
    #[serde(flatten)]
    notice: view::Notice,
    /// The same as a page to print.
    pub html: String,
}

fields! {
    /// Set the name and the footer of statements and notices
    pub struct LetterheadPolicy {
        /// The clearing house's name
        name: Reason,
        /// A line for the foot of each
        footer: Option<Reason>,
    }
}

impl Write for LetterheadPolicy {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "policy letterhead {name}",
        path: "/policy/letterhead",
        title: "Set the letterhead",
        job: Job::FourEyes,
        role: Role::Operator,
        examples: "policy letterhead \"Example Clearing\" --footer \"Query any figure within two days.\"",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { name, footer } = self;
        Ok(reply::recorded(
            transaction.execute(SetLetterhead(Letterhead { name, footer })).await?,
            "this letterhead",
        ))
    }
}

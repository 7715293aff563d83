//! What passes between the clearing house and a member: a run's statement, and a reconciliation.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value};

use super::tables::{self, Reading};
use crate::{
    commands::{
        Failure, Job, Reply, Terminal,
        definition::Read,
        signature::About,
        values::{PriceText, read_close},
    },
    domain::{
        ActionId, Date, Digest, Invalid, Member, Role, Seq,
        event::Letterhead,
        refusal::Refusal,
        run::RunReport,
        terms::Terms,
        value::row::Number,
        view::{self, BreakRow, StatementRow},
    },
    formats::{
        Upload,
        document::{Block, Document, Table},
        present, rows,
        table::Options,
    },
    ledger::{Filter, KnownAt, Ledger, Query},
};

fields! {
    /// Show each member what a run did to its accounts
    pub struct Statement {
        /// The action
        pub id: ActionId,
        /// Only this member
        pub member: Option<Member>,
        /// The statement as it stood at this seq or time
        known_at: Option<KnownAt>,
        /// Before the run, an indicative statement of what it would do
        pub preview: bool,
        /// Suppose this close of LDT for that
        close: Option<PriceText>,
    }
}

impl Read for Statement {
    type Answer = StatementAnswer;
    const ABOUT: About = About {
        usage: "statement {id}",
        path: "/actions/{id}/statement",
        title: "Statement",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "statement F4237 --member M1 --output M1.xlsx\nstatement F4237 --member M1 --preview --close 6.10",
    };
    const TERMINAL: &[Terminal] = &[Terminal::Needs("close", "preview")];

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        Ok(reply(self.fetch(ledger).await?))
    }
}

impl Statement {
    pub async fn fetch(&self, ledger: &Ledger) -> Result<view::Statement, Failure> {
        let filter = Filter { member: self.member.clone(), ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        let close = read_close(ledger, self.close.clone()).await?;
        if self.preview {
            return Ok(ledger.preview_statement(&self.id, close, &query).await?);
        }
        if close.is_some() {
            return Err(Refusal::bad_value("close", Invalid("is only for a preview".into())).into());
        }
        Ok(ledger.statement(&self.id, &query).await?)
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Statement")]
pub struct StatementAnswer {
    action: ActionId,
    ex_date: Date,
    /// It is 1 where the rulebook takes an amount off every price instead.
    #[schemars(with = "Number")]
    ratio: Value,
    /// Whether the run takes the place of an earlier one.
    restated: bool,
    /// Whether the real figures may differ: this is a preview, or one holder stood in for the rest of the market.
    indicative: bool,
    /// Whether the run is still to come.
    preview: bool,
    head: Seq,
    hash: Digest,
    /// Which of the rules are this ledger's reading.
    reading: &'static str,
    letterhead: Option<Letterhead>,
    terms: Terms,
    #[schemars(with = "BTreeMap<String, Number>")]
    figures: Map<String, Value>,
    rows: Vec<StatementRow>,
}

pub fn reply(statement: view::Statement) -> Reply<StatementAnswer> {
    let layout = present::statement(&statement);
    let view::Statement { explanation, rows, head, restated, indicative, preview, letterhead } = statement;
    let RunReport { action, ex_date, terms, figures, .. } = explanation.report;
    let answer = StatementAnswer {
        action,
        ex_date,
        ratio: figures.get("ratio").cloned().unwrap_or_else(|| "1".into()),
        restated,
        indicative: indicative || preview,
        preview,
        head: head.seq,
        hash: head.hash,
        reading: present::reading(terms.rulebook),
        letterhead,
        terms,
        figures,
        rows,
    };
    Reply::new(&answer, layout)
}

fields! {
    /// List where a positions file and the book differ
    pub struct Reconcile {
        /// A table with the columns of opening positions
        file: Upload,
        /// Compare only this member's positions; a file with no member column is taken as its own
        member: Option<Member>,
        /// The day at whose close the file was drawn; by default, everything booked
        as_of: Option<Date>,
        /// Accept the warnings that require confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Read for Reconcile {
    type Answer = Vec<BreakRow>;
    const ABOUT: About = About {
        usage: "reconcile {file}",
        path: "/reconcile",
        title: "Reconcile",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "reconcile theirs.csv --member M2 --as-of 2010-04-12",
    };

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        let parse = |options: &Options| rows::positions(&self.file, options, self.member.as_ref());
        // An expiry that moves at a day's close has moved in a file drawn at that close.
        let options = Options { day: self.as_of.and_then(|day| day.succ_opt()), ..self.reading.options() };
        let theirs = tables::read(ledger, &options, parse).await?.file;
        let warnings = theirs.warnings.clone();
        let note = tables::note_of(&theirs);
        let filter = Filter { member: self.member, ..Filter::default() };
        let breaks = ledger
            .reconcile(theirs, &Query { filter, as_of: self.as_of, known_at: None }, self.confirm)
            .await?;
        let count = breaks.len();
        let table = Table::of(&breaks);
        let layout = Document::with_table(table.clone()).block(Block::Table(table));
        let mut reply = Reply::new(&breaks, layout.text(format!("{}.", present::counted(count, "break"))));
        reply.warnings = warnings;
        reply.notes.extend(note);
        if count > 0 {
            reply.failed_check = Some(Refusal::Breaks { count });
        }
        Ok(reply)
    }
}

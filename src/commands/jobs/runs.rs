//! The ex-date run.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::{
    commands::{
        Failure, Job, Reply,
        definition::{Read, Write},
        reply::Warnings,
        signature::About,
        values::{PriceText, Supposition, read_close},
    },
    domain::{
        ActionId, Date, Digest, Price, Role,
        decide::{
            apply::{self, Intent},
            suppose::Suppose,
        },
        refusal::Refusal,
        run::RunReport,
        view::ActionDetails,
    },
    formats::{
        present,
        terms::{self, GivenTerms},
    },
    ledger::{Done, Ledger, Transaction},
};

fields! {
    /// Show an action's run, and save nothing
    pub struct Preview {
        /// The action
        id: ActionId,
        /// Suppose this close of LDT
        close: Option<PriceText>,
        /// Suppose this value for a key of the terms, as in amount=R1.20 or ex_date=2014-07-14
        suppose: Vec<Supposition>,
    }
}

impl Read for Preview {
    type Answer = RunAnswer;
    const ABOUT: About = About {
        usage: "preview {id}",
        path: "/actions/{id}/preview",
        title: "Preview",
        job: Job::Actions,
        role: Role::Auditor,
        examples: "preview F4237 --close 6.10\npreview F7108 --suppose fx_rate=10.70 --suppose ex_date=2014-07-14",
    };

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        let close = read_close(ledger, self.close).await?;
        Ok(reply(preview(ledger, &self.id, close, self.suppose).await?, true))
    }
}

/// The run as it would be if the terms were amended to these values.
pub async fn preview(
    ledger: &Ledger,
    id: &ActionId,
    close: Option<Price>,
    supposed: Vec<Supposition>,
) -> Result<Done<RunReport>, Failure> {
    if supposed.is_empty() {
        return Ok(ledger.preview(id, close).await?);
    }
    let ActionDetails { action, market, .. } = ledger.action_details(id).await?;
    let mut boxes = terms::to_boxes(&json!(action.terms()), &market);
    boxes.extend(supposed.into_iter().map(|Supposition(key, value)| (key, value.into())));
    let submission = GivenTerms::Keys(boxes).read(&market)?;
    if submission.terms.id != *id {
        return Err(Refusal::TermsOfAnother { action: id.clone(), other: submission.terms.id }.into());
    }
    let reason = "supposed".parse().map_err(|fault| Refusal::bad_value("reason", fault))?;
    Ok(ledger.try_out(Suppose { submission, reason, close }).await?)
}

fields! {
    /// Adjust the positions held at an action's LDT
    pub struct Apply {
        /// The action
        id: ActionId,
        /// Go ahead although the run looks mistaken, LDT is not sealed, or a series that is closed out has later trades
        confirm: bool,
        /// Only if the run is the one whose preview gave this digest
        digest: Option<Digest>,
    }
}

impl Write for Apply {
    type Answer = RunAnswer;
    const ABOUT: About = About {
        usage: "apply {id}",
        path: "/actions/{id}/apply",
        title: "Apply",
        job: Job::Actions,
        role: Role::Operator,
        examples: "apply F4237",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let intent = Intent::Apply { confirm: self.confirm, seen: self.digest };
        Ok(reply(transaction.execute(apply::Apply { action: self.id, intent }).await?, false))
    }
}

fields! {
    /// Apply every action that is due, or none of them
    pub struct ApplyDue {
        /// Every announced action that goes ex by this date
        due: Date,
        /// Go ahead although the run looks mistaken, LDT is not sealed, or a series that is closed out has later trades
        confirm: bool,
    }
}

impl Write for ApplyDue {
    type Answer = Vec<RunAnswer>;
    const ABOUT: About = About {
        usage: "apply",
        path: "/apply",
        title: "Apply all that are due",
        job: Job::Actions,
        role: Role::Operator,
        examples: "apply --due 2010-04-12",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let done = transaction.execute(apply::ApplyDue { date: self.due, confirm: self.confirm }).await?;
        let layout = present::runs(&done.value, done.is_dry_run);
        let digest = done.dry_run_digest();
        let answers =
            done.value.into_iter().map(|report| RunAnswer { due_digest: digest, ..report.into() }).collect();
        let mut reply = Reply::new(&answers, layout).warning_of(done.warnings);
        reply.digest = digest;
        Ok(reply)
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Run")]
pub struct RunAnswer {
    #[serde(flatten)]
    report: RunReport,
    /// Only on a dry run of all that are due. It is the digest of them together.
    #[serde(skip_serializing_if = "Option::is_none")]
    due_digest: Option<Digest>,
    #[serde(flatten)]
    warnings: Warnings,
}

impl From<RunReport> for RunAnswer {
    fn from(report: RunReport) -> Self {
        Self { warnings: Warnings::of(&report.warnings), due_digest: None, report }
    }
}

pub fn reply(done: Done<RunReport>, is_preview: bool) -> Reply<RunAnswer> {
    let layout = present::run(&done.value, is_preview);
    Reply::new(&done.value.into(), layout).warning_of(done.warnings)
}

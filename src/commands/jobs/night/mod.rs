//! The end-of-day batch as one command. `files.rs` reads its files, `batch.rs` executes its steps, and `report.rs` reports them.

mod batch;
mod files;
mod rejected_files;
mod report;

use self::{
    batch::EndOfDayBatch,
    files::Files,
    report::{NightAnswer, NightReport, Step},
};
use super::evidence;
use crate::{
    commands::{Failure, Job, Reply, Terminal, definition::Write, signature::About},
    domain::{
        Date, Role,
        decide::batch::RecordBatchAttempt,
        evidence::{Checkpoint, PublicKey, Verified},
    },
    ledger::{self, Error, Ledger, Transaction},
};

/// A contract that trades to zero may trade again within days, and a deal in a terminated one is rejected.
const DEFAULT_QUIET_DAYS: u16 = 5;

fields! {
    /// Import a day's files, seal, expire, terminate, apply and check
    pub struct Night {
        /// The day that has ended
        date: Date,
        files: Files,
        /// End a temporary contract only after this many calendar days with no movement; 5 by default
        quiet_days: Option<u16>,
        check: Check,
    }
}

impl Write for Night {
    type Answer = NightAnswer;
    const ABOUT: About = About {
        usage: "night {date}",
        path: "/night",
        title: "Run the night",
        job: Job::Day,
        role: Role::Operator,
        examples: "night 2010-04-09 --trades trades.csv --closes closes.csv --prices prices.csv --exercise\n\
                   night 2011-10-17 --trades member.csv --layout member.toml --exercise --since last.json",
    };
    const HAS_DRY_RUN: bool = true;
    const TERMINAL: &[Terminal] =
        &[Terminal::Variable { field: "public_key", variable: "EXDATE_PUBLIC_KEY" }];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { date, files, quiet_days, check } = self;
        let ledger = &transaction.ledger;
        let state = ledger.load_batch_state(date).await?;
        let tables = files.list_tables();
        let files = files.read(ledger).await?;

        let mut report = NightReport::new(date, transaction.is_dry_run);
        let mut steps = transaction.steps();
        let batch = EndOfDayBatch::new(date, &mut steps, &mut report);
        match batch.run(files, state, quiet_days.unwrap_or(DEFAULT_QUIET_DAYS)).await {
            Err(error) if steps.are_saved() => return Err(report.cut_short(error)),
            outcome => outcome?,
        }
        let digest = steps.end().await?;

        if let Err(error) = check.run(ledger, &mut report).await {
            return Err(report.cut_short(error));
        }
        if !report.is_dry_run
            && let Err(error) = ledger.execute(RecordBatchAttempt(report.to_attempt(tables))).await
        {
            return Err(report.cut_short(error));
        }
        Ok(report.reply(digest))
    }
}

fields! {
    pub struct Check {
        /// Check the log only from this checkpoint on; without one, all of it is verified
        since: Option<Checkpoint>,
        /// Accept only a checkpoint signed with this key
        public_key: Option<PublicKey>,
    }
}

impl Check {
    /// It fails only if the database is unavailable. Whatever else it meets is a finding.
    async fn run(self, ledger: &Ledger, report: &mut NightReport) -> ledger::Result<()> {
        let step = Step::new("verify", "the log");
        if report.is_dry_run {
            report.skip(step, "A dry run checks nothing.");
            return Ok(());
        }
        report.warn(evidence::key_warning(self.since.as_ref(), self.public_key));
        match self.verify(ledger).await {
            Ok(verified) => report.pass(step, verified),
            Err(Error::Store(fault)) if fault.is_unavailable() => return Err(fault.into()),
            Err(error) => report.block(step, &error),
        }
        Ok(())
    }

    async fn verify(&self, ledger: &Ledger) -> ledger::Result<Verified> {
        let Some(checkpoint) = &self.since else { return ledger.verify(None).await };
        checkpoint.check_signature(self.public_key)?;
        ledger.verify_since(checkpoint).await
    }
}

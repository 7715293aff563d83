//! The one report of a night: what was done, and what waits.

use schemars::JsonSchema;
use serde::Serialize;

use super::rejected_files::RejectedFiles;
use crate::{
    commands::{
        Diagnostic, Failure, Reply, Report,
        jobs::runs::RunAnswer,
        reply::Warnings,
        suggestion::{self, Suggestion},
    },
    domain::{
        ContractCode, Date, Digest,
        decide::expire::ExpiredRow,
        event::{BatchAttempt, BatchFile, BlockedStep, DisputedClose, input::ClosePrice},
        evidence::Verified,
        refusal::{Refusal, Warning, some_of},
        run::RunReport,
        value::row::{Cell, ColumnType},
    },
    formats::{
        document::{Block, Document, Table},
        present::{self, counted},
    },
    ledger::Error,
};

/// A step goes by the name of the command that would take it alone.
#[derive(Clone)]
pub struct Step {
    name: &'static str,
    subject: String,
    /// That command, for a remedy to add a field to.
    alone: Suggestion,
}

impl Step {
    pub fn new(name: &'static str, subject: impl ToString) -> Self {
        Self { name, subject: subject.to_string(), alone: suggestion::run(name, "") }
    }

    pub fn with(self, field: &'static str, value: impl Serialize) -> Self {
        Self { alone: self.alone.with(field, value), ..self }
    }

    /// For a step that is only a part of its command.
    pub fn with_name(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn asking(self, field: &'static str) -> Self {
        Self { alone: self.alone.asking(field), ..self }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StepOutcome {
    Recorded,
    NothingToDo,
    DryRun,
    Passed,
    Waits,
    Skipped,
}

impl Cell for StepOutcome {
    const TYPE: ColumnType = ColumnType::Text;
}

row!(NightStep {
    /// The command that would take it alone.
    step: &'static str,
    /// A file, an action, a share or the day.
    subject: String,
    outcome: StepOutcome,
    /// How many it appended, or on a dry run would have.
    events: usize,
    /// For people. For a step that waits, the name of its refusal.
    detail: String,
});

/// A step that was refused, or a check that failed.
#[derive(Serialize, JsonSchema)]
pub struct NightWait {
    step: &'static str,
    subject: String,
    #[serde(flatten)]
    refusal: Report,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Night")]
pub struct NightAnswer {
    date: Date,
    /// Whether nothing waits.
    complete: bool,
    dry_run: bool,
    /// In the order in which they were taken.
    steps: Vec<NightStep>,
    waits: Vec<NightWait>,
    expired: Vec<ExpiredRow>,
    runs: Vec<RunAnswer>,
    terminated: Vec<ContractCode>,
    /// Null unless the check has passed.
    verified: Option<Verified>,
    /// Only on a dry run that has something to save.
    #[serde(skip_serializing_if = "Option::is_none")]
    digest: Option<Digest>,
    #[serde(flatten)]
    warnings: Warnings,
}

#[derive(Default)]
pub struct NightReport {
    pub is_dry_run: bool,
    pub expired: Vec<ExpiredRow>,
    pub terminated: Vec<ContractCode>,
    /// The closes in the batch's files that it did not record.
    pub disputed_closes: Vec<ClosePrice>,
    pub rejected_files: RejectedFiles,
    date: Date,
    steps: Vec<NightStep>,
    waits: Vec<NightWait>,
    /// Those of the waits.
    diagnostics: Vec<Diagnostic>,
    runs: Vec<RunReport>,
    verified: Option<Verified>,
    warnings: Vec<Warning>,
}

impl NightReport {
    pub fn new(date: Date, is_dry_run: bool) -> Self {
        Self { date, is_dry_run, ..Self::default() }
    }

    pub fn done(&mut self, step: Step, events: usize, detail: String) {
        let outcome = match (events, self.is_dry_run) {
            (0, _) => StepOutcome::NothingToDo,
            (_, true) => StepOutcome::DryRun,
            (_, false) => StepOutcome::Recorded,
        };
        self.steps.push(NightStep { step: step.name, subject: step.subject, outcome, events, detail });
    }

    pub fn skip(&mut self, step: Step, why: &str) {
        self.note(step, StepOutcome::Skipped, why);
    }

    pub fn pass(&mut self, step: Step, verified: Verified) {
        self.note(step, StepOutcome::Passed, &format!("Verified up to seq {}.", verified.head));
        self.verified = Some(verified);
    }

    pub fn block(&mut self, step: Step, error: &Error) {
        let mut request = step.alone.clone().resolve(None);
        if let Some(request) = &mut request
            && self.is_dry_run
        {
            request.given.insert("dry_run".into(), true.into());
        }
        let diagnostic = Diagnostic::of_error(error, request.as_ref()).with_whole_remedies();
        self.waits.push(NightWait {
            step: step.name,
            subject: step.subject.clone(),
            refusal: diagnostic.report(),
        });
        let cause = format!("{} {}: {}", step.name, step.subject, diagnostic.cause);
        self.diagnostics.push(diagnostic.with_cause(cause));
        self.note(step, StepOutcome::Waits, error.name());
    }

    fn note(&mut self, step: Step, outcome: StepOutcome, detail: &str) {
        let detail = detail.to_owned();
        self.steps.push(NightStep { step: step.name, subject: step.subject, outcome, events: 0, detail });
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        self.warnings.extend(warnings);
    }

    pub fn add_run(&mut self, run: RunReport) {
        self.warn(run.warnings.iter().map(|warning| warning.clone().of_action(&run.action)));
        self.runs.push(run);
    }

    /// The failure of the database, with all that was saved before it. A repeat would not give the warnings again.
    pub fn cut_short(self, error: Error) -> Failure {
        let recorded = self.steps.iter().filter(|step| step.outcome == StepOutcome::Recorded);
        let saved = recorded.map(|step| format!("{} {}", step.step, step.subject)).collect();
        Failure::from(error).after_saving(saved, self.warnings)
    }

    pub fn to_attempt(&self, files: Vec<BatchFile>) -> BatchAttempt {
        let blocked = self.list_blocked_steps();
        let mut rejected_files = self.rejected_files.to_vec();
        rejected_files.retain(|file| !blocked.is_empty() || file.date > self.date);
        let closes = self.disputed_closes.iter().cloned();
        let disputed_closes = closes.map(|ClosePrice { share, date, price }| DisputedClose {
            share,
            date,
            price,
            recorded: None,
        });
        BatchAttempt {
            date: self.date,
            blocked,
            files,
            disputed_closes: disputed_closes.collect(),
            rejected_files,
        }
    }

    fn list_blocked_steps(&self) -> Vec<BlockedStep> {
        let blocked = self.steps.iter().filter(|step| step.outcome == StepOutcome::Waits);
        blocked
            .map(|it| BlockedStep {
                step: it.step.into(),
                subject: it.subject.clone(),
                cause: it.detail.clone(),
            })
            .collect()
    }

    pub fn reply(self, digest: Option<Digest>) -> Reply<NightAnswer> {
        let layout = self.layout();
        let waiting = some_of(self.list_blocked_steps());
        let Self {
            date,
            is_dry_run,
            steps,
            waits,
            diagnostics,
            expired,
            runs,
            terminated,
            verified,
            warnings,
            ..
        } = self;
        let answer = NightAnswer {
            date,
            complete: waits.is_empty(),
            dry_run: is_dry_run,
            steps,
            waits,
            expired,
            runs: runs.into_iter().map(RunAnswer::from).collect(),
            terminated,
            verified,
            digest,
            warnings: Warnings::of(&warnings),
        };
        let mut reply = Reply::new(&answer, layout).warning_of(warnings);
        reply.digest = digest;
        reply.waits = diagnostics;
        reply.failed_check = (!answer.complete).then_some(Refusal::NightIncomplete { date, waiting });
        reply
    }

    fn layout(&self) -> Document {
        let table = Table::of(&self.steps);
        let mut layout = Document::with_table(table.clone())
            .section("Steps", Block::Table(table))
            .section("Expired", Block::Table(Table::of(&self.expired)));
        for run in &self.runs {
            let blocks = present::run(run, self.is_dry_run).blocks;
            layout.blocks.extend(blocks.into_iter().filter(|block| !matches!(block, Block::Outcome(_))));
        }
        if let Some(verified) = &self.verified {
            layout = layout.block(Block::Heading("The check".into()));
            layout.blocks.extend(present::verified(verified).blocks);
        }
        layout.outcome(self.outcome())
    }

    fn outcome(&self) -> String {
        let date = self.date;
        let writing = counted(self.steps.iter().filter(|step| step.events > 0).count(), "step");
        let waiting = self.waits.len();
        match (self.is_dry_run, waiting) {
            (true, 0) => format!("The batch of {date} would commit {writing}; nothing is saved."),
            (true, _) => format!(
                "The batch of {date} would commit {writing} and leave {waiting} blocked; nothing is saved."
            ),
            (false, 0) => format!("The batch of {date} is complete: {writing} committed."),
            (false, _) => {
                format!("The batch of {date} is incomplete: {writing} committed, {waiting} blocked.")
            }
        }
    }
}

//! The writing steps of the end-of-day batch, in order. A rejected step is blocked, and stops only what depends on it.

use super::{
    files::{self, Import, Imports},
    rejected_files::RejectedFiles,
    report::{NightReport, Step},
};
use crate::{
    commands::jobs::imports,
    domain::{
        Date,
        decide::{
            Decision,
            batch::{ApplyInBatch, ExpireInBatch, ImportBatchCloses, SealBatchDay, TerminateInBatch},
            close::ImportCloses,
            deals::ImportDeals,
            expire::InTheMoney,
            prices::{IfOther, ImportPrices},
        },
        event::{
            Deal,
            input::{ClosePrice, File, Imported, Quote, TableKind},
        },
        refusal::{Refusal, some_of},
    },
    formats::present::{self, counted},
    ledger::{BatchState, Done, DueAction, Error, Result, Steps},
};

pub struct EndOfDayBatch<'a> {
    date: Date,
    steps: &'a mut Steps,
    report: &'a mut NightReport,
    /// Those of earlier days' unresolved batches. The report collects this day's.
    earlier_disputes: Vec<ClosePrice>,
    /// Whether this batch's prices of an overdue action's LDT were rejected.
    has_rejected_ldt_prices: bool,
}

impl<'a> EndOfDayBatch<'a> {
    pub fn new(date: Date, steps: &'a mut Steps, report: &'a mut NightReport) -> Self {
        Self { date, steps, report, earlier_disputes: Vec::new(), has_rejected_ldt_prices: false }
    }

    /// Fails only if the database does.
    pub async fn run(mut self, files: Imports, state: BatchState, quiet_days: u16) -> Result<()> {
        self.inherit(&state, !files.closes.is_empty());
        let (overdue, due) =
            state.actions.split_at(state.actions.partition_point(|action| action.ldt < self.date));
        let ready_count =
            overdue.partition_point(|action| are_ldt_deals_booked(action, &state, &files.deals));
        let (before_deals, after_seal) = overdue.split_at(ready_count);
        let seal = SealBatchDay {
            date: self.date,
            file_of_another_day: find_file_of_another_day(&files.deals, self.date),
        };

        for file in files.closes {
            self.import_closes(file).await?;
        }
        // The day's deals and prices may be in contracts that these list, and its expiries in series that they adjust.
        for file in &files.prices {
            self.import_ldt_prices(file, before_deals).await?;
        }
        for action in before_deals {
            self.apply(action).await?;
        }
        // The missed day's own batch must run its actions before any later deal is booked.
        let must_defer_deals = state.has_missed_day && !after_seal.is_empty();
        let mut are_deals_accepted = self.import_deals(files.deals, must_defer_deals).await?;
        for file in files.prices {
            self.import(file).await?;
        }
        if let Some(file) = files.instructions {
            self.import(file).await?;
        }
        for file in self.report.rejected_files.list_omitted(self.date) {
            are_deals_accepted &= !file.has_deals();
            let step = files::create_step(file.table, &file.name);
            let refusal = Refusal::FileOmitted { date: file.date, table: file.table.into(), file: file.name };
            self.report.block(step, &refusal.into());
        }
        if !(are_deals_accepted && self.seal(seal).await?) {
            self.skip_unsealed_steps(are_deals_accepted, after_seal, due);
            return Ok(());
        }

        // From here on the order is that of a restatement: by business date, and within the day by phase.
        for action in after_seal {
            self.apply(action).await?;
        }
        self.expire(files.in_the_money).await?;
        self.terminate(quiet_days).await?;
        for action in due {
            self.apply(action).await?;
        }
        Ok(())
    }

    /// Takes over what earlier attempts left unresolved. New files of closes supersede those of the day's last attempt.
    fn inherit(&mut self, state: &BatchState, has_closes: bool) {
        self.report.rejected_files = RejectedFiles::new(state.rejected_files.clone());
        for (date, close) in state.disputed_closes.iter().cloned() {
            if date < self.date {
                self.earlier_disputes.push(close);
            } else if date == self.date && !has_closes {
                self.report.disputed_closes.push(close);
            }
        }
    }

    async fn import_closes(
        &mut self,
        Import { step, noun, decision, .. }: Import<ImportCloses>,
    ) -> Result<()> {
        let quotes = decision.iter().flat_map(|import| import.file.values());
        let closes = Vec::from_iter(quotes.filter_map(|quote| quote.to_close().ok().cloned()));
        let outcome = match decision {
            Ok(closes) => self.steps.execute(ImportBatchCloses { date: self.date, closes }).await,
            Err(refusal) => Err(refusal.into()),
        };
        let Some(done) = self.block_if_rejected(&step, outcome)? else {
            self.report.disputed_closes.extend(closes);
            return Ok(());
        };
        let blocked = done.value.blocked.clone();
        if blocked.is_empty() || done.value.imported != Imported::default() {
            self.report_import(step, noun, done.map(|closes| closes.imported));
        }
        for (quote, refusal) in blocked {
            let step = Step::new("close", quote.share()).with("share", quote.share());
            let step = match quote {
                Quote::Read(close) => {
                    self.report.disputed_closes.push(close.clone());
                    step.with("date", close.date).with("price", close.price)
                }
                Quote::Unreadable(..) => step.with("date", self.date),
            };
            self.report.block(step, &refusal.into());
        }
        Ok(())
    }

    /// Records the file's prices of the LDTs of `actions`. The file's own step reports any rejection.
    async fn import_ldt_prices(
        &mut self,
        import: &Import<ImportPrices>,
        actions: &[DueAction],
    ) -> Result<()> {
        if actions.is_empty() {
            return Ok(());
        }
        let Ok(ImportPrices { file, .. }) = &import.decision else {
            self.has_rejected_ldt_prices = true;
            return Ok(());
        };
        let mut file = file.clone();
        file.rows.retain(|(_, row)| actions.iter().any(|action| action.ldt == row.date));
        let prices =
            ImportPrices { file, confirm: false, skip_unknown: true, if_other: IfOther::KeepCorrected };
        match self.steps.execute(prices).await {
            Ok(done) if done.events > 0 => {
                self.report.rejected_files.replace(&import.to_rejected(self.date), done.value);
                self.report_import(import.step.clone(), import.noun, done);
            }
            Ok(_) => {}
            Err(Error::Refused(_)) => self.has_rejected_ldt_prices = true,
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Returns whether no file was rejected.
    async fn import_deals(&mut self, files: Vec<Import<ImportDeals>>, must_defer: bool) -> Result<bool> {
        let mut are_accepted = true;
        for file in files {
            if are_accepted && !must_defer {
                are_accepted = self.import(file).await?;
                continue;
            }
            self.report.rejected_files.add(file.to_rejected(self.date));
            let reason = match must_defer {
                true => "An action depends on an earlier day that is not sealed.",
                false => "An earlier file of deals is blocked.",
            };
            self.report.skip(file.step, reason);
        }
        Ok(are_accepted)
    }

    /// Returns whether the file was accepted.
    async fn import<D: Decision<Answer = Imported>>(&mut self, import: Import<D>) -> Result<bool> {
        let file = import.to_rejected(self.date);
        let outcome = match import.decision {
            Ok(decision) => self.steps.execute(decision).await,
            Err(refusal) => Err(refusal.into()),
        };
        let Some(done) = self.block_if_rejected(&import.step, outcome)? else {
            self.report.rejected_files.add(file);
            return Ok(false);
        };
        self.report.rejected_files.replace(&file, done.value);
        self.report_import(import.step, import.noun, done);
        Ok(true)
    }

    fn report_import(&mut self, step: Step, noun: &str, done: Done<Imported>) {
        let message = imports::message(done.value, noun, self.report.is_dry_run);
        self.report.done(step, done.events, message);
        self.report.warn(done.warnings);
    }

    /// Returns whether the day is sealed.
    async fn seal(&mut self, seal: SealBatchDay) -> Result<bool> {
        let step = Step::new("seal", self.date);
        let Some(done) = self.execute(&step, seal).await? else { return Ok(false) };
        let message = match done.events {
            0 => "The day is already sealed.".into(),
            _ => format!("{} the day.", self.choose_verb("Sealed", "Would seal")),
        };
        self.report.done(step, done.events, message);
        Ok(true)
    }

    fn skip_unsealed_steps(&mut self, was_seal_attempted: bool, overdue: &[DueAction], due: &[DueAction]) {
        let apply = |action: &DueAction| Step::new("apply", &action.id);
        let seal = (!was_seal_attempted).then(|| Step::new("seal", self.date));
        let of_day = [Step::new("expire", self.date), Step::new("terminate", self.date)];
        for step in
            seal.into_iter().chain(overdue.iter().map(apply)).chain(of_day).chain(due.iter().map(apply))
        {
            self.report.skip(step, "The day's deals may not all be in.");
        }
    }

    async fn expire(&mut self, in_the_money: Option<InTheMoney>) -> Result<()> {
        let date = self.date;
        let rejected_instructions = self.report.rejected_files.find_last_date(TableKind::Instructions, date);
        let create_step = |subject: String| {
            let step = Step::new("expire", subject).with("date", date);
            match in_the_money {
                Some(InTheMoney::Exercise) => step.with("exercise", true),
                Some(InTheMoney::Lapse) => step.with("lapse", true),
                None => step,
            }
        };
        let step = create_step(date.to_string());
        let expire =
            ExpireInBatch::new(date, in_the_money, self.list_disputed_closes(), rejected_instructions);
        let Some(done) = self.execute(&step, expire).await? else { return Ok(()) };
        let message = match done.value.rows.len() {
            0 if !done.value.blocked.is_empty() => "No other open series is due.".into(),
            0 => "There is no open series to expire.".into(),
            count => format!("{} {}.", self.choose_verb("Expired", "Would expire"), counted(count, "series")),
        };
        self.report.done(step, done.events, message);
        self.report.warn(done.warnings);
        self.report.expired = done.value.rows;
        for (share, refusal) in done.value.blocked {
            self.report.block(create_step(share.to_string()), &refusal.into());
        }
        Ok(())
    }

    async fn apply(&mut self, DueAction { id, .. }: &DueAction) -> Result<()> {
        let step = Step::new("apply", id).with("id", id);
        let has_rejected_prices = self.has_rejected_ldt_prices
            || self.report.rejected_files.find_last_date(TableKind::Prices, self.date).is_some();
        let apply = ApplyInBatch::new(id.clone(), self.list_disputed_closes(), has_rejected_prices);
        let Some(done) = self.execute(&step, apply).await? else { return Ok(()) };
        let message = match done.events {
            0 => "It is already applied.".into(),
            _ => format!(
                "{} it: {}.",
                self.choose_verb("Applied", "Would apply"),
                present::adjusted(&done.value)
            ),
        };
        self.report.done(step, done.events, message);
        self.report.add_run(done.value);
        Ok(())
    }

    async fn terminate(&mut self, quiet_days: u16) -> Result<()> {
        let step = Step::new("terminate", self.date);
        let Some(done) = self.execute(&step, TerminateInBatch::new(self.date, quiet_days)).await? else {
            return Ok(());
        };
        let message = match done.events {
            0 => "No contract is due to end.".into(),
            _ => format!("{} {}.", self.choose_verb("Terminated", "Would terminate"), some_of(&done.value)),
        };
        self.report.done(step, done.events, message);
        self.report.warn(done.warnings);
        self.report.terminated = done.value;
        Ok(())
    }

    fn list_disputed_closes(&self) -> Vec<ClosePrice> {
        [&self.earlier_disputes[..], &self.report.disputed_closes].concat()
    }

    /// Returns `None` if the step is blocked.
    async fn execute<D: Decision>(&mut self, step: &Step, decision: D) -> Result<Option<Done<D::Answer>>> {
        let outcome = self.steps.execute(decision).await;
        self.block_if_rejected(step, outcome)
    }

    fn block_if_rejected<T>(&mut self, step: &Step, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Ok(done) => Ok(Some(done)),
            Err(error @ Error::Refused(_)) => {
                self.report.block(step.clone(), &error);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    fn choose_verb(&self, if_saved: &'static str, if_dry_run: &'static str) -> &'static str {
        if self.report.is_dry_run { if_dry_run } else { if_saved }
    }
}

/// Whether every deal up to the action's LDT is booked. Before the first seal, only the batch's own files can say.
fn are_ldt_deals_booked(action: &DueAction, state: &BatchState, files: &[Import<ImportDeals>]) -> bool {
    let is_after_ldt = |import: &Import<ImportDeals>| {
        import
            .decision
            .as_ref()
            .is_ok_and(|it| it.file.bad.count == 0 && it.file.values().all(|deal| deal.date() > action.ldt))
    };
    match state.sealed {
        Some(sealed) => action.ldt <= sealed,
        None => !state.has_missed_day && files.iter().all(is_after_ldt),
    }
}

fn find_file_of_another_day(files: &[Import<ImportDeals>], date: Date) -> Option<String> {
    let mut readable = files.iter().filter_map(|import| Some(&import.decision.as_ref().ok()?.file));
    let is_of_another_day =
        |file: &&File<Deal>| !file.rows.is_empty() && file.values().all(|deal| deal.date() != date);
    readable.find(is_of_another_day).map(|file| file.name.clone())
}

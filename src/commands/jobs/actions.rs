//! An action before its run: its terms.

use std::io;

use super::effect;
use crate::{
    commands::{
        Failure, Job, Reply,
        definition::{Read, Write},
        list::List,
        reply::{self, Receipt},
        signature::About,
        values::NoticeFile,
    },
    domain::{
        ActionId, Reason, Role,
        decide::announce,
        event::Request,
        refusal::{Refusal, Warning},
        terms::{Submission, Terms},
        view::VersionRow,
    },
    formats::{
        Upload,
        document::{Block, Document},
        draft::{self, DraftTerms},
        present,
        terms::GivenTerms,
    },
    ledger::{self, KnownAt, Ledger, Query, Transaction},
};

fields! {
    /// Turn a JSE notice or an MT564 message into terms to check
    pub struct Draft {
        /// A notice, as text or PDF, or an MT564
        file: NoticeFile,
    }
}

impl Read for Draft {
    type Answer = DraftTerms;
    const ABOUT: About = About {
        usage: "draft {file}",
        path: "/draft",
        title: "Draft terms",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "draft F4237.pdf > F4237.toml",
    };

    async fn run(self, _: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        self.draft()
    }
}

impl Draft {
    /// It needs no ledger.
    pub fn draft(self) -> Result<Reply<DraftTerms>, Failure> {
        let NoticeFile(file) = self.file;
        let draft = draft::read(&file)?;
        let lines = draft.toml().lines().map(String::from).collect();
        let mut reply = Reply::new(&draft.terms(), Document::default().block(Block::Lines(lines)));
        reply.notes = draft.notes;
        if !draft.problems.is_empty() {
            reply.failed_check = Some(Refusal::DraftIncomplete { file: file.name, problems: draft.problems });
        }
        Ok(reply)
    }
}

fields! {
    /// Record an action from its terms
    pub struct Announce {
        terms: SourcedTerms,
        /// Accept an ex-date that is off the JSE's timetable
        confirm: bool,
    }
}

impl Write for Announce {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "announce {terms}",
        path: "/actions",
        title: "Announce",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "announce F4237.toml --source F4237.pdf",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let (submission, warnings) = self.terms.read(transaction).await?;
        let what = format!("the announcement of {}", submission.terms.id);
        let mut done = transaction.execute(announce::Announce { submission, confirm: self.confirm }).await?;
        done.warnings.splice(..0, warnings);
        Ok(reply::recorded(done, &what))
    }
}

fields! {
    /// Replace the terms of an action that is not applied, or bring back a postponed one
    pub struct Amend {
        /// Only if the terms are those of this action
        id: Option<ActionId>,
        terms: SourcedTerms,
        /// Why, to be kept in the log
        reason: Reason,
        /// Only if the terms that it replaces are still of this version
        replaces: Option<usize>,
        /// Accept an ex-date that is off the JSE's timetable
        confirm: bool,
    }
}

impl Write for Amend {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "amend {terms}",
        path: "/actions/{id}/amend",
        title: "Amend",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "amend F4694.toml --reason \"4c, not 40c\"",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let (submission, warnings) = self.terms.read(transaction).await?;
        let named = submission.terms.id.clone();
        if let Some(action) = self.id
            && action != named
        {
            return Err(Refusal::TermsOfAnother { action, other: named }.into());
        }
        let request =
            Request::Amend { submission: Box::new(submission), reason: self.reason, replaces: self.replaces };
        let mut done = transaction.request(request, self.confirm).await?;
        done.warnings.splice(..0, warnings);
        Ok(effect::reply_with_receipt(done, &format!("these terms for {named}")))
    }
}

fields! {
    /// Put off an action that is not applied, until amend brings it back
    pub struct Postpone {
        /// The action
        id: ActionId,
        /// Why, to be kept in the log
        reason: Reason,
    }
}

impl Write for Postpone {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "postpone {id}",
        path: "/actions/{id}/postpone",
        title: "Postpone",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "postpone F7108 --reason \"no approval yet\"",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let what = format!("the postponement of {}", self.id);
        let done =
            transaction.request(Request::Postpone { action: self.id, reason: self.reason }, false).await?;
        Ok(effect::reply_with_receipt(done, &what))
    }
}

fields! {
    /// List each version of an action's terms, and what changed
    pub struct Versions {
        /// The action
        action: ActionId,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Versions {
    type Row = VersionRow;
    const ABOUT: About = About {
        usage: "versions {action}",
        path: "/versions",
        title: "Versions of the terms",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "versions F7108",
    };

    async fn rows(
        self,
        ledger: &Ledger,
        take: impl FnMut(Self::Row) -> io::Result<()>,
    ) -> ledger::Result<()> {
        let query = Query { known_at: self.known_at, ..Query::default() };
        Ok(versions(ledger, &self.action, &query).await?.into_iter().try_for_each(take)?)
    }
}

pub async fn versions(ledger: &Ledger, id: &ActionId, query: &Query) -> ledger::Result<Vec<VersionRow>> {
    let currency = ledger.market().await?.currency;
    let in_words = |terms: &Terms| {
        let ex_date = terms.known_ex_date().map(|day| format!(", ex-date {day}")).unwrap_or_default();
        format!("{}{ex_date}: {}", terms.title(), present::terms(terms, currency))
    };
    Ok(VersionRow::all(&ledger.events_of_action(id, query).await?, in_words)?)
}

fields! {
    pub struct SourcedTerms {
        /// The action's terms, in TOML
        pub terms: GivenTerms,
        /// The notice that the terms came from: it is kept, and its name, hash and words go into the log
        pub source: Option<Upload>,
    }
}

impl SourcedTerms {
    /// The terms with what the log keeps of their source, and what could not be read in it.
    pub async fn read(self, transaction: &mut Transaction) -> Result<(Submission, Vec<Warning>), Failure> {
        let market = transaction.ledger.market().await?;
        let submission = self.terms.read(&market)?;
        let Some(notice) = self.source else { return Ok((submission, Vec::new())) };
        let (source, warnings) = draft::source(&notice, &submission, market.currency);
        transaction.keep_notice(&notice.bytes).await?;
        Ok((Submission { source: Some(source), ..submission }, warnings))
    }
}

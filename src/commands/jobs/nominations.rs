//! Principal accounts: nominating them, what they then owe their clients, and handing it back.

use std::io;

use super::{
    imports::{self, ImportReceipt},
    tables::{self, Reading},
};
use crate::{
    commands::{
        Failure, Job, Reply, Terminal,
        definition::Write,
        list::List,
        reply::{self, Receipt},
        signature::About,
    },
    domain::{
        Account, ActionId, Date, Invalid, Member, Reason, Role,
        decide::{hand_back::SettleHandBack, nominate},
        refusal::Refusal,
        run::NominationRow,
        view::OwedRow,
    },
    formats::{Upload, document::Document, present::counted, rows},
    ledger::{self, Done, Filter, KnownAt, Ledger, Query, Transaction},
};

fields! {
    /// Say where a member's new positions go
    pub struct Nominate {
        /// The action
        id: ActionId,
        /// Who nominates
        member: Member,
        /// To this account of the member; without one, to each client
        principal: Option<Account>,
        /// The day on which the member said so
        date: Date,
    }
}

impl Write for Nominate {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "nominate {id} {member}",
        path: "/actions/{id}/nominate",
        title: "Nominate",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "nominate F4975 M2 --principal HOUSE --date 2011-09-30",
    };
    const TERMINAL: &[Terminal] = &[
        Terminal::Switch {
            flag: "clients",
            help: "To each client. The terminal needs either this or --principal",
        },
        Terminal::AtLeastOneOf(&["principal", "clients"]),
        Terminal::Excludes("principal", "clients"),
    ];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { id: action, member, principal, date } = self;
        let what = format!("the nomination of {member} for {action}");
        let done = transaction.execute(nominate::Nominate { action, member, principal, date }).await?;
        Ok(reply::recorded(done, &what))
    }
}

fields! {
    /// Record a file of nominations
    pub struct ImportNominations {
        /// A table with the columns action, member, principal, date. An empty principal means each client
        file: Upload,
        /// Accept whatever requires confirmation
        confirm: bool,
        reading: Reading,
    }
}

impl Write for ImportNominations {
    type Answer = ImportReceipt;
    const ABOUT: About = About {
        usage: "import nominations {file}",
        path: "/import/nominations",
        title: "Import nominations",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "import nominations nominations.csv",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { file, confirm, reading } = self;
        let parsed = tables::read(&transaction.ledger, &reading.options(), |options| {
            rows::nominations(&file, options)
        })
        .await?;
        imports::import(transaction, parsed, "nomination", |file| nominate::ImportNominations {
            file,
            confirm,
        })
        .await
    }
}

fields! {
    /// List the members that an action adjusts, each with its principal account
    pub struct Nominations {
        /// The action
        action: ActionId,
        /// Only this member
        member: Option<Member>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Nominations {
    type Row = NominationRow;
    const ABOUT: About = About {
        usage: "nominations {action}",
        path: "/nominations",
        title: "Nominations",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "nominations F4975",
    };

    async fn rows(
        self,
        ledger: &Ledger,
        take: impl FnMut(Self::Row) -> io::Result<()>,
    ) -> ledger::Result<()> {
        let filter = Filter { member: self.member, ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        Ok(ledger.nominations(&self.action, &query).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// List what each principal account has yet to hand back from an action
    pub struct Owed {
        /// The action
        action: ActionId,
        /// Only this member
        member: Option<Member>,
        /// As the ledger held it at this seq or time; by default, now
        known_at: Option<KnownAt>,
    }
}

impl List for Owed {
    type Row = OwedRow;
    const ABOUT: About = About {
        usage: "owed {action}",
        path: "/owed",
        title: "Owed to clients",
        job: Job::Reading,
        role: Role::Auditor,
        examples: "owed F4975 --member M2",
    };

    async fn rows(
        self,
        ledger: &Ledger,
        take: impl FnMut(Self::Row) -> io::Result<()>,
    ) -> ledger::Result<()> {
        let filter = Filter { member: self.member, ..Filter::default() };
        let query = Query { filter, as_of: None, known_at: self.known_at };
        Ok(ledger.owed(&self.action, &query).await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// Hand back all that a member's principal account owes from an action
    pub struct HandBack {
        /// The action
        id: ActionId,
        /// Whose principal account
        member: Member,
        /// The day of the transfers, or of the settlement
        date: Date,
        /// Move no position, and record that what was owed has been settled in another way
        settle: bool,
        /// With settle, how; it is kept in the log
        reason: Option<Reason>,
        /// Accept whatever requires confirmation
        confirm: bool,
    }
}

impl Write for HandBack {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "hand-back {id}",
        path: "/actions/{id}/hand-back",
        title: "Hand back",
        job: Job::Actions,
        role: Role::BackOffice,
        examples: "hand-back F4975 --member M2 --date 2011-10-04\n\
                   hand-back F4975 --member M2 --date 2011-10-14 --settle --reason \"recreated in ADWQ\"",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { id, member, date, settle, reason, confirm } = self;
        match (settle, reason) {
            (false, None) => {
                let done = transaction.hand_back(&id, &member, date, confirm).await?;
                let positions = counted(done.value.imported, "position");
                let verb = if done.is_dry_run { "This would hand" } else { "Handed" };
                let summary = format!("{verb} back {positions} to the clients of {member}");
                Ok(create_reply(done, &id, &member, &summary))
            }
            (true, Some(reason)) => {
                let settlement = SettleHandBack { action: id.clone(), member: member.clone(), date, reason };
                let done = transaction.execute(settlement).await?;
                let summary = done.value.as_ref().map_or_else(String::new, |settled| {
                    let debts =
                        format!("{} that {member} owed its clients", counted(settled.debt_count, "position"));
                    if done.is_dry_run {
                        format!("This would settle {debts}")
                    } else {
                        format!("Settled {debts}, as SETTLE-{}", settled.seq)
                    }
                });
                Ok(create_reply(done, &id, &member, &summary))
            }
            _ => Err(Refusal::bad_value(
                "reason",
                Invalid("is required with `settle`, and only with it".into()),
            )
            .into()),
        }
    }
}

fn create_reply<T>(done: Done<T>, id: &ActionId, member: &Member, summary: &str) -> Reply<Receipt> {
    let message = match (done.events, done.is_dry_run) {
        (0, _) => format!("{member} owes nothing from {id}; nothing changed."),
        (_, true) => format!("{summary}; nothing is saved."),
        (_, false) => format!("{summary}."),
    };
    Reply::new(&Receipt::new(&done, message.clone()), Document::default().outcome(message)).after(done)
}

//! Who may use the console and the API.

use std::io;

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{
        Failure, Job, Reply, Terminal,
        definition::Write,
        list::List,
        reply::{self, Receipt},
        signature::About,
    },
    domain::{
        Actor, Date, Invalid, Issuer, LoginId, Member, Role,
        decide::users,
        event::{Grant, Login, Rotation},
        refusal::Refusal,
        view::UserRow,
    },
    formats::document::{Block, Document},
    ledger::{Done, Ledger, Result, Transaction},
};

fields! {
    /// Add a user, with a token that is shown once, or with a login
    pub struct AddUser {
        /// It is recorded as the actor of all that the user does
        name: Actor,
        /// What the user may do
        role: Role,
        /// For the role member, whose book it sees
        member: Option<Member>,
        /// The last day on which it may sign in; by default there is none
        expires: Option<Date>,
        /// The person's `sub` at the OpenID Connect provider; the user then gets no token
        subject: Option<LoginId>,
        /// That provider, as it names itself
        issuer: Option<Issuer>,
    }
}

impl Write for AddUser {
    type Answer = NewUser;
    const ABOUT: About = About {
        usage: "user add {name}",
        path: "/users",
        title: "Add a user",
        job: Job::Running,
        role: Role::Admin,
        examples: "user add night-job --role operator\nuser add m1-desk --role member --member M1\n\
                   user add m1-ops --role member --member M1 --subject 4f1c9a --issuer https://login.example.com",
    };
    const TERMINAL: &[Terminal] = &[Terminal::Variable { field: "issuer", variable: "EXDATE_OIDC_ISSUER" }];

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { name, role, member, expires, subject, issuer } = self;
        let grant = Grant { expires, ..Grant::new(name.clone(), role, member) };
        let Some(subject) = subject else {
            let done = transaction.with_new_token(users::AddUser(grant)).await?;
            let message = format!("Added {name}. Its token is shown only this once.");
            return Ok(with_token(name, done, message));
        };
        let lacking = || {
            Refusal::bad_value(
                "issuer",
                Invalid("is needed with a subject; give the provider's address".into()),
            )
        };
        let issuer = issuer.ok_or_else(lacking)?;
        let message = format!("Added {name}, who signs in at {issuer}.");
        let done = transaction
            .execute(users::AddUser(Grant { login: Some(Login { issuer, subject }), ..grant }))
            .await?;
        let receipt = Receipt::new(&done, message);
        let layout = Document::default().outcome(&receipt.message);
        Ok(Reply::new(&NewUser { name, token: None, receipt }, layout).warning_of(done.warnings))
    }
}

fields! {
    /// Replace a user's token, which ends its sessions, and show the new one once
    pub struct RotateToken {
        /// The user
        name: Actor,
        /// The last day of the new token; by default it has none
        expires: Option<Date>,
    }
}

impl Write for RotateToken {
    type Answer = NewUser;
    const ABOUT: About = About {
        usage: "user rotate {name}",
        path: "/users/{name}/rotate",
        title: "Rotate a token",
        job: Job::Running,
        role: Role::Admin,
        examples: "user rotate night-job --expires 2099-12-31",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let Self { name, expires } = self;
        let done =
            transaction.with_new_token(users::RotateToken(Rotation { name: name.clone(), expires })).await?;
        let lasts = expires.map_or("never expires".into(), |last_day| format!("lasts until {last_day}"));
        let message =
            format!("The old token of {name} has ended. Its new one {lasts}, and is shown only this once.");
        Ok(with_token(name, done, message))
    }
}

/// The token stays out of the message, which also goes to standard error and to logs.
fn with_token(name: Actor, done: Done<String>, message: String) -> Reply<NewUser> {
    let receipt = Receipt::new(&done, message);
    let token = Block::Facts(vec![("token".into(), done.value.clone())]);
    let layout = Document::default().block(token).outcome(&receipt.message);
    Reply::new(&NewUser { name, token: Some(done.value), receipt }, layout).warning_of(done.warnings)
}

#[derive(Serialize, JsonSchema)]
pub struct NewUser {
    name: Actor,
    /// Null for a user with a login, and where the request is repeated under its idempotency key.
    token: Option<String>,
    #[serde(flatten)]
    receipt: Receipt,
}

fields! {
    /// List every user that was ever added
    pub struct Users {}
}

impl List for Users {
    type Row = UserRow;
    const ABOUT: About = About {
        usage: "user list",
        path: "/users",
        title: "Users",
        job: Job::Running,
        role: Role::Admin,
        examples: "user list",
    };

    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()> {
        Ok(ledger.users().await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// End a user's token or login, and its sessions
    pub struct RevokeUser {
        /// The user
        name: Actor,
    }
}

impl Write for RevokeUser {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "user revoke {name}",
        path: "/users/{name}/revoke",
        title: "Revoke",
        job: Job::Running,
        role: Role::Admin,
        examples: "user revoke night-job",
    };
    const HAS_DRY_RUN: bool = true;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let what = format!("the revocation of {}", self.name);
        Ok(reply::recorded(transaction.execute(users::RevokeUser(self.name)).await?, &what))
    }
}

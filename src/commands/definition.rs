//! What defines a command, and the one shape in which front ends see every command and list.

use std::ops::Deref;

use futures_util::future::LocalBoxFuture;
use schemars::{JsonSchema, Schema, SchemaGenerator};

use super::{
    Remedy,
    failure::Failure,
    field::{FieldType, Fields},
    input::Input,
    list::{List, Lister, Page, take_limit},
    members::{self, Pass},
    reply::Reply,
    signature::{About, Method, Signature, Terminal},
};
use crate::{
    domain::{Digest, refusal::Refusal},
    ledger::{Ledger, Transaction},
};

/// A command that writes.
pub trait Write: Fields + 'static {
    type Answer: JsonSchema;
    const ABOUT: About;
    const TERMINAL: &[Terminal] = &[];
    /// Adds the fields `dry_run`, which saves nothing and gives a digest, and `digest`, which saves only that effect.
    const HAS_DRY_RUN: bool = false;

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure>;
}

/// A command that only reads, and gives one answer.
pub trait Read: Fields + 'static {
    type Answer: JsonSchema;
    const ABOUT: About;
    const TERMINAL: &[Terminal] = &[];
    const METHOD: Method = Method::Post;

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure>;
}

type Outcome<'a> = LocalBoxFuture<'a, Result<Reply, Failure>>;

pub enum Handler {
    Write(for<'a> fn(Input, &'a mut Transaction) -> Outcome<'a>),
    Read(for<'a> fn(Input, &'a Ledger) -> Outcome<'a>),
    List(Lister),
}

pub struct Definition {
    signature: Signature,
    pub handler: Handler,
    /// Of its answer, or of one row of a list.
    pub schema: fn(&mut SchemaGenerator) -> Schema,
}

impl Deref for Definition {
    type Target = Signature;

    fn deref(&self) -> &Signature {
        &self.signature
    }
}

const DRY_RUN: &str = "dry_run";
const DIGEST: &str = "digest";

impl Definition {
    pub fn write<C: Write>() -> Self {
        let mut fields = <C as Fields>::describe();
        if C::HAS_DRY_RUN {
            fields.extend(<bool as FieldType>::describe(DRY_RUN, "Show the effect, and save nothing"));
            fields.extend(Option::<Digest>::describe(
                DIGEST,
                "Only if the effect is the one whose dry run gave this digest",
            ));
        }
        let handler = Handler::Write(|mut input, transaction| {
            Box::pin(async move {
                if C::HAS_DRY_RUN {
                    transaction.is_dry_run = FieldType::take(&mut input, DRY_RUN)?;
                    transaction.wants_digest = transaction.is_dry_run;
                    transaction.seen = FieldType::take(&mut input, DIGEST)?;
                }
                Ok(C::take(&mut input)?.run(transaction).await?.untyped())
            })
        });
        let schema = SchemaGenerator::subschema_for::<C::Answer>;
        let signature = Signature {
            about: C::ABOUT,
            summary: C::SUMMARY,
            method: Method::Post,
            fields,
            terminal: C::TERMINAL,
        };
        Self { signature, handler, schema }
    }

    pub fn read<C: Read>() -> Self {
        let handler = Handler::Read(|mut input, ledger| {
            Box::pin(async move { Ok(C::take(&mut input)?.run(ledger).await?.untyped()) })
        });
        let schema = SchemaGenerator::subschema_for::<C::Answer>;
        let signature = Signature {
            about: C::ABOUT,
            summary: C::SUMMARY,
            method: C::METHOD,
            fields: C::describe(),
            terminal: C::TERMINAL,
        };
        Self { signature, handler, schema }
    }

    pub fn list<L: List>() -> Self {
        let handler = Handler::List(Lister::of::<L>());
        let schema = SchemaGenerator::subschema_for::<L::Row>;
        let signature = Signature {
            about: L::ABOUT,
            summary: L::SUMMARY,
            method: Method::Get,
            fields: L::describe(),
            terminal: L::TERMINAL,
        };
        Self { signature, handler, schema }
    }

    /// Runs a command in a transaction of its own.
    pub async fn execute(&'static self, input: Input, ledger: &Ledger) -> Result<Reply, Failure> {
        let mut transaction = ledger.transaction();
        let outcome = self.run(input, &mut transaction).await;
        transaction.end(outcome).await
    }

    /// Leaves the transaction for the caller to end.
    pub async fn run(
        &'static self,
        mut input: Input,
        transaction: &mut Transaction,
    ) -> Result<Reply, Failure> {
        self.require_known(&input, &[])?;
        let pass = Pass::new(self.method, self.about.path, &mut input, &transaction.ledger).await?;
        let callers_ledger = std::mem::replace(&mut transaction.ledger, pass.ledger.clone());
        let request = Remedy::repeating(self, &input);
        let outcome = match self.handler {
            Handler::Write(run) => run(input, transaction).await,
            Handler::Read(run) => run(input, &transaction.ledger).await,
            Handler::List(_) => Err(Refusal::UnknownCommand { name: self.name().into() }.into()),
        };
        transaction.ledger = callers_ledger;
        match outcome {
            Ok(mut reply) => {
                reply.request = Some(request);
                Ok(reply)
            }
            Err(failure) => Err(failure.map_error(|error| pass.error(error)).of_request(request)),
        }
    }

    /// One page of a list. The input may hold a `cursor` and a `limit`.
    pub async fn page(&self, mut input: Input, ledger: &Ledger) -> Result<Page, Failure> {
        let lister = self.lister().ok_or_else(|| Refusal::UnknownCommand { name: self.name().into() })?;
        self.require_known(&input, &["cursor", "limit"])?;
        let limit = take_limit(&mut input)?;
        Ok((lister.page)(input, ledger, limit).await?)
    }

    /// Its own among commands and lists.
    pub fn id(&self) -> String {
        let id = self.path_as_name();
        if self.lister().is_some() { format!("list_{id}") } else { id }
    }

    pub fn is_open_to_members(&self) -> bool {
        members::is_open(self.method, self.about.path)
    }

    pub fn writes(&self) -> bool {
        matches!(self.handler, Handler::Write(_))
    }

    pub fn has_dry_run(&self) -> bool {
        self.field(DRY_RUN).is_some()
    }

    pub fn lister(&self) -> Option<&Lister> {
        match &self.handler {
            Handler::List(lister) => Some(lister),
            Handler::Write(_) | Handler::Read(_) => None,
        }
    }
}

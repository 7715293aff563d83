//! Sending every member its statement.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{Failure, Job, Reply, definition::Write, reply::Receipt, signature::About},
    domain::{ActionId, Member, Role, event::Publication},
    formats::{
        document::{Block, Document, Table},
        present, published,
    },
    ledger::Transaction,
};

fields! {
    /// Publish each member's statement of an action, with a signed manifest
    pub struct Publish {
        /// The action
        id: ActionId,
    }
}

impl Write for Publish {
    type Answer = PublishAnswer;
    const ABOUT: About = About {
        usage: "publish {id}",
        path: "/actions/{id}/publish",
        title: "Publish the statements",
        job: Job::Actions,
        role: Role::Operator,
        examples: "publish F4237 --output out/F4237",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let done = transaction.publish(&self.id).await?;
        let Publication { action, restated, .. } = &done.value;
        let row = |member: &Member| PublishedRow {
            member: member.clone(),
            file: published::file_name(action, member),
            restated: restated.contains(member),
        };
        let rows = Vec::from_iter(done.value.members().into_iter().map(row));
        let message = match done.events {
            0 => format!("The statements of {action} are as they were last published; nothing is recorded."),
            _ => format!("Published {} of {action}.", present::counted(rows.len(), "statement")),
        };
        let table = Table::of(&rows);
        let layout = Document::with_table(table.clone()).block(Block::Table(table)).outcome(&message);
        Ok(Reply::new(&PublishAnswer { statements: rows, receipt: Receipt::new(&done, message) }, layout))
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Published")]
pub struct PublishAnswer {
    statements: Vec<PublishedRow>,
    #[serde(flatten)]
    receipt: Receipt,
}

row!(PublishedRow {
    member: Member,
    file: String,
    /// Whether it takes the place of an earlier statement with other figures.
    restated: bool,
});

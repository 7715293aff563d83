//! The answer of a command that four eyes can turn into a proposal.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{
        Failure, Reply,
        remedy::Remedy,
        reply::{self, CommandOutcome, Receipt, Warnings},
        suggestion,
    },
    domain::{Digest, ProposalId, Seq, correct::effect::Requested, decide::Outcome, event::Request},
    formats::{
        document::{Block, Document},
        present,
    },
    ledger::{Done, Transaction},
};

pub const WILL_BE_PROPOSED: &str =
    "four eyes are on, so this will be a proposal until another person approves it";
pub const DIGEST_HEADING: &str = "To approve only this effect";

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Effect")]
pub struct EffectAnswer {
    #[serde(flatten)]
    requested: Requested,
    outcome: CommandOutcome,
    /// The id by which a correction can take a porting back: `PORT-17`.
    porting: Option<String>,
    /// Likewise for an expiry move: `MOVE-17`.
    expiry_move: Option<String>,
    events: usize,
    head: Seq,
    #[serde(flatten)]
    warnings: Warnings,
}

/// Carries the request out, or under four eyes proposes it.
pub async fn request(
    transaction: &mut Transaction,
    request: Request,
) -> Result<Reply<EffectAnswer>, Failure> {
    Ok(reply(transaction.request(request, false).await?))
}

pub fn reply(done: Done<Requested>) -> Reply<EffectAnswer> {
    let dry_run_digest = done.dry_run_digest();
    let needs_approval = done.book.four_eyes();
    let currency = done.book.market().currency;
    let Done { value: mut requested, events, head, is_dry_run, warnings, .. } = done;
    let message = message(&requested, is_dry_run);
    let Requested { proposal, effect, digest } = &mut requested;
    let outcome = match proposal {
        _ if effect.changes.is_empty() => CommandOutcome::AlreadyDone,
        Some(_) => CommandOutcome::Proposed,
        None if is_dry_run => CommandOutcome::DryRun,
        None => CommandOutcome::Recorded,
    };
    let is_recorded = outcome == CommandOutcome::Recorded;
    let is_simple = effect.differences.is_empty() && effect.runs.is_empty() && effect.changes.len() == 1;
    let mut layout = present::effect(effect, !(is_recorded && is_simple), currency);
    let mut next = None;
    if let Some(id) = *proposal
        && outcome == CommandOutcome::Proposed
    {
        (layout, next) = add_approval(layout, id, *digest);
    }
    let layout = layout.outcome(message);
    let [porting, expiry_move] =
        [&effect.porting, &effect.expiry_move].map(|id| id.clone().filter(|_| is_recorded));
    let answer = EffectAnswer {
        requested,
        outcome,
        porting,
        expiry_move,
        events,
        head,
        warnings: Warnings::of(&warnings),
    };
    let mut reply = Reply::new(&answer, layout).warning_of(warnings);
    reply.next = next;
    reply.digest = dry_run_digest;
    if outcome == CommandOutcome::DryRun && needs_approval {
        reply.notes.push(WILL_BE_PROPOSED.into());
    }
    reply
}

/// The reply of a request whose answer is a [`Receipt`]. `what` names what it records.
pub fn reply_with_receipt(mut done: Done<Requested>, what: &str) -> Reply<Receipt> {
    let Some(id) = done.value.proposal else {
        let to_outcome = |it: Requested| {
            if it.effect.changes.is_empty() { Outcome::AlreadyDone } else { Outcome::Recorded }
        };
        return reply::recorded(done.map(to_outcome), what);
    };
    let receipt = Receipt::new(&done, describe_proposal(id)).proposed_as(id);
    let effect = present::effect(&mut done.value.effect, true, done.book.market().currency);
    let (layout, next) = add_approval(effect, id, done.value.digest);
    let mut reply = Reply::new(&receipt, layout.outcome(&receipt.message)).after(done);
    reply.next = next;
    reply
}

/// Adds the proposal's digest to `layout`, and returns it with the command that approves the proposal.
fn add_approval(layout: Document, id: ProposalId, digest: Digest) -> (Document, Option<Remedy>) {
    let digest = Block::Facts(vec![("digest".to_owned(), digest.to_string())]);
    (
        layout.section(DIGEST_HEADING, digest),
        suggestion::run("approve", "approve it").of_proposal(id).resolve(None),
    )
}

fn describe_proposal(id: ProposalId) -> String {
    format!("Proposed as {id}. Nothing has changed yet: another person must approve it.")
}

fn message(Requested { proposal, effect, .. }: &Requested, is_dry_run: bool) -> String {
    let changed = present::changed(effect);
    match (proposal, effect.porting.as_ref().or(effect.expiry_move.as_ref())) {
        _ if effect.changes.is_empty() => "The ledger already stands so; nothing changed.".into(),
        (Some(id), _) if is_dry_run => format!("{id} would change {changed}. Nothing has changed yet."),
        (Some(id), _) => describe_proposal(*id),
        _ if is_dry_run => format!("This would change {changed}; nothing is saved."),
        _ if !effect.changes_the_book() => format!("Done: {}", effect.summary),
        (None, Some(id)) => format!("Done as {id}; {changed} changed."),
        (None, None) => format!("Done; {changed} changed."),
    }
}

//! Checking only what came after a signed checkpoint.

use ed25519_dalek::SigningKey;

use super::{Ledger, Result, audit::RUN};
use crate::{
    domain::{
        Digest, Seq,
        evidence::{Chain, Checkpoint, Head, Reach, Replay, Verified, runs_among},
        refusal::Refusal,
    },
    store::{Projector, Session},
};

impl Ledger {
    /// The chain, the runs and the laws. It trusts the projections for how the book stood at the checkpoint.
    pub async fn verify_since(&self, checkpoint: &Checkpoint) -> Result<Verified> {
        let since = checkpoint.head;
        let mut session = Session::audit(self.book()?).await?;
        let chain = chain_from(&mut session, checkpoint).await?;
        let runs = runs_among(session.events_of_type(RUN, since).await?);
        let book = session.load_for_runs(since, &runs).await?;
        let mut replay = Replay::resuming(chain, book, runs);
        let mut projector = Projector::default();
        let mut reach = Reach::default();
        let follow = |event| {
            let (_, record) = replay.follow(&event)?;
            reach.add(&record);
            projector.absorb(&event, &record);
            if projector.is_full() {
                projector.tally();
            }
            Ok(())
        };
        let mut session = self.read_log(session, since, "verifying", follow).await?;
        let head = replay.finish()?;

        let deals = session.deals_under(&reach.deal_ids).await?;
        projector.compare_since(&mut session, since, &deals).await?;
        let breaches = session.find_breaches_in(&reach, &deals).await?.reports;
        session.close().await;
        let runs_recomputed = replay.runs_recomputed();
        let verified = Verified { runs_recomputed, breaches, ..Verified::new(self.database.name(), head) };
        Ok(verified.since(since).require_lawful()?)
    }

    /// Signs the very head that it has verified, since the next check will take all before it on trust.
    pub async fn checkpoint_since(&self, earlier: &Checkpoint, key: &SigningKey) -> Result<Checkpoint> {
        earlier.check_signature(Some(Digest(key.verifying_key().to_bytes())))?;
        let Verified { head: seq, hash, .. } = self.verify_since(earlier).await?;
        let now = self.read(async |session| Result::Ok(session.now())).await?;
        let checkpoint = Checkpoint::sign(earlier.ledger, Head { seq, hash }, now, key);
        self.note_checkpoint(&checkpoint).await;
        Ok(checkpoint)
    }
}

/// The log must be the checkpoint's own, and pass through the head that it signed.
async fn chain_from(session: &mut Session, checkpoint: &Checkpoint) -> Result<Chain> {
    if let Some((first, _)) = session.event(Seq(1)).await? {
        checkpoint.check_link(Head { seq: first.seq, hash: first.hash })?;
    }
    checkpoint.check_end(session.head.seq)?;
    let (signed, _) =
        session.event(checkpoint.head).await?.ok_or(Refusal::LogRewritten { seq: checkpoint.head })?;
    checkpoint.check_link(Head { seq: signed.seq, hash: signed.hash })?;
    Ok(Chain::after(&signed))
}

//! A download that is read from the ledger as the client takes it.

use std::{io, sync::Arc};

use axum::body::Body;

use super::App;
use crate::ledger;

/// `next` gives a chunk at a time, and then `None`. Each takes its turn among the readers, and a slow client holds none up.
pub fn in_chunks(
    app: Arc<App>,
    mut next: impl AsyncFnMut() -> ledger::Result<Option<Vec<u8>>> + Send + 'static,
) -> Body {
    let (sender, mut receiver) = tokio::sync::mpsc::channel::<io::Result<Vec<u8>>>(1);
    let runtime = tokio::runtime::Handle::current();
    tokio::task::spawn_blocking(move || {
        loop {
            let in_turn = async {
                let _turn = app.readers.acquire().await;
                next().await
            };
            let Some(chunk) = runtime.block_on(in_turn).transpose() else { return };
            // An error cuts the transfer, so that half a file cannot pass for all of it.
            let has_failed = chunk.is_err();
            let sent = sender.blocking_send(chunk.map_err(|error| io::Error::other(error.to_string())));
            if has_failed || sent.is_err() {
                return;
            }
        }
    });
    Body::from_stream(futures_util::stream::poll_fn(move |context| receiver.poll_recv(context)))
}

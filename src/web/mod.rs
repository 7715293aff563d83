//! The web console and the HTTP API. Like the command line, they parse, call the ledger and render.

mod api;
mod call;
mod clock;
mod cookies;
mod evidence;
mod guard;
mod html;
mod metrics;
mod oidc;
mod pages;
mod probes;
mod problem;
mod request;
mod route;
mod routes;
mod sessions;
mod strangers;
mod stream;
mod submissions;
#[cfg(test)]
mod tests;

use std::{net::SocketAddr, path::PathBuf, sync::Arc, thread::available_parallelism};

use tokio::{
    net::TcpListener,
    signal::unix::{SignalKind, signal},
    sync::Semaphore,
};

pub use self::oidc::Provider;
use self::{clock::Clock, metrics::Metrics, sessions::Sessions, submissions::Submissions};
use crate::{
    domain::{event::Grant, refusal::Refusal},
    ledger::{Ledger, Result},
};

/// Each request in hand holds a database connection. Writers queue apart, so that pages answer during a run.
const READERS: u32 = 24;
const WRITERS: u32 = 8;
/// Each may start a process to read a PDF.
const NOTICES: u32 = 4;
/// A busy server must not seem to be down, and strangers must not be able to make it busy.
const PROBES: u32 = 2;
const LOGINS: u32 = 4;

pub struct Settings {
    pub ledger: Ledger,
    pub listen: SocketAddr,
    /// Where browsers reach it. Without one, the proxy's headers say.
    pub public_url: Option<url::Url>,
    pub signing_key: PathBuf,
    /// Where people sign in, if they do not use tokens.
    pub provider: Option<Provider>,
    /// Offered on the sign-in page, each with its token. Only the demo has any.
    pub demo_users: Vec<(Grant, String)>,
}

struct App {
    settings: Settings,
    clock: Clock,
    sessions: Sessions,
    submissions: Submissions,
    readers: Arc<Semaphore>,
    writers: Arc<Semaphore>,
    notices: Arc<Semaphore>,
    probes: Arc<Semaphore>,
    logins: Arc<Semaphore>,
    /// One for each core. Those who page through lists take turns, so that they cannot starve the night's job.
    list_turns: Arc<Semaphore>,
    metrics: Metrics,
}

impl App {
    fn new(mut settings: Settings, clock: Clock) -> Arc<Self> {
        settings.ledger.notify = |note| tracing::debug!(note);
        settings.ledger.alert = settings.ledger.notify;
        settings.ledger.progress = drop;
        let metrics = Metrics::new();
        let counter = metrics.clone();
        settings.ledger.on_lock_wait = Arc::new(move |waited| counter.count_lock_wait(waited));
        let [readers, writers, notices, probes, logins] = [READERS, WRITERS, NOTICES, PROBES, LOGINS]
            .map(|permits| Arc::new(Semaphore::new(permits as usize)));
        Arc::new(Self {
            settings,
            clock,
            sessions: Sessions::new(clock.now),
            submissions: Submissions::new(clock.now),
            readers,
            writers,
            notices,
            probes,
            logins,
            list_turns: Arc::new(Semaphore::new(available_parallelism().map_or(2, usize::from))),
            metrics,
        })
    }
}

/// Serves until an interrupt or SIGTERM, and then finishes the writes that are running.
pub async fn serve(settings: Settings) -> Result<()> {
    if settings.ledger.users().await?.iter().all(|user| user.revoked) {
        tracing::warn!("nobody can sign in yet; add a user with `exdate user add NAME --role ROLE`");
    }
    if let Some(words) = settings.ledger.database.warning() {
        tracing::warn!("{words}");
    }
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let listener = TcpListener::bind(settings.listen).await;
    let listener = listener.map_err(|fault| Refusal::CannotListen {
        address: settings.listen.to_string(),
        fault: fault.to_string(),
    })?;
    tracing::info!("serving {} on http://{}", settings.ledger.database.name(), listener.local_addr()?);

    let app = App::new(settings, Clock::default());
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let service = routes::router(&app).into_make_service_with_connect_info::<SocketAddr>();
    let server = tokio::spawn(
        axum::serve(listener, service)
            .with_graceful_shutdown(async { stopped.await.unwrap_or(()) })
            .into_future(),
    );
    tokio::select! {
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
    }
    tracing::info!("stopping; running writes finish first");
    drop(stop);
    // A write goes on after its request is dropped, and holds its permit to the end.
    let _idle = app.writers.acquire_many(WRITERS).await;
    // Time for the last answers to go out, but no client can hold the server up.
    tokio::time::timeout(std::time::Duration::from_secs(5), server).await.ok();
    Ok(())
}

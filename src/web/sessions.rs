//! The console's sessions. They live in memory, so a restart signs everyone out.

use std::{
    collections::HashMap,
    net::IpAddr,
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use axum::http::HeaderMap;

use super::cookies;
use crate::{
    domain::Digest,
    ledger::{Credential, secret},
};

const COOKIE: &str = "exdate_session";
const LIFETIME: Duration = Duration::from_secs(8 * 60 * 60);
const MAX_FAILURES: u32 = 10;
const FAILURE_WINDOW: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Copy)]
pub struct Session {
    /// What it was opened with, which each request checks again.
    pub credential: Credential,
    pub csrf: Digest,
    opened: Instant,
}

pub struct Sessions {
    now: fn() -> Instant,
    open: Mutex<HashMap<Digest, Session>>,
    failures: Mutex<HashMap<IpAddr, (Instant, u32)>>,
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sessions {
    pub fn new(now: fn() -> Instant) -> Self {
        Self { now, open: Mutex::default(), failures: Mutex::default() }
    }

    fn age(&self, since: Instant) -> Duration {
        (self.now)().duration_since(since)
    }

    /// Gives the `Set-Cookie` header.
    pub fn open(&self, credential: Credential, is_secure: bool) -> std::io::Result<String> {
        let id = secret()?;
        let mut open = locked(&self.open);
        open.retain(|_, session| self.age(session.opened) < LIFETIME);
        open.insert(id, Session { credential, csrf: secret()?, opened: (self.now)() });
        Ok(cookies::set(COOKIE, &id.to_string(), LIFETIME, is_secure))
    }

    pub fn find(&self, headers: &HeaderMap) -> Option<Session> {
        locked(&self.open).get(&id(headers)?).copied().filter(|session| self.age(session.opened) < LIFETIME)
    }

    /// Gives the `Set-Cookie` header.
    pub fn close(&self, headers: &HeaderMap, is_secure: bool) -> String {
        if let Some(id) = id(headers) {
            locked(&self.open).remove(&id);
        }
        cookies::clear(COOKIE, is_secure)
    }

    /// Counts a failed sign-in, and says whether that address has had too many.
    pub fn fail(&self, address: IpAddr) -> bool {
        let mut failures = locked(&self.failures);
        failures.retain(|_, (first, _)| self.age(*first) < FAILURE_WINDOW);
        let (_, count) = failures.entry(address).or_insert(((self.now)(), 0));
        *count = count.saturating_add(1);
        *count > MAX_FAILURES
    }
}

fn id(headers: &HeaderMap) -> Option<Digest> {
    cookies::get(COOKIE, headers)?.parse().ok()
}

//! What a handler is given.

use std::{net::SocketAddr, sync::Arc};

use axum::http::HeaderMap;
use url::Url;

use super::App;
use crate::{
    commands::Input,
    domain::{Digest, Seq, book::User},
    ledger::Ledger,
};

/// One request that has passed its guard.
pub struct Call {
    pub app: Arc<App>,
    /// With the user as its actor.
    pub ledger: Ledger,
    pub user: Option<User>,
    pub csrf: Option<Digest>,
    pub path: String,
    /// What the address holds after its path.
    pub query: Input,
    /// The same, with the path's fields and the body's.
    pub input: Input,
    pub headers: HeaderMap,
    pub peer: Option<SocketAddr>,
}

impl Call {
    /// The address at which browsers reach the server: the configured one, or else the one that the request states.
    pub fn find_public_url(&self) -> Option<Url> {
        self.app.settings.public_url.clone().or_else(|| {
            let scheme = if self.is_secure() { "https" } else { "http" };
            let host = self.get_first_value("x-forwarded-host").or_else(|| self.get_first_value("host"))?;
            Url::parse(&format!("{scheme}://{host}")).ok()
        })
    }

    /// Whether the browser uses TLS.
    pub fn is_secure(&self) -> bool {
        let configured = self.app.settings.public_url.as_ref().map(Url::scheme);
        configured
            .or_else(|| self.get_first_value("x-forwarded-proto"))
            .is_some_and(|scheme| scheme.eq_ignore_ascii_case("https"))
    }

    /// Each proxy appends its own value to a header, so the first is the browser's.
    fn get_first_value(&self, header: &str) -> Option<&str> {
        Some(self.headers.get(header)?.to_str().ok()?.split(',').next()?.trim())
    }

    /// The event that added its user.
    pub fn owner(&self) -> Option<Seq> {
        self.user.as_ref().map(|user| user.seq)
    }
}

//! Tests that need the server's insides: its routes, and its clock.

mod clock;
#[allow(dead_code)]
#[path = "../../../tests/ledger/support/http.rs"]
mod http;
mod rights;

use std::{net::SocketAddr, sync::Arc};

use axum::http::{HeaderMap, header};

use super::{App, Clock, Settings, routes};
use crate::{
    domain::{Role, event::Grant},
    ledger::{Cluster, Credential, Database, Ledger, token_hash},
};

/// A server on an empty ledger of its own.
struct Served {
    app: Arc<App>,
    address: SocketAddr,
    cluster: Cluster,
}

impl Served {
    fn start(clock: Clock) -> Self {
        let cluster = Cluster::temporary().unwrap();
        let ledger = Ledger::new(Database::embedded(cluster.clone()).unwrap(), "owner".parse().unwrap());
        let listener = http::RUNTIME.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        let signing_key = cluster.folder().join("signing.key");
        let app = App::new(
            Settings {
                ledger,
                listen: address,
                signing_key,
                provider: None,
                public_url: None,
                demo_users: Vec::new(),
            },
            clock,
        );
        http::RUNTIME.spawn(axum::serve(listener, routes::router(&app)).into_future());
        Self { app, address, cluster }
    }

    /// The token of a new user, who is named after the role.
    fn token(&self, role: Role) -> String {
        let member = (role == Role::Member).then(|| "M1".parse().unwrap());
        let grant = Grant::new(role.to_string().parse().unwrap(), role, member);
        http::RUNTIME.block_on(self.app.settings.ledger.add_user(grant)).unwrap()
    }

    /// A new session's cookie and CSRF token.
    fn session(&self, token: &str) -> (String, String) {
        let set = self.app.sessions.open(Credential::Token(token_hash(token)), false).unwrap();
        let cookie = set.split(';').next().unwrap();
        let headers = HeaderMap::from_iter([(header::COOKIE, cookie.parse().unwrap())]);
        (cookie.into(), self.app.sessions.find(&headers).unwrap().csrf.to_string())
    }

    fn request(&self, method: &str, path: &str) -> http::Request {
        http::Request::new(&self.address.to_string(), method, path)
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.cluster.discard().ok();
    }
}

//! The console in a real browser.

mod confirming;
mod driver;
mod life;
mod login;
mod look;
mod member;
mod misleading;
mod money;
mod night;
mod refusals;
mod seeing;
mod terms;
mod trail;
mod user;

use self::user::User;
use crate::support::{Ledger, Server};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

/// A server on a ledger, for people to sign in to.
struct Console {
    ledger: Ledger,
    server: Server,
}

impl Console {
    fn on(ledger: Ledger) -> Self {
        Self { server: Server::start(&ledger), ledger }
    }

    /// The sample, after these commands.
    fn after(commands: &[&str]) -> Self {
        let ledger = Ledger::sample();
        for command in commands {
            ledger.ok(command);
        }
        Self::on(ledger)
    }

    /// Of a new user. Whoever adds it enters nothing else, so it is independent of everyone.
    fn token(&self, name: &str, role: &str) -> String {
        let added = self.ledger.json(&format!("--actor owner user add {name} --role {role}"));
        added["token"].as_str().unwrap().to_owned()
    }

    fn browser(&self, name: &str) -> User {
        let user = User::at(&self.server.url, &self.ledger.folder.join(name));
        user.open("/");
        user
    }

    /// A new user, signed in with a browser of its own.
    fn user(&self, name: &str, role: &str) -> User {
        let user = self.browser(name);
        user.sign_in(&self.token(name, role));
        user
    }

    /// Writes a file, and gives its path.
    fn file(&self, name: &str, text: &str) -> String {
        self.ledger.file(name, text);
        self.ledger.folder.join(name).display().to_string()
    }
}

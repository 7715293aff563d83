//! PostgreSQL as firms run it: behind a pooler, over TLS, with their own settings and roles.

mod durability;
mod monitoring;
mod new_postgres;
mod output;
mod pooler;
mod roles;
mod schemas;
mod timeouts;
mod tls;
mod url;

use crate::support::Ledger;

/// The same ledger, with more in its URL's query.
fn with_keys(ledger: &Ledger, keys: &str) -> Ledger {
    ledger.at(format!("{}&{keys}", ledger.url))
}

/// The same ledger, on connections that start with this setting.
fn with_setting(ledger: &Ledger, setting: &str) -> Ledger {
    with_keys(ledger, &format!("options=-c{}", setting.replace('=', "%3D")))
}

fn as_role(ledger: &Ledger, role: &str) -> Ledger {
    ledger.at(ledger.url.replacen("//exdate@", &format!("//{role}@"), 1))
}

/// The token of a new user.
fn operator(ledger: &Ledger) -> String {
    ledger.json("user add night-job --role operator")["token"].as_str().unwrap().into()
}

#[track_caller]
fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in: {text}");
    }
}

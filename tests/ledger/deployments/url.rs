//! The keys of `DATABASE_URL`.

use std::net::TcpListener;

use super::{assert_has, with_keys, with_setting};
use crate::support::{Ledger, Run};

#[test]
fn a_key_that_cannot_be_honoured_is_refused_by_name() {
    let ledger = Ledger::empty();
    for pair in [
        "sslmod=require",
        "sslcrl=revoked.pem",
        "channel_binding=require",
        "connect_timeout=soon",
        "sslmode=maybe",
        "target_session_attrs=writer",
    ] {
        let refusal = with_keys(&ledger, pair).run("holiday 2012-05-10").exits(2).stderr;
        assert_has(&refusal, &["[bad_database_url]", pair.split_once('=').unwrap().0]);
    }
    assert_eq!(ledger.head(), 0);

    let mut misspelt = ledger.command("status");
    misspelt.env("DATABASE_URL", ledger.url.replace("sslmode=disable&", "")).env("PGSSLMODE", "verify_full");
    assert_has(&Run::of(&mut misspelt).exits(2).stderr, &["PGSSLMODE"]);
    for (variable, value) in [("PGCHANNELBINDING", "require"), ("PGSSLCRL", "revoked.pem")] {
        assert_has(&Run::of(ledger.command("status").env(variable, value)).exits(2).stderr, &[variable]);
    }
}

#[test]
fn a_password_that_the_url_would_cut_is_refused_and_not_shown() {
    let ledger = Ledger::empty();
    for password in ["a&hunter2", "a#hunter2"] {
        let refusal = with_keys(&ledger, &format!("password={password}")).run("status").exits(2).stderr;
        assert!(refusal.contains("percent-encoded") && !refusal.contains("hunter2"), "{refusal}");
    }
}

#[test]
fn the_keys_that_are_honoured_have_their_effect() {
    let ledger = Ledger::empty();
    // A Unix socket uses no TLS, whatever is asked.
    with_keys(&ledger, "sslmode=require&channel_binding=prefer&client_encoding=utf8&connect_timeout=0")
        .ok("status");

    let read_only = with_setting(&ledger, "default_transaction_read_only=on");
    for (server, wanted, status) in [
        (&ledger, "read-write", 0),
        (&ledger, "primary", 0),
        (&ledger, "standby", 3),
        (&read_only, "read-write", 3),
        (&read_only, "read-only", 0),
    ] {
        with_keys(server, &format!("target_session_attrs={wanted}")).run("status").exits(status);
    }

    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("postgres://ann@{}/book?connect_timeout=2", silent.local_addr().unwrap());
    assert_has(&ledger.at(url).run("status").exits(3).stderr, &["no answer in 2 seconds"]);
}

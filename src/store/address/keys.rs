//! The keys in a URL's query. Each is honoured as libpq would, or refused by name.

use std::{env, str::FromStr};

use url::Url;

use crate::store::{Result, StoreError};

/// The driver acts on these.
const OF_THE_DRIVER: [&str; 11] = [
    "host",
    "hostaddr",
    "port",
    "dbname",
    "user",
    "password",
    "application_name",
    "options",
    "sslcert",
    "sslkey",
    "statement-cache-capacity",
];

/// This module's users act on these. Each has the variable that stands in for it.
const OURS: [(&str, &str); 7] = [
    ("sslmode", "PGSSLMODE"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslcert", "PGSSLCERT"),
    ("sslkey", "PGSSLKEY"),
    ("hostaddr", "PGHOSTADDR"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
];

/// These values ask for no more than exdate does anyway.
const MET_ANYWAY: [(&str, &[&str]); 9] = [
    ("client_encoding", &["UTF8", "UTF-8"]),
    ("channel_binding", &["disable", "prefer"]),
    ("gssencmode", &["disable", "prefer"]),
    ("keepalives", &["0"]),
    ("load_balance_hosts", &["disable"]),
    ("ssl_min_protocol_version", &["TLSv1", "TLSv1.1", "TLSv1.2"]),
    ("sslcompression", &["0"]),
    ("sslnegotiation", &["postgres"]),
    ("sslsni", &["1"]),
];

/// libpq would hold the server to these, so exdate must not be weaker for passing over their variables.
const GUARDS: [(&str, &str); 6] = [
    ("channel_binding", "PGCHANNELBINDING"),
    ("gssencmode", "PGGSSENCMODE"),
    ("require_auth", "PGREQUIREAUTH"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
];

/// In the URL's order, under libpq's names.
pub struct Keys(Vec<(String, String)>);

impl Keys {
    pub fn of(url: &Url) -> Result<Self> {
        let mut pairs = Vec::new();
        for (key, value) in url.query_pairs() {
            let (key, value) = as_libpq_names_it(&key, &value);
            require_honoured(key, value)?;
            pairs.push((key.to_owned(), value.to_owned()));
        }
        let keys = Self(pairs);
        for (key, variable) in GUARDS {
            let value = env::var(variable).unwrap_or_default();
            if keys.given(key).is_none() && !value.is_empty() && require_honoured(key, &value).is_err() {
                return Err(StoreError::BadUrlKey(format!(
                    "{variable} asks for what exdate cannot honour; unset it"
                )));
            }
        }
        Ok(keys)
    }

    pub fn for_the_driver(&self) -> impl Iterator<Item = &(String, String)> {
        self.0.iter().filter(|(key, _)| is_of_the_driver(key))
    }

    /// The last one counts.
    pub fn given(&self, key: &str) -> Option<&str> {
        self.0.iter().rfind(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    /// From the URL, or else from its variable. An empty value is none.
    pub fn value(&self, key: &str) -> Option<String> {
        let value = match self.given(key) {
            Some(value) => value.to_owned(),
            None => env::var(variable_for(key)?).ok()?,
        };
        (!value.is_empty()).then_some(value)
    }

    pub fn parse<T: FromStr>(&self, key: &str) -> Result<Option<T>> {
        let Some(value) = self.value(key) else { return Ok(None) };
        match value.parse() {
            Ok(parsed) => Ok(Some(parsed)),
            Err(_) => Err(self.bad(key, &format!("cannot be {value}; give it a value that libpq takes"))),
        }
    }

    /// Names the key, or its variable if the value came from there.
    pub fn bad(&self, key: &str, fault: &str) -> StoreError {
        match (self.given(key), variable_for(key)) {
            (None, Some(variable)) => StoreError::BadUrlKey(format!("{variable} {fault}")),
            _ => bad_key(key, fault),
        }
    }
}

fn as_libpq_names_it<'a>(key: &'a str, value: &'a str) -> (&'a str, &'a str) {
    match (key, value) {
        ("ssl", "true") => ("sslmode", "require"),
        ("ssl-mode", _) => ("sslmode", value),
        ("ssl-root-cert" | "ssl-ca", _) => ("sslrootcert", value),
        ("ssl-cert", _) => ("sslcert", value),
        ("ssl-key", _) => ("sslkey", value),
        _ => (key, value),
    }
}

fn require_honoured(key: &str, value: &str) -> Result<()> {
    if is_of_the_driver(key) || variable_for(key).is_some() || key == "fallback_application_name" {
        return Ok(());
    }
    match MET_ANYWAY.iter().find(|(name, _)| *name == key) {
        Some((_, values)) if values.iter().any(|met| met.eq_ignore_ascii_case(value)) => Ok(()),
        Some((_, values)) => {
            Err(bad_key(key, &format!("cannot be honoured unless it is {}", values.join(" or "))))
        }
        // It may be the rest of a password with an `&` in it, so it is not shown.
        None if value.is_empty() => Err(StoreError::BadUrl("its query has a key with no value".into())),
        None => Err(bad_key(key, "is no key that exdate can honour; correct its spelling, or leave it out")),
    }
}

fn is_of_the_driver(key: &str) -> bool {
    OF_THE_DRIVER.contains(&key) || (key.starts_with("options[") && key.ends_with(']'))
}

fn variable_for(key: &str) -> Option<&'static str> {
    OURS.iter().find(|(name, _)| *name == key).map(|(_, variable)| *variable)
}

fn bad_key(key: &str, fault: &str) -> StoreError {
    StoreError::BadUrlKey(format!("in the database URL, {key} {fault}"))
}

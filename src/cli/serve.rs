//! Starting the server.

use std::net::SocketAddr;

use clap::Args;
use url::Url;

use super::{
    backup::KeyFile,
    log::{self, LogFormat},
    settings::Settings,
};
use crate::{
    commands::Failure,
    domain::{Invalid, Issuer, refusal::Refusal},
    ledger::Ledger,
    web::{self, Provider},
};

/// It has no flag, which other users of the machine could read.
const CLIENT_SECRET: &str = "EXDATE_OIDC_CLIENT_SECRET";

#[derive(Debug, Args)]
pub struct Listen {
    /// Where to listen; for TLS, put a reverse proxy in front
    #[arg(long, env = "EXDATE_LISTEN", default_value = "127.0.0.1:8080", value_name = "ADDRESS", value_parser = address)]
    pub listen: SocketAddr,
}

#[derive(Debug, Args)]
pub struct Oidc {
    /// Let people sign in at this OpenID Connect provider; the secret is in EXDATE_OIDC_CLIENT_SECRET
    #[arg(long, env = "EXDATE_OIDC_ISSUER", value_name = "URL", requires = "oidc_client_id")]
    oidc_issuer: Option<Issuer>,
    /// This server's id at that provider
    #[arg(long, env = "EXDATE_OIDC_CLIENT_ID", value_name = "ID", requires = "oidc_issuer")]
    oidc_client_id: Option<String>,
}

impl Oidc {
    fn provider(self) -> Result<Option<Provider>, Refusal> {
        let Some((issuer, client_id)) = self.oidc_issuer.zip(self.oidc_client_id) else { return Ok(None) };
        let secret = std::env::var(CLIENT_SECRET).ok().filter(|secret| !secret.is_empty());
        let lacking =
            || Refusal::bad_value(CLIENT_SECRET, Invalid("is not set; set it to the client's secret".into()));
        let provider = Provider::new(issuer, client_id, secret.ok_or_else(lacking)?);
        provider.map(Some).map_err(|fault| Refusal::bad_value("--oidc-issuer", fault))
    }
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    text.replace("localhost:", "127.0.0.1:")
        .parse()
        .map_err(|_| "write an address and a port, such as 127.0.0.1:8080")
}

pub fn parse_public_url(text: &str) -> Result<Url, &'static str> {
    let is_origin = |url: &Url| matches!(url.scheme(), "http" | "https") && url.path() == "/";
    Url::parse(text)
        .ok()
        .filter(is_origin)
        .ok_or("write a scheme and a host with no path, such as https://ledger.example.org")
}

pub async fn run(
    Listen { listen }: Listen,
    public_url: Option<Url>,
    key: KeyFile,
    oidc: Oidc,
    log_format: LogFormat,
    settings: &Settings,
) -> Result<(), Failure> {
    let provider = oidc.provider()?;
    log::start(log_format);
    let serve = async |ledger: &Ledger| {
        ledger.require_writable()?;
        let signing_key = key.path()?;
        Ok(web::serve(web::Settings {
            ledger: ledger.clone(),
            listen,
            public_url,
            signing_key,
            provider,
            demo_users: Vec::new(),
        })
        .await?)
    };
    settings.on_ledger(serve).await
}

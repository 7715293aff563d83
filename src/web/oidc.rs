//! OpenID Connect: the authorization code flow, with PKCE.
//!
//! The server keeps nothing between the two halves. The state, the nonce and the verifier all follow from one secret in
//! the browser's cookie, so only the browser that began a sign-in can end it.

use std::{
    error::Error,
    sync::Mutex,
    time::{Duration, Instant},
};

use openidconnect::{
    AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet, EndpointNotSet, EndpointSet,
    IssuerUrl, Nonce, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, TokenResponse,
    core::{CoreAuthenticationFlow, CoreClient, CoreProviderMetadata},
};
use reqwest_for_oidc as http_client;
use url::{Host, Url};

use super::sessions::locked;
use crate::domain::{Digest, Digester, Invalid, Issuer, event::Login};

const PATIENCE: Duration = Duration::from_secs(10);
/// Long enough that strangers cannot keep the provider busy, and short enough that its keys may change.
const KEYS_KEPT: Duration = Duration::from_secs(60);

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub struct Provider {
    pub issuer: Issuer,
    address: IssuerUrl,
    client_id: ClientId,
    secret: ClientSecret,
    http: http_client::Client,
    discovered: Mutex<Option<(Instant, CoreProviderMetadata)>>,
}

/// Why a sign-in came to nothing.
#[derive(Debug)]
pub enum Fault {
    /// The provider cannot be reached, or will not answer.
    Provider(String),
    /// What it answered proves nothing.
    Token(String),
}

/// One browser's sign-in.
#[derive(Clone, Copy)]
pub struct Attempt(pub Digest);

impl Attempt {
    pub fn state(self) -> String {
        self.derive("state")
    }

    fn nonce(self) -> Nonce {
        Nonce::new(self.derive("nonce"))
    }

    fn verifier(self) -> PkceCodeVerifier {
        PkceCodeVerifier::new(self.derive("verifier"))
    }

    fn derive(self, purpose: &str) -> String {
        Digester::new("exdate sign-in 1").field(purpose).field(self.0.0).finish().to_string()
    }
}

impl Provider {
    pub fn new(issuer: Issuer, client_id: String, secret: String) -> Result<Self, Invalid> {
        let address = IssuerUrl::new(issuer.to_string()).ok().filter(|address| is_private(address.url()));
        let address = address.ok_or_else(|| {
            Invalid::text(
                issuer.as_str(),
                "is no https address; only a provider on this machine may use http",
            )
        })?;
        // A redirect could lead the secret anywhere, and a proxy could read and change what has no TLS.
        let http =
            http_client::Client::builder().redirect(http_client::redirect::Policy::none()).timeout(PATIENCE);
        let http =
            if address.url().scheme() == "https" { http.https_only(true) } else { http.no_proxy() }.build();
        let http = http.map_err(|fault| Invalid(format!("cannot be asked: {}", in_words(&fault))))?;
        Ok(Self {
            issuer,
            address,
            client_id: ClientId::new(client_id),
            secret: ClientSecret::new(secret),
            http,
            discovered: Mutex::default(),
        })
    }

    /// Where to send the browser.
    pub async fn begin(&self, attempt: Attempt, callback: Url) -> Result<Url, Fault> {
        let client = self.client(callback).await?;
        let state = move || CsrfToken::new(attempt.state());
        let request =
            client.authorize_url(CoreAuthenticationFlow::AuthorizationCode, state, move || attempt.nonce());
        Ok(request
            .set_pkce_challenge(PkceCodeChallenge::from_code_verifier_sha256(&attempt.verifier()))
            .url()
            .0)
    }

    /// Redeems the code, and checks the ID token's signature, issuer, audience, expiry and nonce.
    pub async fn finish(&self, attempt: Attempt, callback: Url, code: String) -> Result<Login, Fault> {
        let client = self.client(callback).await?;
        let request = client.exchange_code(AuthorizationCode::new(code)).map_err(unanswered)?;
        let answer = request.set_pkce_verifier(attempt.verifier()).request_async(&self.http).await;
        let answer = answer.map_err(unanswered)?;
        let token = answer.id_token().ok_or_else(|| Fault::Token("it has no ID token".into()))?;
        let claims = token.claims(&client.id_token_verifier(), &attempt.nonce());
        let subject = claims.map_err(|fault| Fault::Token(in_words(&fault)))?.subject().as_str();
        // Trimming could make it another person's.
        match subject.parse() {
            Ok(parsed) if subject.trim() == subject => {
                Ok(Login { issuer: self.issuer.clone(), subject: parsed })
            }
            _ => Err(Fault::Token("its subject is no plain text".into())),
        }
    }

    /// Asked for when it is needed, so that the server starts while the provider is down.
    async fn discover(&self) -> Result<CoreProviderMetadata, Fault> {
        let known = locked(&self.discovered).clone();
        if let Some((_, metadata)) = known.filter(|(since, _)| since.elapsed() < KEYS_KEPT) {
            return Ok(metadata);
        }
        let found = CoreProviderMetadata::discover_async(self.address.clone(), &self.http).await;
        let metadata = found.map_err(unanswered)?;
        let mut endpoints = vec![metadata.authorization_endpoint().url(), metadata.jwks_uri().url()];
        endpoints.extend(metadata.token_endpoint().map(|endpoint| endpoint.url()));
        if !endpoints.into_iter().all(is_private) {
            return Err(Fault::Provider("it names an endpoint that is not https".into()));
        }
        *locked(&self.discovered) = Some((Instant::now(), metadata.clone()));
        Ok(metadata)
    }

    async fn client(&self, callback: Url) -> Result<Client, Fault> {
        let metadata = self.discover().await?;
        let client =
            CoreClient::from_provider_metadata(metadata, self.client_id.clone(), Some(self.secret.clone()));
        Ok(client.set_redirect_uri(RedirectUrl::from_url(callback)))
    }
}

/// Whether nobody else can read or change what passes.
fn is_private(address: &Url) -> bool {
    let is_local = match address.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(number)) => number.is_loopback(),
        Some(Host::Ipv6(number)) => number.is_loopback(),
        None => false,
    };
    address.scheme() == "https" || (address.scheme() == "http" && is_local)
}

fn unanswered(fault: impl Error + 'static) -> Fault {
    Fault::Provider(in_words(&fault))
}

/// With each cause in turn.
fn in_words(fault: &(dyn Error + 'static)) -> String {
    let causes = std::iter::successors(Some(fault), |fault| Error::source(*fault));
    Vec::from_iter(causes.map(ToString::to_string)).join(": ")
}

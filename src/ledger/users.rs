//! Users and their tokens.

use super::{Done, Ledger, Result, Transaction};
use crate::domain::{
    Digest, Digester, Seq,
    book::{Needs, User},
    decide::{Decision, users::AddUser},
    event::{Grant, Login},
    view::UserRow,
};

/// What a request shows to be a user's.
#[derive(Debug, Clone, Copy)]
pub enum Credential {
    /// By its hash.
    Token(Digest),
    /// A session that a login opened, by the event that added its user.
    Login(Seq),
}

/// 256 random bits.
pub fn secret() -> std::io::Result<Digest> {
    let mut secret = Digest::default();
    getrandom::fill(&mut secret.0).map_err(|fault| std::io::Error::other(fault.to_string()))?;
    Ok(secret)
}

pub fn token_hash(token: &str) -> Digest {
    Digester::new("exdate token 1").field(token.trim()).finish()
}

impl Transaction {
    /// Gives a token for the decision's event. It is never stored, and cannot be shown again.
    pub async fn with_new_token(&mut self, decision: impl Decision) -> Result<Done<String>> {
        let token = format!("exd_{}", secret()?);
        let done = self.execute(decision).await?;
        self.session().await?.keep_token(token_hash(&token), done.head).await?;
        Ok(done.map(|_| token))
    }
}

impl Ledger {
    /// In a transaction of its own. Gives the token.
    pub async fn add_user(&self, grant: Grant) -> Result<String> {
        let mut transaction = self.transaction();
        let outcome = transaction.with_new_token(AddUser(grant)).await;
        Ok(transaction.end(outcome).await?.value)
    }

    pub async fn users(&self) -> Result<Vec<UserRow>> {
        self.read(async |session| {
            let book = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            Ok(book.users().iter().cloned().map(UserRow::from).collect())
        })
        .await
    }

    /// `None` if the credential is nobody's, or has been revoked, replaced or has expired.
    pub async fn authenticate(&self, credential: Credential) -> Result<Option<User>> {
        self.read(async |session| {
            let granted = match credential {
                Credential::Token(hash) => session.token_user(hash).await?,
                Credential::Login(user) => Some(user),
            };
            let Some(granted) = granted else { return Ok(None) };
            let book = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            let today = book.market().date_at(session.clock());
            Ok(book.users().iter().find(|user| user.may_sign_in(granted, today)).cloned())
        })
        .await
    }

    /// For a person whom the provider has vouched for. `None` unless they are a user who may sign in.
    pub async fn credential_of(&self, login: &Login) -> Result<Option<Credential>> {
        self.read(async |session| {
            let book = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            let today = book.market().date_at(session.clock());
            let is_theirs =
                |user: &&User| user.login.as_ref() == Some(login) && user.may_sign_in(user.seq, today);
            Ok(book.users().iter().find(is_theirs).map(|user| Credential::Login(user.seq)))
        })
        .await
    }
}

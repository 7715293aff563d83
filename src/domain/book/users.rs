//! Who may use the console and the API. No secret is in the log: a token's hash is kept beside it.

use crate::domain::{Actor, Date, Member, Role, Seq, event::Login};

#[derive(Debug, Clone)]
pub struct User {
    pub name: Actor,
    pub role: Role,
    pub member: Option<Member>,
    pub added_by: Actor,
    /// The event that added the user.
    pub seq: Seq,
    pub is_revoked: bool,
    /// The event that its present token belongs to. With a login, it is the one that added the user.
    pub token: Seq,
    /// The last day of that token, or of its login.
    pub expires: Option<Date>,
    pub login: Option<Login>,
    /// Each who has made a token for it, and so has seen one.
    pub tokens_by: Vec<Actor>,
}

impl User {
    pub fn may_sign_in(&self, token: Seq, today: Date) -> bool {
        self.token == token && !self.is_revoked && self.expires.is_none_or(|last_day| today <= last_day)
    }
}

#[test]
fn a_token_works_up_to_its_last_day() {
    let day = |text: &str| text.parse::<Date>().unwrap();
    let name: Actor = "job".parse().unwrap();
    let user = User {
        name: name.clone(),
        role: Role::Operator,
        member: None,
        added_by: name,
        seq: Seq(1),
        is_revoked: false,
        token: Seq(2),
        expires: Some(day("2030-06-30")),
        login: None,
        tokens_by: Vec::new(),
    };
    assert!(user.may_sign_in(Seq(2), day("2030-06-30")));
    assert!(!user.may_sign_in(Seq(2), day("2030-07-01")) && !user.may_sign_in(Seq(1), day("2030-06-30")));
}

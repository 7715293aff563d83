//! Whom a page is for, and what they asked for.

use std::cell::RefCell;

use maud::{Markup, html};

use super::address;
use crate::{
    commands::{Definition, Input},
    domain::{Digest, Role, book::User},
    formats::document::Table,
    ledger::Notes,
    web::{call::Call, request},
};

/// The fields that choose a point in the past. Every link carries them on.
pub const TIME_AXES: [&str; 2] = ["as_of", "known_at"];

#[derive(Default)]
pub struct Viewer {
    pub(super) user: Option<User>,
    csrf: Option<Digest>,
    path: String,
    pub(super) query: Input,
    pub(super) notes: Option<Notes>,
    /// The time axes that the page goes by.
    pub(super) axes: Vec<&'static str>,
    /// The digest of the effect that its tables show.
    pub(super) effect: Option<Digest>,
    /// The table whose download link was followed, once it has been met. It is then sent in place of the page.
    pub(super) wanted_table: RefCell<Option<(String, Table)>>,
}

impl Viewer {
    pub fn of(call: &Call) -> Self {
        let Call { user, csrf, path, query, ledger, .. } = call;
        Self {
            user: user.clone(),
            csrf: *csrf,
            path: path.clone(),
            query: query.clone(),
            notes: ledger.notes.clone(),
            ..Self::default()
        }
    }

    /// For a page that shows the past on these axes. Any other says that it shows the present.
    pub fn going_by(self, axes: &[&'static str]) -> Self {
        Self { axes: axes.to_vec(), ..self }
    }

    /// For a page that works an effect out afresh each time. Its tables' links then say which one was being read.
    pub fn showing(self, effect: Digest) -> Self {
        Self { effect: Some(effect), ..self }
    }

    /// Whether the effect is not the one that the person had been reading, or has just confirmed.
    pub fn has_effect_changed(&self) -> bool {
        let seen = self.query.text("seen");
        self.query.has("changed") || (seen.is_some() && seen != self.effect.map(|digest| digest.to_string()))
    }

    /// This page, to come back to after a command.
    pub(super) fn to_return(&self) -> String {
        self.here(&[("changed", ""), ("seen", "")])
    }

    pub fn may(&self, role: Role) -> bool {
        self.user.as_ref().is_some_and(|user| user.role.includes(role))
    }

    pub fn is_member(&self) -> bool {
        self.may(Role::Member)
    }

    pub fn may_use(&self, command: &Definition) -> bool {
        self.may(command.about.role) || (self.is_member() && command.is_open_to_members())
    }

    /// This page, with these values in place of its own. An empty one takes the field out.
    pub fn here(&self, changes: &[(&str, &str)]) -> String {
        address::with_input(&self.path, &request::changed(&self.query, changes))
    }

    /// Another page, at the same point in time unless the query says otherwise.
    pub fn link(&self, page: &str, query: &[(&str, &str)]) -> String {
        let mut chosen = Input::default();
        for axis in TIME_AXES {
            if let Some(value) = self.query.text(axis) {
                chosen.set(axis, value);
            }
        }
        address::with_input(page, &request::changed(&chosen, query))
    }

    /// For a form that is sent by GET to a page that has no boxes for them.
    pub fn hidden_time(&self) -> Markup {
        self.hidden_time_except(|_| false)
    }

    pub fn hidden_time_except(&self, has_box: impl Fn(&str) -> bool) -> Markup {
        html! {
            @for axis in TIME_AXES.into_iter().filter(|axis| !has_box(axis)) {
                @if let Some(value) = self.query.text(axis) { input type="hidden" name=(axis) value=(value); }
            }
        }
    }

    pub fn csrf(&self) -> Markup {
        html! {
            @if let Some(csrf) = self.csrf { input type="hidden" name="csrf" value=(csrf); }
        }
    }
}

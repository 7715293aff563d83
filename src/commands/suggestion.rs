//! A remedy before its command is looked up.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::remedy::Remedy;
use crate::domain::ProposalId;

#[derive(Clone)]
pub struct Suggestion {
    purpose: &'static str,
    /// Without one, it is the refused request again.
    command: Option<&'static str>,
    is_proposal: bool,
    given: Map<String, Value>,
    asked: Vec<&'static str>,
    last_named: Option<&'static str>,
    pattern: Option<String>,
}

pub fn run(command: &'static str, purpose: &'static str) -> Suggestion {
    Suggestion { command: Some(command), ..again(purpose) }
}

/// It is offered only if the refused command has the field that this adds.
pub fn again(purpose: &'static str) -> Suggestion {
    Suggestion {
        purpose,
        command: None,
        is_proposal: false,
        given: Map::new(),
        asked: Vec::new(),
        last_named: None,
        pattern: None,
    }
}

impl Suggestion {
    pub fn with(mut self, field: &'static str, value: impl Serialize) -> Self {
        self.given.insert(field.to_owned(), json!(value));
        Self { last_named: Some(field), ..self }
    }

    pub fn asking(mut self, field: &'static str) -> Self {
        self.asked.push(field);
        Self { last_named: Some(field), ..self }
    }

    /// `pattern` is printed in place of the field's placeholder.
    pub fn with_pattern(self, pattern: String) -> Self {
        Self { pattern: Some(pattern), ..self }
    }

    pub fn of_proposal(self, id: ProposalId) -> Self {
        Self { is_proposal: true, ..self.with("id", id) }
    }

    pub fn resolve(self, request: Option<&Remedy>) -> Option<Remedy> {
        let Some(name) = self.command else { return self.added_to(request?) };
        let Self { purpose, is_proposal, mut given, asked, .. } = self;
        let named: Vec<&str> = given.keys().map(String::as_str).chain(asked.iter().copied()).collect();
        let command = super::find(name, &named, is_proposal);
        debug_assert!(command.is_some(), "no form of {name} takes {named:?}");
        let command = command?;
        // Whoever was only trying must not be led to save.
        let was_dry_run = request.is_some_and(|request| request.given.get("dry_run") == Some(&json!(true)));
        if was_dry_run && command.has_dry_run() {
            given.insert("dry_run".into(), true.into());
        }
        Some(Remedy { purpose, given, asked, ..Remedy::blank(command) })
    }

    /// A list keeps the values that it had. Any other field is replaced.
    fn added_to(self, request: &Remedy) -> Option<Remedy> {
        let field = request.command.field(self.last_named?)?;
        let mut remedy = Remedy {
            purpose: self.purpose,
            added: self.last_named,
            pattern: self.pattern,
            ..request.clone()
        };
        if !field.is_list {
            remedy.given.shift_remove(field.name);
        }
        for (name, value) in self.given {
            match (remedy.given.get_mut(&name), value) {
                (Some(Value::Array(items)), Value::Array(more)) => items.extend(more),
                (_, value) => {
                    remedy.given.insert(name, value);
                }
            }
        }
        remedy.asked.extend(self.asked);
        Some(remedy)
    }
}

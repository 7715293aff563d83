//! A refusal or a warning as every front end gets it: a name, words, fields and remedies.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{
    faults::{self, Fault},
    members, remedies,
    remedy::{Remedy, RemedyDetails},
    suggestion::Suggestion,
};
use crate::{
    domain::{
        ActionId,
        refusal::{Refusal, Warning},
    },
    ledger::Error,
};

const SAVED: &str = "saved";

pub struct Diagnostic {
    pub name: &'static str,
    pub cause: String,
    pub faults: Vec<Fault>,
    fields: Map<String, Value>,
    remedies: Vec<Remedy>,
    /// A file's bad rows, or the several refusals, breaches or warnings behind this one.
    parts: Vec<(Place, Diagnostic)>,
    /// How many more parts there are than those.
    pub unlisted: usize,
}

pub enum Place {
    Row { line: u32, column: Option<String> },
    Action(ActionId),
    Book,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Each remedy comes with what to type.
    Terminal,
    /// The words name no command and no flag.
    Plain,
}

/// A refusal or a warning.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Details {
    /// The same in every release.
    pub name: &'static str,
    /// For people. It may be reworded.
    pub detail: String,
    /// The facts of the case. The reference lists them for each name.
    pub fields: Map<String, Value>,
    pub remedies: Vec<RemedyDetails>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct BadRow {
    pub line: u32,
    /// By our name for it. Null where no one cell is at fault.
    pub column: Option<String>,
    #[serde(flatten)]
    pub details: Details,
}

/// A refusal, with its parts.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Report {
    #[serde(flatten)]
    pub details: Details,
    /// For `bad_rows`, the first hundred of them.
    pub rows: Vec<BadRow>,
    /// For `several`, each action's refusal. For `book_in_breach`, each breach. For `unconfirmed`, each warning.
    pub causes: Vec<Details>,
}

impl Diagnostic {
    /// One that no command helps with.
    pub fn new(name: &'static str, cause: impl ToString) -> Self {
        Self {
            name,
            cause: cause.to_string(),
            faults: Vec::new(),
            fields: Map::new(),
            remedies: Vec::new(),
            parts: Vec::new(),
            unlisted: 0,
        }
    }

    /// `request` is what was refused, where a remedy may be to make it again with one more field.
    pub fn of_error(error: &Error, request: Option<&Remedy>) -> Self {
        match error {
            Error::Refused(refusal) => Self::of_refusal(refusal, request),
            Error::Store(fault) => {
                Self::new(error.name(), error).suggesting(remedies::for_store(fault), request)
            }
            Error::Output(_) => Self::new(error.name(), error),
        }
    }

    /// Drops the remedies that a member's user could not carry out.
    pub fn narrow_to_member(&mut self) {
        self.remedies.retain(|remedy| members::is_open(remedy.command.method, remedy.command.about.path));
        for (_, part) in &mut self.parts {
            part.narrow_to_member();
        }
    }

    pub fn of_warning(warning: &Warning) -> Self {
        Self::of_warning_to(warning, None)
    }

    /// With the remedies that make the request again with one more field.
    pub fn of_warning_to(warning: &Warning, request: Option<&Remedy>) -> Self {
        let diagnostic = Self { fields: fields_of(warning), ..Self::new(warning.name(), warning) };
        diagnostic.suggesting(remedies::for_warning(warning), request)
    }

    pub fn of_refusal(refusal: &Refusal, request: Option<&Remedy>) -> Self {
        let mut diagnostic = Self {
            fields: fields_of(refusal),
            faults: faults::of(refusal),
            ..Self::new(refusal.name(), refusal)
        };
        match refusal {
            Refusal::BadRows { rows, .. } => {
                for (line, refusal) in &rows.listed {
                    let place = Place::Row { line: *line, column: refusal.column().map(String::from) };
                    diagnostic.parts.push((place, Self::of_refusal(refusal, request)));
                }
                diagnostic.unlisted = rows.count - rows.listed.len();
            }
            Refusal::Several { refusals } => {
                for (action, refusal) in refusals {
                    let mut part = Self::of_refusal(refusal, request);
                    part.fields.insert("action".into(), json!(action));
                    diagnostic.parts.push((Place::Action(action.clone()), part));
                }
            }
            Refusal::Unconfirmed { warnings } => {
                for warning in warnings {
                    diagnostic.parts.push((Place::Book, Self::of_warning_to(warning, request)));
                }
            }
            Refusal::BookInBreach { breaches } => {
                for breach in breaches {
                    diagnostic.parts.push((Place::Book, Self::of_warning(&Warning::Breach(breach.clone()))));
                }
            }
            _ => {}
        }
        diagnostic.suggesting(remedies::for_refusal(refusal, request), request)
    }

    fn suggesting(self, suggestions: Vec<Suggestion>, request: Option<&Remedy>) -> Self {
        let remedies = suggestions.into_iter().filter_map(|suggestion| suggestion.resolve(request)).collect();
        Self { remedies, ..self }
    }

    pub fn with_cause(self, cause: String) -> Self {
        Self { cause, ..self }
    }

    /// For a step of another command. A remedy that would add a field to the step's request is given whole.
    pub fn with_whole_remedies(mut self) -> Self {
        for remedy in &mut self.remedies {
            remedy.added = None;
            // The other command may be a dry run, though the step's own has none.
            remedy.given.retain(|name, _| remedy.command.field(name).is_some());
        }
        self.parts =
            self.parts.into_iter().map(|(place, part)| (place, part.with_whole_remedies())).collect();
        self
    }

    /// Names the steps that were saved before the failure, and gives their warnings as its parts.
    pub(super) fn after_saving(mut self, steps: &[String], warnings: &[Warning]) -> Self {
        self.cause += &format!(". These earlier steps were saved: {}", steps.join("; "));
        self.fields.insert(SAVED.into(), json!(steps));
        self.parts.extend(warnings.iter().map(|warning| (Place::Book, Self::of_warning(warning))));
        self
    }

    pub fn has_saved_steps(&self) -> bool {
        self.fields.contains_key(SAVED)
    }

    /// Its own and those of its parts, each once.
    pub fn remedies(&self) -> Vec<&Remedy> {
        let mut distinct: Vec<&Remedy> = Vec::new();
        for remedy in self.remedies.iter().chain(self.parts.iter().flat_map(|(_, part)| &part.remedies)) {
            if !distinct.iter().any(|other| other.details() == remedy.details()) {
                distinct.push(remedy);
            }
        }
        distinct
    }

    pub fn parts(&self) -> &[(Place, Self)] {
        &self.parts
    }

    /// The cause, the ways out, and a line for each part.
    pub fn words(&self, style: Style) -> String {
        let mut words = self.cause.clone();
        for (place, remedy) in self.remedies.iter().enumerate() {
            words += if place == 0 { ". You can " } else { ", or " };
            match style {
                Style::Terminal => words += &format!("{} with {}", remedy.purpose, remedy.typed()),
                Style::Plain => words += remedy.description(),
            }
        }
        for (place, part) in &self.parts {
            words += &match place {
                Place::Row { line, .. } => format!("\n  line {line}: {} [{}]", part.words(style), part.name),
                Place::Action(action) => format!("\n  {action}: {} [{}]", part.words(style), part.name),
                Place::Book => format!("\n  {}", part.words(style)),
            };
        }
        if self.unlisted > 0 {
            words += &format!("\n  and {} more", self.unlisted);
        }
        words
    }

    pub fn details(&self) -> Details {
        let remedies = self.remedies().into_iter().map(Remedy::details).collect();
        Details { name: self.name, detail: self.words(Style::Plain), fields: self.fields.clone(), remedies }
    }

    pub fn report(&self) -> Report {
        let mut report = Report { details: self.details(), rows: Vec::new(), causes: Vec::new() };
        for (place, part) in self.parts() {
            match place {
                Place::Row { line, column } => {
                    report.rows.push(BadRow { line: *line, column: column.clone(), details: part.details() })
                }
                Place::Action(_) | Place::Book => report.causes.push(part.details()),
            }
        }
        report
    }
}

/// The log stores a series or a holder as an array, to be brief. Here each part gets its name.
fn fields_of(source: &impl Serialize) -> Map<String, Value> {
    let Value::Object(mut fields) = json!(source) else { return Map::new() };
    for (name, value) in &mut fields {
        let parts: &[&str] = match name.as_str() {
            "series" | "successor" => &["contract", "kind", "expiry", "strike"],
            "holder" => &["member", "account"],
            _ => continue,
        };
        if let Value::Array(values) = value {
            *value = parts.iter().copied().zip(values.drain(..)).collect();
        }
    }
    fields
}

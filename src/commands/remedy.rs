//! A way out of a refusal: a command, partly filled in.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value};

use super::{
    field::{Field, FieldType, Shape},
    input::{Given, Input},
    signature::{Signature, Word},
};
use crate::formats::document::plain;

const UNSAFE_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-');

#[derive(Clone)]
pub struct Remedy {
    /// It follows "you can": `record the close`.
    pub purpose: &'static str,
    pub command: &'static Signature,
    pub given: Map<String, Value>,
    /// The optional fields that a person is to fill in.
    pub asked: Vec<&'static str>,
    /// Where it is the refused request again, the one field that it adds.
    pub added: Option<&'static str>,
    /// What stands for that field's value, where more is known than its placeholder says.
    pub pattern: Option<String>,
}

/// A command that leads out of a refusal or a warning.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "Remedy")]
pub struct RemedyDetails {
    pub description: &'static str,
    /// The command's name, as in the reference.
    pub command: &'static str,
    pub method: String,
    /// Where to send it.
    pub path: String,
    /// The values that are known, but for one that is in the path.
    pub fields: Map<String, Value>,
    /// The fields that are left to fill in. A list that is also in `fields` needs one more value.
    pub missing: Vec<&'static str>,
}

impl Remedy {
    /// The command with nothing filled in.
    pub fn blank(command: &'static Signature) -> Self {
        Self { purpose: "", command, given: Map::new(), asked: Vec::new(), added: None, pattern: None }
    }

    /// The request as it came, less its files, for a remedy to add a field to.
    pub fn repeating(command: &'static Signature, input: &Input) -> Self {
        let mut request = Self::blank(command);
        for field in &command.fields {
            if field.is_file() && input.has(field.name) {
                request.asked.push(field.name);
                continue;
            }
            let value = match input.get(field.name).last() {
                Some(_) if field.is_list => read::<Vec<String>>(input, field),
                Some(_) if field.shape == Shape::Flag => read::<bool>(input, field),
                Some(Given::Value(value)) => value.clone(),
                Some(_) | None => continue,
            };
            request.given.insert(field.name.to_owned(), value);
        }
        request
    }

    /// In the order of the command's fields.
    pub fn missing(&self) -> Vec<&'static str> {
        let is_missing = |field: &&Field| {
            self.asked.contains(&field.name) || (field.is_required && !self.given.contains_key(field.name))
        };
        self.command.fields.iter().filter(is_missing).map(|field| field.name).collect()
    }

    pub fn description(&self) -> &'static str {
        self.purpose.trim_end_matches(',')
    }

    pub fn details(&self) -> RemedyDetails {
        let mut path = format!("/api/v1{}", self.command.about.path);
        let mut fields = self.given.clone();
        if let Some(name) = self.command.path_field()
            && let Some(value) = self.given.get(name)
        {
            path = path.replace(
                &format!("{{{name}}}"),
                &utf8_percent_encode(&plain(value), UNSAFE_IN_PATH).to_string(),
            );
            fields.shift_remove(name);
        }
        RemedyDetails {
            description: self.description(),
            command: self.command.name(),
            method: self.command.method.to_string(),
            path,
            fields,
            missing: self.missing(),
        }
    }

    /// What to type: the flag to add, or else a whole command line.
    pub fn typed(&self) -> String {
        match self.added.and_then(|name| self.command.field(name)) {
            Some(field) => self.flags(field).pop().unwrap_or_default(),
            None => format!("`{}`", self.command_line()),
        }
    }

    /// Ready to paste, with a placeholder for each value that is left to fill in.
    pub fn command_line(&self) -> String {
        let mut line = vec!["exdate".to_owned()];
        let mut positional = Vec::new();
        for word in self.command.words() {
            match word {
                Word::Name(name) => line.push(name.to_owned()),
                Word::Flag(flag) => line.push(format!("--{flag}")),
                Word::Field(name) => positional
                    .extend(self.command.field(name).into_iter().flat_map(|field| self.values(field))),
            }
        }
        let mut flags = Vec::new();
        for field in &self.command.fields {
            let is_wanted =
                field.is_required || self.given.contains_key(field.name) || self.asked.contains(&field.name);
            if is_wanted && !self.command.is_positional(field) {
                flags.extend(self.flags(field));
            }
        }
        // A value that begins with a dash would pass for a flag.
        if positional.iter().any(|value| value.starts_with('-')) {
            [line, flags, vec!["--".into()], positional].concat().join(" ")
        } else {
            [line, positional, flags].concat().join(" ")
        }
    }

    /// One for each value.
    fn flags(&self, field: &Field) -> Vec<String> {
        let flag = self.command.flag(field);
        let spell = |value: String| match field.shape {
            Shape::Flag => format!("--{flag}"),
            _ if self.command.has_flag_for_each_choice(field) => format!("--{value}"),
            _ if value.starts_with('-') => format!("--{flag}={value}"),
            _ => format!("--{flag} {value}"),
        };
        self.values(field).into_iter().map(spell).collect()
    }

    fn values(&self, field: &Field) -> Vec<String> {
        let mut values = match self.given.get(field.name) {
            None => Vec::new(),
            Some(Value::Array(items)) => items.iter().map(quoted).collect(),
            Some(value) => vec![quoted(value)],
        };
        if values.is_empty() || self.asked.contains(&field.name) {
            let pattern = self.pattern.clone().filter(|_| self.added == Some(field.name));
            values.push(pattern.unwrap_or_else(|| field.placeholder.to_owned()));
        }
        values
    }
}

fn read<T: FieldType + Default + Into<Value>>(input: &Input, field: &Field) -> Value {
    input.read::<T>(field.name).unwrap_or_default().into()
}

/// A value as one word for a shell, so that a remedy is safe to paste.
fn quoted(value: &Value) -> String {
    let text = plain(value);
    if text.chars().all(|c| c.is_alphanumeric() || "-_.=".contains(c)) {
        text
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

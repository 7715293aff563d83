//! What was given for each field, before it is read as the field's type.

use std::{collections::BTreeMap, path::PathBuf};

use serde_json::{Map, Value};

use crate::formats::{Upload, document::plain};

#[derive(Debug, Clone, Default)]
pub struct Input(BTreeMap<String, Vec<Given>>);

#[derive(Debug, Clone)]
pub enum Given {
    Value(Value),
    File(Upload),
    /// A file on this machine. Only the terminal gives one, so no request can name a file of the server's.
    Path(PathBuf),
}

impl Input {
    /// Adds to what the field has already.
    pub fn add(&mut self, name: &str, given: Given) {
        self.0.entry(name.to_owned()).or_default().push(given);
    }

    /// Replaces what the field has.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.0.insert(name.to_owned(), vec![Given::Value(value.into())]);
    }

    /// Takes the field out. Values named `name.key`, as a form's boxes for terms are, come as one object.
    pub fn remove(&mut self, name: &str) -> Vec<Given> {
        let prefix = format!("{name}.");
        let mut object = Map::new();
        for (key, mut given) in self.0.extract_if(.., |key, _| key.starts_with(&prefix)) {
            if let Some(Given::Value(value)) = given.pop() {
                object.insert(key[prefix.len()..].to_owned(), value);
            }
        }
        match self.0.remove(name) {
            Some(given) => given,
            None if object.is_empty() => Vec::new(),
            None => vec![Given::Value(object.into())],
        }
    }

    pub fn get(&self, name: &str) -> &[Given] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether it has the field, whole or as values named `name.key`.
    pub fn has(&self, name: &str) -> bool {
        self.names().any(|given| given.split('.').next() == Some(name))
    }

    /// The last value of the field, as text.
    pub fn text(&self, name: &str) -> Option<String> {
        match self.get(name).last()? {
            Given::Value(value) => Some(plain(value)),
            Given::File(_) | Given::Path(_) => None,
        }
    }

    /// All but its files, as text.
    pub fn values(&self) -> Vec<(&str, String)> {
        let text = |(name, given): (_, &Given)| match given {
            Given::Value(value) => Some((name, plain(value))),
            Given::File(_) | Given::Path(_) => None,
        };
        self.all().filter_map(text).collect()
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &Upload)> {
        self.all().filter_map(|(name, given)| match given {
            Given::File(file) => Some((name, file)),
            Given::Value(_) | Given::Path(_) => None,
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn all(&self) -> impl Iterator<Item = (&str, &Given)> {
        self.0.iter().flat_map(|(name, all)| all.iter().map(move |given| (name.as_str(), given)))
    }
}

//! The reference of events, and their JSON Schema.

use std::{collections::BTreeSet, path::Path};

use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::{NOTICE, assert_current, in_code, table};
use crate::{
    checks::source::{self, ROOT},
    domain::event::{Event, EventType},
};

const INTRODUCTION: &str = "\
Each event of [the log](../format.md) has a `type`, a `version` and a `payload`. This page gives each type's payload in its
present version, and [`events.schema.json`](events.schema.json) is the same as a JSON Schema for a line of an export.
[Formats](../format.md#versions) says how older versions differ. Money is in rand for each share, and a decimal is a string.";

fn types() -> (Vec<EventType>, Map<String, Value>) {
    let mut schemas = SchemaSettings::draft2020_12().for_serialize().into_generator();
    (Event::types(&mut schemas), schemas.take_definitions(true))
}

fn schema() -> Value {
    let (types, definitions) = types();
    let forms = types.iter().map(|event| {
        json!({
            "description": event.meaning,
            "properties": { "type": { "const": event.name }, "version": { "const": event.version }, "payload": event.payload },
        })
    });
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "An event of exdate, in its present version",
        "type": "object",
        "required": ["type", "version", "payload"],
        "oneOf": forms.collect::<Vec<_>>(),
        "$defs": definitions,
    })
}

#[test]
fn is_current() {
    let (types, definitions) = types();
    let rows = types.iter().map(|event| {
        vec![
            in_code([event.name]),
            event.version.to_string(),
            type_of(event.payload.as_value()),
            event.meaning.into(),
        ]
    });
    let mut page = format!("# Reference of events\n\n{NOTICE}\n\n{INTRODUCTION}\n\n");
    page += &table(&["Type", "Version", "Payload", "Means"], rows);
    page += "\n## Payloads and their parts\n";
    for (name, schema) in &definitions {
        page += &format!("\n### {name}\n{}", describe(schema));
    }
    assert_current("events.md", &page);
    assert_current("events.schema.json", &format!("{:#}\n", schema()));
}

#[test]
fn every_frozen_event_fits_the_schema_once_it_is_upgraded() {
    let validator = jsonschema::validator_for(&schema()).unwrap();
    let mut seen = BTreeSet::new();
    for file in source::under(&Path::new(ROOT).join("tests/frozen")) {
        if file.extension() != Some("jsonl".as_ref()) {
            continue;
        }
        for line in std::fs::read_to_string(file).unwrap().lines() {
            let stored: Value = serde_json::from_str(line).unwrap();
            let name = stored["type"].as_str().unwrap();
            let version = serde_json::from_value(stored["version"].clone()).unwrap();
            let event = Event::decode(name, version, &stored["payload"].to_string()).unwrap();
            let present = json!({ "type": name, "version": event.version(), "payload": event });
            assert!(validator.is_valid(&present), "{present}");
            assert!(version != event.version() || validator.is_valid(&stored), "{stored}");
            seen.insert(event.name());
        }
    }
    assert_eq!(seen, Event::TYPES.iter().copied().collect());
    assert!(!validator.is_valid(&json!({ "type": "holiday_added", "version": 1, "payload": { "day": 1 } })));
}

fn describe(schema: &Value) -> String {
    let mut text = String::new();
    if let Some(description) = schema["description"].as_str() {
        text += &format!("\n{description}\n");
    }
    let has_keys = schema["properties"].is_object();
    if has_keys {
        text += &format!("\n{}", table(&["Key", "Holds", "Notes"], keys(schema)));
    }
    match schema["oneOf"].as_array() {
        Some(forms) => {
            let rows = forms.iter().map(|form| vec![type_of(form), notes(form)]);
            let heading = if has_keys { "And one of" } else { "One of" };
            text += &format!("\n{}", table(&[heading, "Notes"], rows));
        }
        None if !has_keys => text += &format!("\nHolds: {}.\n", type_of(schema)),
        None => {}
    }
    text
}

fn keys(schema: &Value) -> Vec<Vec<String>> {
    let is_required =
        |key: &str| schema["required"].as_array().is_some_and(|keys| keys.contains(&key.into()));
    let mut rows = Vec::new();
    for (key, value) in schema["properties"].as_object().unwrap() {
        let absence = if is_required(key) { "" } else { ", or absent" };
        rows.push(vec![in_code([key]), type_of(value) + absence, notes(value)]);
    }
    rows
}

fn notes(schema: &Value) -> String {
    schema["description"].as_str().unwrap_or_default().into()
}

fn type_of(schema: &Value) -> String {
    let each =
        |schemas: &[Value], between: &str| schemas.iter().map(type_of).collect::<Vec<_>>().join(between);
    if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return format!("[{name}](#{})", name.to_lowercase());
    }
    if let Some(value) = schema.get("const") {
        return format!("`{value}`");
    }
    if let Some(values) = schema["enum"].as_array() {
        return in_code(values.iter().map(Value::to_string));
    }
    if let Some(forms) = schema["anyOf"].as_array().or(schema["oneOf"].as_array()) {
        return each(forms, " or ");
    }
    if let Some(items) = schema["prefixItems"].as_array() {
        return format!("array of ({})", each(items, ", "));
    }
    if let Some(keys) = schema["properties"].as_object() {
        let keys: Vec<String> =
            keys.iter().map(|(key, value)| format!("`{key}`: {}", type_of(value))).collect();
        return format!("{{{}}}", keys.join(", "));
    }
    let names = schema["type"].as_array().cloned().unwrap_or_else(|| vec![schema["type"].clone()]);
    names.iter().map(|name| simple_type(name, schema)).collect::<Vec<_>>().join(" or ")
}

fn simple_type(name: &Value, schema: &Value) -> String {
    let pattern = schema["pattern"].as_str().unwrap_or_default();
    match name.as_str().unwrap_or("anything") {
        "array" => format!("array of {}", type_of(&schema["items"])),
        "object" => format!("map to {}", type_of(&schema["additionalProperties"])),
        "string" if schema["format"] == "date" => "date".into(),
        "string" if pattern.contains('.') => "decimal".into(),
        "string" if pattern.contains('/') => "fraction".into(),
        "string" if pattern.contains("a-f") => "SHA-256".into(),
        other => other.into(),
    }
}

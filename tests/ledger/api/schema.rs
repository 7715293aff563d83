//! Checks answers against the OpenAPI document.

use serde_json::{Value, json};

use crate::support::{Ledger, http::Response};

/// Gives the operation, as `post /api/v1/actions/{id}/apply`.
#[track_caller]
pub fn check(document: &Value, method: &str, address: &str, response: &Response) -> String {
    let given: Vec<&str> = address.split('?').next().unwrap().split('/').collect();
    let fits = |template: &str| {
        template.split('/').count() == given.len()
            && template.split('/').zip(&given).all(|(part, given)| part == *given || part.starts_with('{'))
    };
    let (template, methods) =
        document["paths"].as_object().unwrap().iter().find(|(template, _)| fits(template)).expect(address);
    let responses = &methods[method]["responses"];
    let content = &responses.get(response.status.to_string()).unwrap_or(&responses["default"])["content"];
    let mut schema = content[response.header("content-type")]["schema"].clone();
    assert!(schema.is_object(), "{method} {template} has no schema for {response:?}");
    schema["components"] = document["components"].clone();
    let validator = jsonschema::draft202012::options().should_validate_formats(true).build(&schema).unwrap();
    let answer = response.json();
    let faults = validator.iter_errors(&answer).map(|fault| format!("{}: {fault}", fault.instance_path()));
    assert_eq!(faults.collect::<Vec<_>>(), [""; 0], "{address}");
    format!("{method} {template}")
}

#[test]
fn no_schema_leaves_an_array_or_an_answer_open() {
    let document = super::Api::on(Ledger::empty()).document;
    assert_eq!(arrays_without_items(&document, ""), [""; 0]);
    // These give files.
    let files = ["/api/v1/export", "/api/v1/actions/{id}/published", "/api/v1/actions/{id}/evidence"];
    for (path, methods) in
        document["paths"].as_object().unwrap().iter().filter(|(path, _)| !files.contains(&path.as_str()))
    {
        for operation in methods.as_object().unwrap().values() {
            let answer = &operation["responses"]["200"]["content"]["application/json"]["schema"];
            assert!(
                ["$ref", "items", "properties"].iter().any(|key| answer.get(key).is_some()),
                "{path}: {answer}"
            );
        }
    }
}

fn arrays_without_items(value: &Value, place: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(keys) => keys.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(items) => items.iter().map(|item| ("[]".into(), item)).collect(),
        _ => return Vec::new(),
    };
    let is_array = value["type"] == "array" || value["type"] == json!(["array", "null"]);
    let own = (is_array && value.get("items").is_none()).then(|| place.to_owned());
    let below =
        children.iter().flat_map(|(key, child)| arrays_without_items(child, &format!("{place}/{key}")));
    own.into_iter().chain(below).collect()
}

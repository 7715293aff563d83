//! The OpenAPI document. Requests come from each definition's fields, and answers from its types.

use axum::{
    Json,
    response::{IntoResponse, Response},
};
use schemars::{SchemaGenerator, generate::SchemaSettings};
use serde_json::{Map, Value, json};

use crate::{
    commands::{
        ALL, Definition, Field, Method, Shape,
        list::{DEFAULT_PAGE, MAX_PAGE},
    },
    domain::{
        evidence::Checkpoint,
        terms::{ActionKind, Key, KeyType, Terms},
    },
    web::{
        call::Call,
        problem::{PROBLEM_JSON, ProblemBody, Result},
    },
};

pub async fn document(_: Call) -> Result<Response> {
    let settings = SchemaSettings::draft2020_12().for_serialize();
    let mut schemas =
        settings.with(|settings| settings.definitions_path = "/components/schemas".into()).into_generator();
    let health =
        json!({ "type": "object", "required": ["status"], "properties": { "status": { "type": "string" } } });
    let mut paths = json!({ "/healthz": { "get": {
        "operationId": "health", "summary": "Whether the database answers", "security": [], "responses": responses(health, &mut schemas),
    } } });
    let checkpoint = schemas.subschema_for::<Checkpoint>().to_value();
    paths["/api/v1/checkpoint"]["post"] = json!({
        "operationId": "checkpoint", "summary": "Sign the head of the log", "description": "Needs the role auditor.",
        "responses": responses(checkpoint, &mut schemas),
    });
    let mut file = responses(Value::Null, &mut schemas);
    file["200"]["content"] =
        json!({ "application/octet-stream": { "schema": { "type": "string", "format": "binary" } } });
    paths["/api/v1/export"]["get"] = json!({
        "operationId": "export", "summary": "The whole log, an event to a line", "description": "Needs the role auditor.",
        "responses": file,
    });
    for (name, method, summary) in [
        ("published", "get", "A zip of the statements as they were last published, with their manifest"),
        ("evidence", "post", "A signed zip of the action's evidence"),
    ] {
        paths[format!("/api/v1/actions/{{id}}/{name}")][method] = json!({
            "operationId": name, "summary": summary, "description": "Needs the role auditor.",
            "parameters": [parameter("id", "path", true, json!({ "type": "string", "description": "The action" }))],
            "responses": file,
        });
    }
    for definition in ALL.iter() {
        let method = definition.method.to_string().to_lowercase();
        paths[format!("/api/v1{}", definition.about.path)][method] = operation(definition, &mut schemas);
    }
    let mut schemas = schemas.take_definitions(true);
    schemas.insert("GivenTerms".into(), terms());
    let document = json!({
        "openapi": "3.1.0",
        "info": { "title": "exdate", "version": env!("CARGO_PKG_VERSION"), "description": env!("CARGO_PKG_DESCRIPTION") },
        "security": [{ "token": [] }],
        "paths": paths,
        "components": {
            "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } },
            "schemas": schemas,
        },
    });
    Ok(Json(document).into_response())
}

fn operation(definition: &Definition, schemas: &mut SchemaGenerator) -> Value {
    let mut answer = json!((definition.schema)(schemas));
    let mut parameters = Vec::new();
    let mut in_body = Vec::new();
    for field in &definition.fields {
        if definition.path_field() == Some(field.name) {
            parameters.push(parameter(field.name, "path", true, schema(field)));
        } else if definition.method == Method::Get {
            parameters.push(parameter(field.name, "query", field.is_required, schema(field)));
        } else {
            in_body.push(field);
        }
    }
    if definition.lister().is_some() {
        let cursor = json!({ "type": "string", "description": "The `next` of the page before" });
        let limit = json!({ "type": "integer", "minimum": 1, "maximum": MAX_PAGE, "default": DEFAULT_PAGE });
        parameters
            .extend([parameter("cursor", "query", false, cursor), parameter("limit", "query", false, limit)]);
        answer = json!({ "type": "object", "required": ["items", "next", "notes"], "properties": {
            "items": { "type": "array", "items": answer }, "next": { "type": ["string", "null"] },
            "notes": { "type": "array", "items": { "type": "string" } },
        } });
    }
    let or_member = if definition.is_open_to_members() { ", or member for its own book" } else { "" };
    let mut operation = json!({
        "operationId": definition.id(),
        "summary": definition.about.title,
        "description": format!("{}. Needs the role {}{or_member}.", definition.summary, definition.about.role),
        "responses": responses(answer, schemas),
    });
    if definition.method == Method::Post {
        parameters.push(parameter("Idempotency-Key", "header", false, json!({ "type": "string" })));
        operation["requestBody"] = body(&in_body);
    }
    operation["parameters"] = parameters.into();
    operation
}

fn parameter(name: &str, place: &str, required: bool, schema: Value) -> Value {
    json!({ "name": name, "in": place, "required": required, "schema": schema })
}

fn responses(answer: Value, schemas: &mut SchemaGenerator) -> Value {
    let problem = schemas.subschema_for::<ProblemBody>();
    json!({
        "200": { "description": "Done, or already done", "content": { "application/json": { "schema": answer } } },
        "default": { "description": "Refused, or failed", "content": { PROBLEM_JSON: { "schema": problem } } },
    })
}

fn body(fields: &[&Field]) -> Value {
    let required: Vec<&str> =
        fields.iter().filter(|field| field.is_required).map(|field| field.name).collect();
    let object = |schema: fn(&Field) -> Value| {
        let properties: Map<String, Value> =
            fields.iter().map(|field| (field.name.into(), schema(field))).collect();
        json!({ "schema": { "type": "object", "properties": properties, "required": required, "additionalProperties": false } })
    };
    let mut content =
        json!({ "application/json": object(schema), "multipart/form-data": object(schema_of_part) });
    if let Some(file) = fields.iter().find(|field| field.is_required && field.is_file()) {
        let description = format!("The {} alone, with any other fields in the query", file.name);
        content["application/octet-stream"] =
            json!({ "schema": { "type": "string", "format": "binary", "description": description } });
    }
    json!({ "required": !required.is_empty(), "content": content })
}

/// In JSON, a file is its text.
fn schema(field: &Field) -> Value {
    let one = match field.shape {
        Shape::Text | Shape::File => json!({ "type": "string" }),
        Shape::Date => json!({ "type": "string", "format": "date" }),
        Shape::Integer => json!({ "type": "integer" }),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Choice(choices) => json!({ "type": "string", "enum": choices }),
        Shape::Terms => {
            json!({ "oneOf": [{ "$ref": "#/components/schemas/GivenTerms" }, { "type": "string" }] })
        }
    };
    described(field, one)
}

fn schema_of_part(field: &Field) -> Value {
    if field.is_file() {
        described(field, json!({ "type": "string", "format": "binary" }))
    } else {
        schema(field)
    }
}

fn described(field: &Field, one: Value) -> Value {
    let mut schema = if field.is_list { json!({ "type": "array", "items": one }) } else { one };
    schema["description"] = field.help.into();
    schema
}

/// The keys of every kind in one object, since generators make little of a choice between many.
fn terms() -> Value {
    let mut schema = table(Terms::KEYS);
    schema["required"] = Terms::KEYS.iter().filter(|key| !key.may_follow()).map(|key| key.name).collect();
    for kind in ActionKind::NAMES {
        for key in ActionKind::keys(kind) {
            let property = &mut schema["properties"][key.name];
            let earlier =
                property["description"].as_str().map(|words| format!("{words}. ")).unwrap_or_default();
            *property = of_key(key);
            property["description"] = format!("{earlier}For {kind}: {}", key.help).into();
        }
    }
    schema
}

fn table(keys: &[Key]) -> Value {
    let properties: Map<String, Value> = keys.iter().map(|key| (key.name.into(), of_key(key))).collect();
    let required: Vec<&str> = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

fn of_key(key: &Key) -> Value {
    let mut schema = match key.form {
        KeyType::Code
        | KeyType::Price
        | KeyType::Amount
        | KeyType::Number
        | KeyType::Shares
        | KeyType::Ratio
        | KeyType::Text => {
            json!({ "type": "string" })
        }
        KeyType::Date => json!({ "type": "string", "format": "date" }),
        KeyType::Decimals => json!({ "type": "integer" }),
        KeyType::Flag => json!({ "type": "boolean" }),
        KeyType::Choice(choices) => json!({ "type": "string", "enum": choices }),
        KeyType::Codes => json!({ "type": "object", "additionalProperties": { "type": "string" } }),
        KeyType::Tables(keys) => json!({ "type": "array", "items": table(keys) }),
        KeyType::Steps => json!({ "type": "array", "items": { "type": "object" } }),
    };
    schema["description"] = key.help.into();
    schema
}

//! A request's values and files, whether they came in its address, as JSON, as a form or as a bare file.

use std::collections::BTreeMap;

use axum::{
    body::Bytes,
    extract::{FromRequest, Multipart, Request, multipart::MultipartError},
    http::{HeaderMap, StatusCode, header},
};
use serde_json::Value;
use tokio::time::error::Elapsed;

use super::problem::{Problem, Result};
use crate::{
    commands::{Given, Input},
    domain::{Digest, Digester},
    formats::{Upload, output::printable},
};

pub const MAX_BODY: usize = 64 << 20;
/// A value takes far more memory than its few bytes in a body.
const MAX_VALUES: usize = 200_000;
const MAX_LEFT_OUT: usize = 20;

pub fn read_pairs(input: &mut Input, encoded: &[u8]) {
    for pair in encoded.split(|byte| *byte == b'&') {
        for (name, value) in form_urlencoded::parse(pair) {
            // A lone `?dry_run` must not pass for an empty box, and write.
            add(input, &name, if pair.contains(&b'=') { &value } else { "true" });
        }
    }
}

/// A body that is neither JSON nor multipart is the file `bare`, if there is such a field, and else a form.
pub async fn read_body(input: &mut Input, request: Request, bare: Option<&str>) -> Result<()> {
    let kind = request
        .headers()
        .get(header::CONTENT_TYPE)
        .and_then(|kind| kind.to_str().ok())
        .unwrap_or_default()
        .to_lowercase();
    if kind.starts_with("multipart/") {
        return read_parts(input, request, MAX_BODY).await;
    }
    let bytes = Bytes::from_request(request, &())
        .await
        .map_err(|fault| unreadable(fault.status(), fault.body_text()))?;
    match bare {
        _ if bytes.is_empty() => {}
        _ if kind.starts_with("application/json") || is_json_object(&bytes) => {
            require_few(count_json_values(&bytes))?;
            let fields: serde_json::Map<String, Value> = serde_json::from_slice(&bytes)
                .map_err(|fault| unreadable(StatusCode::BAD_REQUEST, fault.to_string()))?;
            for (name, value) in fields {
                add(input, &name, value);
            }
        }
        Some(field) => attach(input, field, "the request's body", bytes.into()),
        None => {
            require_few(bytes.iter().filter(|byte| **byte == b'&').count())?;
            read_pairs(input, &bytes);
        }
    }
    Ok(())
}

fn require_few(values: usize) -> Result<()> {
    if values > MAX_VALUES {
        return Err(Problem::bad_request(format!("the request has over {MAX_VALUES} values; split it")));
    }
    Ok(())
}

/// By the marks before them. A file's text is one value, whatever it holds.
fn count_json_values(json: &[u8]) -> usize {
    let mut count = 0;
    let mut is_in_string = false;
    let mut bytes = json.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => is_in_string = !is_in_string,
            b',' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

/// A part that would take it over `limit` bytes is read to its end and left out, and `left_out` then names its field.
pub async fn read_parts(input: &mut Input, request: Request, limit: usize) -> Result<()> {
    let parts = Multipart::from_request(request, &()).await;
    let mut parts = parts.map_err(|fault| unreadable(fault.status(), fault.body_text()))?;
    let broken = |fault: MultipartError| unreadable(fault.status(), fault.body_text());
    let mut room = limit;
    while let Some(mut part) = parts.next_field().await.map_err(broken)? {
        let field = part.name().unwrap_or_default().to_owned();
        let file = part.file_name().filter(|name| !name.is_empty()).map(str::to_owned);
        let mut bytes = Vec::new();
        let mut size = field.len() + 1;
        while let Some(chunk) = part.chunk().await.map_err(broken)? {
            size += chunk.len();
            if size <= room {
                bytes.extend_from_slice(&chunk);
            }
        }
        let Some(left) = room.checked_sub(size) else {
            if input.get("left_out").len() < MAX_LEFT_OUT {
                add(input, "left_out", field.chars().take(40).collect::<String>());
            }
            continue;
        };
        room = left;
        match file {
            Some(name) => attach(input, &field, &name, bytes),
            None => add(input, &field, String::from_utf8_lossy(&bytes)),
        }
    }
    Ok(())
}

fn add(input: &mut Input, name: &str, value: impl Into<Value>) {
    let value = value.into();
    // An empty box of a form says nothing.
    let is_blank = value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty());
    if !is_blank {
        input.add(name, Given::Value(value));
    }
}

fn attach(input: &mut Input, field: &str, name: &str, bytes: Vec<u8>) {
    let name = printable(&name.chars().take(200).collect::<String>());
    input.add(field, Given::File(Upload::new(name, bytes)));
}

fn unreadable(status: StatusCode, fault: String) -> Problem {
    match status {
        StatusCode::PAYLOAD_TOO_LARGE => Problem::new(
            status,
            "body_too_large",
            "the request is over 64 MiB; split the file, and send each part on its own",
        ),
        _ => Problem::bad_request(format!("the request's body cannot be read: {fault}")),
    }
}

/// curl labels JSON as a form unless told otherwise. An MT564 begins with a brace too, but not with a key.
fn is_json_object(bytes: &[u8]) -> bool {
    matches!(bytes.strip_prefix(b"{").map(<[u8]>::trim_ascii_start), Some([b'"' | b'}', ..]))
}

/// The input with these values in place of its own. An empty one takes the field out.
pub fn changed(input: &Input, changes: &[(&str, &str)]) -> Input {
    let mut changed = input.clone();
    for (name, value) in changes {
        changed.remove(name);
        add(&mut changed, name, *value);
    }
    changed
}

pub fn too_slow(_: Elapsed) -> Problem {
    let detail = "the request's body did not arrive in time; send it again";
    Problem::new(StatusCode::REQUEST_TIMEOUT, "body_too_slow", detail)
}

/// Whether the browser says that another site made it.
pub fn is_foreign(headers: &HeaderMap) -> bool {
    headers.get("sec-fetch-site").is_some_and(|site| site != "same-origin" && site != "none")
}

/// Tells a repeat from another request. Kept answers outlive an upgrade, so this encoding must not change.
pub fn digest(path: &str, input: &Input) -> Digest {
    let mut values: BTreeMap<&str, Value> = BTreeMap::new();
    let mut files = Vec::new();
    for (name, given) in input.all() {
        match given {
            Given::Value(value) => {
                let both = values.remove(name).map(|earlier| Value::from(vec![earlier, value.clone()]));
                values.insert(name, both.unwrap_or_else(|| value.clone()));
            }
            Given::File(file) => files.push((name, &file.bytes)),
            Given::Path(_) => {}
        }
    }
    let mut digester = Digester::new("exdate request 1");
    digester.field(path).json(&values);
    for (name, bytes) in files {
        digester.field(name).field(bytes);
    }
    digester.finish()
}

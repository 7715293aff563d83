//! Reads an event's older stored forms as its present one. Nothing else in the code knows them.

use serde_json::{Value, json};

/// The payload in the form of the next version, or `None` if the type never had this one.
pub fn to_next_version(name: &str, version: i16, mut payload: Value) -> Option<Value> {
    match (name, version) {
        // There was only one version of the rules.
        ("action_applied", 1) => set(&mut payload, "rules", json!(1))?,
        ("proposal_made", 1) => {
            // The digest covered English sentences, so it cannot be compared with one of today.
            set(&mut payload, "effect", Value::Null)?;
            if let Some(correction) = payload.pointer_mut("/request/correct") {
                set(correction, "restate", json!([]))?;
            }
        }
        // Options in the money lapsed under any order that did not exercise them.
        ("expiry_ordered", 2) => {
            let lapse = payload["exercise"] != true;
            set(&mut payload, "lapse", json!(lapse))?;
        }
        // An approval confirmed nothing.
        ("action_approved", 1) => set(&mut payload, "confirmed", json!([]))?,
        // These have only gained keys that may be left out.
        (
            "contract_listed" | "contract_amended" | "action_announced" | "action_amended" | "expiry_ordered"
            | "user_added" | "user_revoked",
            1,
        )
        | ("action_announced" | "action_amended" | "proposal_made", 2) => {}
        _ => return None,
    }
    Some(payload)
}

fn set(object: &mut Value, key: &str, value: Value) -> Option<()> {
    object.as_object_mut()?.insert(key.into(), value);
    Some(())
}

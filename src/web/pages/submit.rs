//! Carrying out a form's command. `result.rs` shows what came of it.

use std::time::Duration;

use axum::response::{IntoResponse, Redirect, Response};

use super::terms;
use crate::{
    commands::{Definition, Failure, Given, Input, Reply},
    domain::{Invalid, refusal::Refusal},
    ledger::secret,
    web::{
        call::Call,
        html::{OWN_FIELDS, address},
        problem::{Problem, Result},
        request,
        submissions::{Outcome, Submission},
    },
};

/// After this, the same form is sent on purpose, and the book may have changed since.
const DOUBLE_CLICK: Duration = Duration::from_secs(10);

pub async fn submit(mut call: Call, command: &'static Definition) -> Result<Response> {
    // One form, sent twice with the same values, is one submission.
    let is_numbered = call.input.has("form");
    let id = if is_numbered { request::digest(command.about.path, &call.input) } else { secret()? };
    let mut values = std::mem::take(&mut call.input);
    values.remove("form");
    let attached = attach_kept_files(&call, &mut values).await;

    let submissions = &call.app.submissions;
    let slot = submissions.slot(id, call.owner());
    let mut slot = slot.lock().await;
    let now = call.app.clock.now;
    let is_double = slot.as_ref().is_some_and(|first| {
        command.writes() && matches!(first.outcome, Outcome::Done(_)) && now() < first.at + DOUBLE_CLICK
    });
    let mut mark = None;
    if !is_double {
        let outcome = match attached {
            Ok(()) => carry_out(&call, command, &values).await,
            Err(refusal) => Outcome::Refused(refusal.into()),
        };
        if let Outcome::Refused(problem) = &outcome {
            mark = Some(problem.mark());
        }
        if let Some(elsewhere) = shown_elsewhere(&call, command, &values, &outcome).await? {
            return Ok((mark, Redirect::to(&elsewhere)).into_response());
        }
        if command.writes() && matches!(outcome, Outcome::Done(_)) {
            values = without_files(&values);
        }
        *slot = Some(
            submissions
                .admit(id, Submission { command, values, outcome, notes: call.ledger.notes(), at: now() }),
        );
    }
    Ok((mark, Redirect::to(&format!("/results/{id}"))).into_response())
}

/// The console's first address for a notice, whose field had another name.
pub async fn notice(mut call: Call) -> Result<Response> {
    for notice in call.input.remove("source") {
        call.input.add("file", notice);
    }
    submit(call, terms::command("/draft")?).await
}

/// `keep` names the fields whose files are those of the earlier submission `kept`, unless they have new ones.
pub async fn attach_kept_files(call: &Call, values: &mut Input) -> Result<(), Refusal> {
    let mut fields: Vec<String> = values.read("keep")?;
    fields.retain(|field| !values.has(field));
    let earlier = match values.read("kept")? {
        Some(id) => call.app.submissions.find(id, call.owner()).await,
        None => None,
    };
    values.remove("keep");
    values.remove("kept");
    for field in fields {
        for (_, file) in
            earlier.iter().flat_map(|earlier| earlier.values.files()).filter(|(name, _)| *name == field)
        {
            values.add(&field, Given::File(file.clone()));
        }
        if !values.has(&field) {
            return Err(Refusal::bad_value(&field, Invalid("is no longer kept; attach it again".into())));
        }
    }
    Ok(())
}

fn without_files(values: &Input) -> Input {
    let mut rest = Input::default();
    for (name, value) in values.values() {
        rest.add(name, Given::Value(value.into()));
    }
    rest
}

async fn carry_out(call: &Call, command: &'static Definition, values: &Input) -> Outcome {
    let is_dry_run = values.read("dry_run").unwrap_or(false);
    match execute(call, command, values).await {
        Ok(reply) if is_dry_run => Outcome::DryRun { reply, has_changed: false },
        Ok(reply) => Outcome::Done(reply),
        Err(problem) if problem.name() == "preview_stale" && command.has_dry_run() => {
            let again = request::changed(values, &[("dry_run", "true"), ("digest", ""), ("as_proposal", "")]);
            match execute(call, command, &again).await {
                Ok(reply) => Outcome::DryRun { reply, has_changed: true },
                Err(problem) => Outcome::Refused(problem),
            }
        }
        Err(problem) => Outcome::Refused(problem),
    }
}

async fn execute(call: &Call, command: &'static Definition, values: &Input) -> Result<Reply> {
    terms::require_settled(call, values).await?;
    require_checkpoint(command, values)?;
    if values.has("as_proposal") && !call.ledger.status().await?.four_eyes {
        return Err(Refusal::EffectChanged.into());
    }
    let mut input = values.clone();
    for name in OWN_FIELDS {
        input.remove(name);
    }
    command.execute(input, &call.ledger).await.map_err(Problem::from)
}

/// The terminal only warns, since there the key may come from a variable. Here it was typed for a purpose.
fn require_checkpoint(command: &Definition, values: &Input) -> Result<(), Failure> {
    if values.has("public_key") && !values.has("checkpoint") && !values.has("since") {
        let field = if command.field("checkpoint").is_some() { "checkpoint" } else { "since" };
        let fault = Invalid("is missing, and a public key checks nothing without it; attach it".into());
        return Err(Refusal::bad_value(field, fault).into());
    }
    Ok(())
}

/// A draft is shown as a form of terms, and a preview that has gone stale is shown afresh on its own page.
async fn shown_elsewhere(
    call: &Call,
    command: &Definition,
    values: &Input,
    outcome: &Outcome,
) -> Result<Option<String>> {
    Ok(match outcome {
        _ if command.name() == "draft" => terms::hold_draft(call, values).await?,
        Outcome::Refused(problem) if problem.name() == "preview_stale" => {
            let page = address::own_page(command, values.text("id"));
            page.map(|page| address::with_query(&page, &[("changed", "true")]))
        }
        _ => None,
    })
}

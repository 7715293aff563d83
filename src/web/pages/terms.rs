//! The ways to a form of terms: from a notice, from a kind, or from an action's own terms.

use axum::response::{IntoResponse, Redirect, Response};
use maud::{Markup, html};
use serde_json::{Value, json};

use crate::{
    commands::{self, Definition, Given, Input, Method},
    domain::{
        ActionId, Currency, Role,
        book::Action,
        event::Market,
        refusal::Refusal,
        terms::{ActionKind, Combined},
        view::ActionDetails,
    },
    formats::{
        Upload, draft,
        terms::{self, step_key, to_boxes},
    },
    web::{
        call::Call,
        html::{Form, Notice, Section, Viewer, address, label, step_kinds, warning},
        problem::{Problem, Result},
    },
};

const DRAFTED: &str = "A draft. Check each value against its source. Nothing is saved until you send it.";

/// The two ways to begin a new action.
pub fn start(viewer: &Viewer) -> Markup {
    html! {
        @if viewer.may(Role::BackOffice) {
            div.columns {
                section.card { h2 { "From a notice, or a file of terms" } (viewer.form("/draft", &[], &[])) }
                section.card { h2 { "With no notice at hand" } (choose_kind(&[], "Fill in the terms")) }
            }
        }
    }
}

fn choose_kind(kept: &[(&str, String)], button: &str) -> Markup {
    html! {
        form.command action="/terms" {
            @for (name, value) in kept { input type="hidden" name=(name) value=(value); }
            div.field {
                label for="kind" { "kind" }
                select #kind name="kind" required {
                    option value="" {}
                    @for kind in ActionKind::NAMES { option { (kind) } }
                }
            }
            div.submit { button.quiet { (button) } }
        }
    }
}

fn choose_steps(kept: Vec<(&str, String)>, chosen: &[String]) -> Markup {
    html! {
        form.command action="/terms" {
            input type="hidden" name="kind" value="combined";
            @for (name, value) in kept { input type="hidden" name=(name) value=(value); }
            @for number in 1..=Combined::MAX_STEPS {
                div.field {
                    label for={ "step-" (number) } { "step " (number) }
                    select id={ "step-" (number) } name="step" required[number <= 2] {
                        option value="" {}
                        @for kind in ActionKind::STEPS {
                            option selected[chosen.get(number - 1).is_some_and(|chosen| chosen == kind)] { (kind) }
                        }
                    }
                }
            }
            div.submit { button.quiet { "Use these steps" } }
        }
    }
}

/// A step that keeps its place and its kind keeps its values.
fn set_steps(values: &mut Input, kinds: Vec<String>) {
    let old = step_kinds(values);
    for place in (0..Combined::MAX_STEPS).filter(|place| old.get(*place) != kinds.get(*place)) {
        let name = |key: &str| format!("terms.{}", step_key(place + 1, key));
        values.remove(name("").trim_end_matches('.'));
        if let Some(kind) = kinds.get(place) {
            values.set(&name("kind"), kind.as_str());
        }
    }
}

pub fn command(path: &str) -> Result<&'static Definition> {
    commands::at(Method::Post, path).ok_or_else(Problem::not_found)
}

/// `amend` or `correct` names an action, whose terms fill the form in.
pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let named: Option<ActionId> =
        call.input.read::<Option<ActionId>>("amend")?.or(call.input.read("correct")?);
    let mut values = Input::default();
    let mut path = "/actions";
    if let Some(id) = &named {
        let ActionDetails { action, market, .. } = call.ledger.action_details(id).await?;
        values = of_action(&action, call.input.text("kind"), &market);
        path = change_of(&action, call.input.has("amend"), &mut values);
    } else if let Some(kind) = call.input.text("kind") {
        values.set("terms.kind", kind);
    }
    if values.text("terms.kind").is_none_or(|kind| !ActionKind::NAMES.contains(&kind.as_str())) {
        return Ok(Redirect::to("/actions").into_response());
    }
    let is_combined = values.text("terms.kind").as_deref() == Some("combined");
    if is_combined && call.input.has("step") {
        set_steps(&mut values, call.input.read("step")?);
    }
    let steps = step_kinds(&values);
    let notice = notice(&call, &values).await;
    let command = command(path)?;
    let form = Form { command, values: &values, kept: None, refusal: None, notice: &notice };
    let purpose = if call.input.has("amend") { "amend" } else { "correct" };
    let body = html! {
        (preface(&values, &notice))
        @if is_combined {
            details.card open[steps.is_empty()] {
                summary { "Its steps" }
                (choose_steps(named.iter().map(|id| (purpose, id.to_string())).collect(), &steps))
            }
        }
        @if !is_combined || !steps.is_empty() { (form.draw(&viewer)) }
        @if let Some(id) = &named {
            details.card { summary { "It is another kind of action" } (choose_kind(&[(purpose, id.to_string())], "Change the kind")) }
        }
    };
    let title = named.map_or("New terms".into(), |id| format!("The terms of {id}"));
    Ok(viewer.page(Section::Actions, &title, body))
}

fn of_action(action: &Action, other_kind: Option<String>, market: &Market) -> Input {
    let mut terms = json!(action.terms());
    if let Some(kind) = other_kind {
        if kind != "combined" {
            terms["steps"] = Value::Null;
        }
        terms["kind"] = kind.into();
    }
    boxes(&terms, market)
}

/// The command that replaces the action's terms. Only a correction can, once it is applied or withdrawn.
fn change_of(action: &Action, prefers_amending: bool, values: &mut Input) -> &'static str {
    values.set("id", action.id().as_str());
    values.set("fixed", "id");
    if action.is_pending() && prefers_amending {
        values.set("replaces", action.version);
        "/actions/{id}/amend"
    } else {
        values.set("main", "later_deals,source");
        "/actions/{id}/correct"
    }
}

/// Terms as they are typed in the boxes of their kind.
fn boxes(terms: &Value, market: &Market) -> Input {
    let mut values = Input::default();
    for (key, text) in to_boxes(terms, market) {
        values.set(&format!("terms.{key}"), text);
    }
    values
}

/// Makes a notice, or a file of terms, into a form that waits to be sent, and gives its page.
pub async fn hold_draft(call: &Call, sent: &Input) -> Result<Option<String>> {
    let market = call.ledger.market().await?;
    let Some(mut values) = sent.read("file").ok().and_then(|file| values_from(file, &market)) else {
        return Ok(None);
    };
    // A second notice of an action replaces its terms.
    let mut path = "/actions";
    if let Ok(id) = values.read("terms.id")
        && let Ok(details) = call.ledger.action_details(&id).await
    {
        path = change_of(&details.action, true, &mut values);
    }
    let id = call.app.submissions.hold(call.owner(), command(path)?, values, DRAFTED).await?;
    Ok(Some(format!("/results/{id}")))
}

/// Nothing, for a notice that gives no kind.
fn values_from(file: Upload, market: &Market) -> Option<Input> {
    if let Ok(submission) = terms::read(&file, market) {
        let mut terms = json!(submission.terms);
        terms["ldt"] = json!(submission.ldt);
        return Some(boxes(&terms, market));
    }
    // Sending terms that cannot be read names their faults, where drafting them would only guess.
    let is_terms = file.name.to_lowercase().ends_with(".toml");
    let mut values = Input::default();
    if !is_terms {
        let mut terms = json!(draft::read_in(&file, market.currency).ok()?.terms());
        terms["rulebook"] = json!(Some(market.rulebook).filter(|rulebook| !rulebook.is_jse()));
        values = boxes(&terms, market);
        values.text("terms.kind")?;
    }
    values.add(if is_terms { "terms" } else { "source" }, Given::File(file));
    Some(values)
}

fn drafted(values: &Input, currency: Currency) -> Option<(&Upload, draft::Draft)> {
    let (_, source) = values.files().find(|(name, _)| *name == "source")?;
    Some((source, draft::read_in(source, currency).ok()?))
}

/// What the attached notice says, or else the one that the action was announced with.
pub async fn notice(call: &Call, values: &Input) -> Notice {
    let market = call.ledger.market().await.unwrap_or_default();
    if let Some((source, draft)) = drafted(values, market.currency) {
        let words = draft.values.into_iter().map(|found| (found.key.to_owned(), found.words)).collect();
        return Notice {
            name: Some(source.name.clone()),
            words,
            notes: draft.notes,
            problems: draft.problems,
            market,
        };
    }
    if values.has("terms")
        && let Ok(id) = values.read("id")
        && let Ok(details) = call.ledger.action_details(&id).await
        && let Some(source) = details.action.announcement.value.source
    {
        return Notice { name: Some(source.name), words: source.words, market, ..Notice::default() };
    }
    Notice { market, ..Notice::default() }
}

/// What stands above a form of terms.
pub fn preface(values: &Input, notice: &Notice) -> Markup {
    html! {
        @if let Some(kind) = values.text("terms.kind") {
            p.lead {
                "The kind is " strong { (label(&kind)) } ". "
                @if let Some(name) = &notice.name { "The quotations are from " (name) ". " }
                @if let Some(id) = values.text("id") { a href=(address::action(&id)) { "See " (id) " as it stands." } }
            }
            @for note in &notice.notes { (warning(note)) }
        }
    }
}

/// As the key `unsettled` does in a draft's file, this holds back terms whose notice leaves a doubt.
pub async fn require_settled(call: &Call, values: &Input) -> Result<()> {
    if !values.has("source") {
        return Ok(());
    }
    match drafted(values, call.ledger.market().await?.currency) {
        Some((source, draft)) if !draft.problems.is_empty() && !values.read::<bool>("settled")? => {
            Err(Refusal::DraftIncomplete { file: source.name.clone(), problems: draft.problems }.into())
        }
        _ => Ok(()),
    }
}

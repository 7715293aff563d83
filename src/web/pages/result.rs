//! What came of a form: its refusal above the form as it was sent, its dry run, or what it did.

use axum::{
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use maud::{Markup, html};
use percent_encoding::percent_decode_str;

use super::{submit, terms};
use crate::{
    commands::{Diagnostic, Reply, jobs::effect},
    domain::Digest,
    formats::document::plain,
    web::{
        call::Call,
        html::{Form, Viewer, address, label, note},
        problem::{Problem, Result},
        request,
        submissions::{Outcome, Submission},
    },
};

pub async fn page(call: Call) -> Result<Response> {
    let id: Digest = call.input.read("id").map_err(|_| gone())?;
    let submission = call.app.submissions.find(id, call.owner()).await.ok_or_else(gone)?;
    if let (Outcome::Unsent(why), true) = (&submission.outcome, submission.values.has("form")) {
        call.app.submissions.remove(id);
        return adopt(&call, &submission, why).await;
    }
    let viewer = Viewer::of(&call);
    let shown = Shown { call: &call, viewer: &viewer, id, submission: &submission };
    let (status, outcome) = match &submission.outcome {
        Outcome::Unsent(why) => (StatusCode::OK, html! { p.banner { (why) } (shown.form(None).await) }),
        Outcome::Refused(problem) => (problem.status, shown.refused(problem).await),
        Outcome::DryRun { reply, has_changed } => (StatusCode::OK, shown.dry_run(reply, *has_changed).await),
        Outcome::Done(reply) => (StatusCode::OK, shown.done(reply)),
    };
    let body = html! {
        @for words in &submission.notes { (note(words)) }
        (outcome)
    };
    Ok((status, viewer.page(None, submission.command.about.title, body)).into_response())
}

/// A form that was held just as it came becomes this user's own, with the files that it referred to.
async fn adopt(call: &Call, held: &Submission, why: &str) -> Result<Response> {
    let mut values = request::changed(&held.values, &[("form", ""), ("csrf", "")]);
    // An earlier file must not pass for a new one that was too large to keep.
    let mut lost: Vec<String> = values.read("left_out").unwrap_or_default();
    let mut keep: Vec<String> = values.read("keep").unwrap_or_default();
    keep.retain(|field| !lost.contains(field));
    values.remove("left_out");
    values.set("keep", keep.clone());
    submit::attach_kept_files(call, &mut values).await.ok();
    lost.extend(keep.into_iter().filter(|field| !values.has(field)));
    let mut why = why.to_owned();
    for field in lost {
        why += &format!(" What was attached as {} could not be kept, so attach it again.", label(&field));
    }
    let id = call.app.submissions.hold(call.owner(), held.command, values, &why).await?;
    Ok(Redirect::to(&format!("/results/{id}")).into_response())
}

fn gone() -> Problem {
    let detail = "this result is no longer kept; the log shows all that was saved";
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}

struct Shown<'a> {
    call: &'a Call,
    viewer: &'a Viewer,
    id: Digest,
    submission: &'a Submission,
}

impl Shown<'_> {
    async fn form(&self, refusal: Option<&Diagnostic>) -> Markup {
        let Submission { command, values, .. } = self.submission;
        let notice = terms::notice(self.call, values).await;
        html! {
            (terms::preface(values, &notice))
            (self.fixed())
            (Form { command, values, kept: Some(self.id), refusal, notice: &notice }.draw(self.viewer))
        }
    }

    /// The values that the form's first page stood for.
    fn fixed(&self) -> Markup {
        let values = &self.submission.values;
        let names: Vec<String> = values.read("fixed").unwrap_or_default();
        let shown = names.iter().filter(|name| *name != "digest");
        let said: Vec<String> =
            shown.filter_map(|name| Some(format!("{name} {}", values.text(name)?))).collect();
        html! { @if !said.is_empty() { p.lead { "For " (said.join(", ")) "." } } }
    }

    async fn refused(&self, problem: &Problem) -> Markup {
        html! {
            (self.viewer.refusal(&problem.diagnostic))
            @if problem.name() == "outcome_unknown" && self.submission.command.gives_token() {
                p.result { "It is not known whether this was saved. If the user is listed, its token may be lost: rotate it." }
            } @else if problem.name() == "outcome_unknown" {
                p.result { "It is not known whether this was saved. Send it again: if it was, nothing will change." }
            } @else if self.submission.command.writes() && !problem.diagnostic.has_saved_steps() {
                p.muted { "Nothing was saved." }
            }
            (self.form(Some(&problem.diagnostic)).await)
            @if let Some(context) = &problem.context {
                h2 { "How the file was read" }
                (self.viewer.blocks(&context.blocks))
            }
            p.tools { (self.onward()) }
        }
    }

    async fn dry_run(&self, reply: &Reply, has_changed: bool) -> Markup {
        html! {
            @if has_changed { (super::effect_changed()) }
            @if reply.digest.is_some() { p.banner { "A dry run. Nothing is saved until you confirm it below." } }
            (self.viewer.reply(reply))
            div.tools {
                @if let Some(digest) = reply.digest { (self.confirmation(digest, reply)) }
                (self.onward())
            }
            details.card {
                summary { "Change the form" }
                (self.form(None).await)
            }
        }
    }

    /// It saves only the effect that has this digest.
    fn confirmation(&self, digest: Digest, reply: &Reply) -> Markup {
        let Submission { command, values, .. } = self.submission;
        let is_proposal = reply.notes.iter().any(|note| note == effect::WILL_BE_PROPOSED);
        let as_proposal = if is_proposal { "true" } else { "" };
        let confirmed = request::changed(
            values,
            &[("dry_run", ""), ("as_proposal", as_proposal), ("digest", &digest.to_string())],
        );
        let mut kept: Vec<&str> = values.files().map(|(name, _)| name).collect();
        kept.dedup();
        html! {
            form method="post" action=(address::form(command)) enctype="multipart/form-data" {
                (self.viewer.form_start())
                @for (name, value) in confirmed.values() { input type="hidden" name=(name) value=(value); }
                input type="hidden" name="kept" value=(self.id);
                input type="hidden" name="keep" value=(kept.join(","));
                button { "Confirm: " (command.about.title.to_lowercase()) }
            }
        }
    }

    fn done(&self, reply: &Reply) -> Markup {
        let proposal = reply.next.as_ref().and_then(|next| next.given.get("id")).map(plain);
        let published =
            self.submission.values.text("id").filter(|_| self.submission.command.name() == "publish");
        html! {
            (self.viewer.reply(reply))
            p.tools {
                @if let Some(id) = published { a.button href=(address::with_query("/published", &[("id", &id)])) { "Download the files" } }
                @if let Some(id) = proposal { a.button href=(address::proposal(&id)) { "Go to " (id) } }
                (self.onward())
            }
        }
    }

    /// The action or contract that the command was about, and the page that its form was on.
    fn onward(&self) -> Markup {
        let Submission { command, values, outcome, .. } = self.submission;
        // What a refused form names may not exist.
        let exists = match outcome {
            Outcome::Done(_) => true,
            Outcome::Refused(problem) if problem.status == StatusCode::NOT_FOUND => false,
            _ => command.name() != "announce",
        };
        let named =
            |field: &str| values.text(field).filter(|_| exists).map(|name| name.trim().to_uppercase());
        let action = named("id")
            .or(named("terms.id"))
            .filter(|_| command.about.path.starts_with("/actions") && !self.viewer.is_member());
        let mut pages = Vec::from_iter(action.map(address::action));
        pages.extend(named("code").map(address::temporary));
        pages.extend(values.text("back").filter(|page| address::is_local(page) && !pages.contains(page)));
        if pages.is_empty() {
            pages.push("/".into());
        }
        html! { @for page in pages { a href=(page) { (way_to(&page)) } } }
    }
}

fn way_to(page: &str) -> String {
    let path = page.split('?').next().unwrap_or_default();
    match path[1..].split_once('/') {
        Some(("actions" | "temporary" | "proposals", name)) => {
            format!("Go to {}", percent_decode_str(name).decode_utf8_lossy())
        }
        Some(("results", _)) => "Return to the earlier form".into(),
        _ if path == "/" => "Go to today".into(),
        _ => "Go back".into(),
    }
}

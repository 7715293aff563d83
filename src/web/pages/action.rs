//! An action, from its terms to its statements.

use axum::response::Response;
use maud::{Markup, html};

use super::statement;
use crate::{
    commands::{
        Reply,
        jobs::{actions::versions, runs},
        values::{PriceText, Supposition},
    },
    domain::{
        ActionId, Date, Digest, Price, Role,
        book::{Action, ActionStatus},
        decide::approve::ApproveRun,
        if_dated,
        refusal::{Refusal, Warning},
        view::{ActionDetails, OwedRow, VersionRow},
    },
    formats::{document::Table, present},
    ledger::Query,
    web::{
        call::Call,
        html::{Section, Viewer, address, label, sentence, strip, text},
        problem::Result,
    },
};

struct Page {
    viewer: Viewer,
    details: ActionDetails,
    supposed: Option<Price>,
    /// Whether any value of the terms is supposed.
    has_supposed_terms: bool,
    /// The run as it stands, or as it would be, with its digest.
    run: Result<(Reply, Digest)>,
    /// Whether its approval, if it has one, is of this very run.
    is_approved: bool,
}

pub async fn page(call: Call) -> Result<Response> {
    let id: ActionId = call.input.read("id")?;
    let details = call.ledger.action_details(&id).await?;
    let supposed: Option<PriceText> = call.input.read("close")?;
    let supposed = supposed.map(|PriceText(text)| details.market.price(&text)).transpose();
    let supposed = supposed.map_err(|fault| Refusal::bad_value("close", fault));
    let run = match supposed.clone() {
        Ok(close) => preview(&call, &id, close).await,
        Err(fault) => Err(fault.into()),
    };
    let is_approved = match (&details.action.approval, &run) {
        (Some(approval), Ok((reply, digest))) => {
            approval.value.digest == *digest && !reply.warnings.iter().any(is_about_approval)
        }
        _ => false,
    };
    let mut viewer = Viewer::of(&call);
    if let Ok((_, digest)) = &run {
        viewer = viewer.showing(*digest);
    }
    let has_supposed_terms = !suppositions(&call).is_empty();
    let page = Page {
        viewer,
        details,
        supposed: supposed.unwrap_or_default(),
        has_supposed_terms,
        run,
        is_approved,
    };
    let action = &page.details.action;
    let history = versions(&call.ledger, &id, &Query::default()).await?;
    let today = call.ledger.today().await?;
    let body = html! {
        @if page.viewer.has_effect_changed() { (super::effect_changed()) }
        (page.progress())
        @if action.is_withdrawn || action.is_postponed { (why_off(&id, &history)) }
        (page.summary())
        @if action.is_pending() { (page.inputs(today)) }
        @if !action.is_withdrawn && !action.is_postponed { (page.run(&call)) }
        @if action.status() == ActionStatus::Announced { (page.next_step(&call).await) }
        @if action.status() == ActionStatus::Announced && page.run.is_ok() && page.supposed.is_none() && !page.has_supposed_terms {
            h2 { "Indicative statements" }
            (statement::form(&page.viewer, id.as_str(), None, true))
        }
        @if action.run.is_some() {
            (page.owed(&call.ledger.owed(&id, &Query::default()).await?, today))
            (page.statements())
        }
        @if page.run.is_ok() || action.status() == ActionStatus::Announced { (page.viewer.folded("/actions/{id}/notice", &page.id(), &[], false)) }
        @if history.len() > 1 {
            h2 { "History of the terms" }
            (page.viewer.table("History", &Table::of(&history)))
        }
        (page.corrections())
    };
    let title = format!("{id}: {} on {}", label(action.terms().kind.name()), action.terms().share);
    Ok(page.viewer.page(Section::Actions, &title, body))
}

async fn preview(call: &Call, id: &ActionId, close: Option<Price>) -> Result<(Reply, Digest)> {
    let mut done = runs::preview(&call.ledger, id, close, suppositions(call)).await?;
    let digest = done.value.digest;
    // The page has its own title, state and source.
    done.value.source = None;
    let mut reply = runs::reply(done, true).untyped();
    reply.document.blocks.remove(0);
    reply.document.blocks.pop();
    Ok((reply, digest))
}

/// The boxes named `suppose.KEY` that are filled in.
fn suppositions(call: &Call) -> Vec<Supposition> {
    let given = call.input.values().into_iter();
    given
        .filter_map(|(name, value)| Some(Supposition(name.strip_prefix("suppose.")?.into(), value)))
        .collect()
}

/// For an action that is withdrawn or postponed, which is then the last thing in its history.
fn why_off(id: &ActionId, history: &[VersionRow]) -> Markup {
    let Some(VersionRow { what, seq, actor, reason: Some(reason), .. }) = history.last() else {
        return html! {};
    };
    let state = if *what == "withdrawn" { "called off" } else { what };
    html! { p.lead { (sentence(&format!("{id} is {state}: {reason}"))) " " a href=(address::event(*seq)) { "Entered by " (actor) "." } } }
}

fn is_about_approval(warning: &Warning) -> bool {
    matches!(warning, Warning::WouldRefuse(Refusal::ApprovalMissing { .. } | Refusal::ApprovalVoid { .. }))
}

impl Page {
    fn action(&self) -> &Action {
        &self.details.action
    }

    fn id(&self) -> [(&'static str, String); 1] {
        [("id", self.action().id().to_string())]
    }

    fn progress(&self) -> Markup {
        let ActionDetails { action, close, four_eyes, .. } = &self.details;
        let is_applied = action.run.is_some();
        let caution = if action.terms().provisional { ", provisional" } else { "" };
        let announced = format!("version {}{caution}, by {}", action.version, action.announcement.by);
        let lacking = action.terms().lacking();
        let (is_priced, priced) = match close {
            _ if !lacking.is_empty() => (false, format!("the terms lack {}", lacking.join(", "))),
            _ if !action.terms().needs_close() => (true, "no close is needed".into()),
            Some(close) => (true, format!("at {}, by {}", close.value.price, close.by)),
            None => (false, format!("waits for the close of {}", action.ldt())),
        };
        let (is_approved, approved) = match &action.approval {
            Some(approval) if self.is_approved => (true, format!("by {}", approval.by)),
            Some(approval) if !is_applied && self.supposed.is_none() => {
                (false, format!("the approval by {} is void", approval.by))
            }
            _ if is_applied => (false, "none was needed, or a correction was approved".into()),
            _ if action.is_withdrawn => (false, String::new()),
            _ if *four_eyes => (false, "waits for a second person".into()),
            _ => (false, "not needed: four eyes are off".into()),
        };
        let steps = [
            ("Announced", true, announced),
            ("Priced", is_priced, priced),
            ("Approved", is_approved, approved),
            if action.is_withdrawn {
                ("Withdrawn", true, "it is called off".into())
            } else if action.is_postponed {
                ("Postponed", true, "it waits for new dates".into())
            } else {
                (
                    "Applied",
                    is_applied,
                    action.terms().known_ex_date().map(|day| format!("from {day}")).unwrap_or_default(),
                )
            },
        ];
        html! {
            ol.progress aria-label="State" {
                @for (name, is_reached, detail) in steps {
                    li.reached[is_reached].off[["Withdrawn", "Postponed"].contains(&name)] {
                        strong { @if !is_reached { span.unseen { "Not " } } (name) } " " small { (detail) }
                    }
                }
            }
        }
    }

    fn summary(&self) -> Markup {
        let action = self.action();
        let terms = action.terms();
        html! {
            (strip(&[("share", text(&terms.share)), ("LDT", if_dated(action.ldt()).and_then(text)), ("ex-date", terms.known_ex_date().and_then(text)), ("terms", text(present::terms(terms, self.details.market.currency)))]))
            @for (member, account) in action.principals().into_iter().filter(|_| !action.is_withdrawn) { p { (member) " receives its new positions in " (account) "." } }
            @if let Some(source) = &action.announcement.value.source {
                details.card open[action.is_announced()] {
                    summary { "The source notice, " (source.name) }
                    (self.viewer.blocks([&present::source(source, terms, action.ldt())]))
                    p.muted { "SHA-256 " code { (source.sha256) } }
                }
            }
            p.tools {
                @if action.is_pending() && self.viewer.may(Role::BackOffice) {
                    a.button href=(address::with_query("/terms", &[("amend", terms.id.as_str())])) { "Amend the terms" }
                }
                @if !action.is_withdrawn { a href=(self.viewer.link("/lists/value", &[("action", terms.id.as_str())])) { "Each holder's value" } }
                @if terms.may_list_contracts() { a href=(self.viewer.link("/lists/nominations", &[("action", terms.id.as_str())])) { "Nominations" } }
                @if action.run.is_some() { a href=(self.viewer.link("/lists/cash", &[("action", terms.id.as_str())])) { "Its cash" } }
                a href=(self.viewer.link("/lists/events", &[("action", terms.id.as_str())])) { "Its events" }
                a href=(self.viewer.link("/lineage", &[("code", terms.share.as_str())])) { "The share's lineage" }
            }
        }
    }

    fn inputs(&self, today: Date) -> Markup {
        let action = self.action();
        let terms = action.terms();
        let of_close = [("share", terms.priced_share().to_string()), ("date", action.ldt().to_string())];
        let has_reached_ldt = action.is_announced() && action.ldt() <= today;
        html! {
            @if terms.needs_close() && has_reached_ldt {
                (self.viewer.folded("/closes", &of_close, &[], self.details.close.is_none()))
            }
            @if terms.may_take_prices() && has_reached_ldt {
                (self.viewer.folded("/import/prices", &[], &[], self.run.as_ref().is_err_and(|it| it.name() == "prices_missing")))
            }
            @if terms.may_list_contracts() {
                (self.viewer.folded("/actions/{id}/nominate", &self.id(), &[("date", action.ldt().min(today).to_string())], false))
                (self.viewer.folded("/import/nominations", &[], &[], false))
            }
            @if action.is_announced() { (self.viewer.folded("/actions/{id}/postpone", &self.id(), &[], false)) }
        }
    }

    fn run(&self, call: &Call) -> Markup {
        let action = self.action();
        let mut open_keys = action.terms().lacking();
        // An amount that is supposed may be in another currency.
        open_keys.extend(
            (!action.terms().kind.is_complete() && action.terms().fx_rate.is_none())
                .then(|| "fx_rate".into()),
        );
        let lacks_close = (action.terms().needs_close() || !action.terms().kind.is_complete())
            && self.details.close.is_none();
        let may_suppose = action.is_announced() && (lacks_close || !open_keys.is_empty());
        html! {
            h2 { (if action.is_announced() { "Preview" } else { "The run" }) }
            @match &self.run {
                Ok((reply, _)) => (self.viewer.reply(reply)),
                Err(problem) if problem.name() == "close_missing" => p.empty { "The preview needs the close of LDT. Until that is recorded, you can suppose one." },
                Err(problem) if problem.name() == "action_provisional" => p.empty { "The preview needs what the terms lack. Until they are amended, you can suppose it." },
                Err(problem) => (self.viewer.refusal(&problem.diagnostic)),
            }
            @if may_suppose {
                form.filters action="/actions" {
                    input type="hidden" name="id" value=(action.id());
                    (self.viewer.hidden_time())
                    @for key in &open_keys {
                        @let name = format!("suppose.{key}");
                        div.field { label for=(name) { "suppose " (label(key)) } input id=(name) name=(name) value=[call.input.text(&name)]; }
                    }
                    div.field { label for="close" { "suppose a close" } input #close name="close" value=[self.supposed]; }
                    button.quiet { "Preview" }
                }
            }
        }
    }

    /// Either is held to the run that is shown.
    async fn next_step(&self, call: &Call) -> Markup {
        let (Ok((_, digest)), None, false) = (&self.run, self.supposed, self.has_supposed_terms) else {
            return html! {};
        };
        let [id] = self.id();
        let seen = [id, ("digest", digest.to_string())];
        let needs_approval = self.details.four_eyes && !self.is_approved;
        let objection = if needs_approval && self.viewer.may(Role::Operator) {
            call.ledger
                .try_out(ApproveRun { action: self.action().id().clone(), seen: Some(*digest) })
                .await
                .err()
        } else {
            None
        };
        html! {
            h2 { (if needs_approval { "Approve it" } else { "Run it" }) " " small { "only if it is still the run shown above" } }
            @match objection {
                Some(objection) => p.empty { "You cannot approve this: " (objection) "." },
                None if needs_approval => (self.viewer.form("/actions/{id}/approve", &seen, &[])),
                None => (self.viewer.form("/actions/{id}/apply", &seen, &[])),
            }
        }
    }

    fn owed(&self, rows: &[OwedRow], today: Date) -> Markup {
        html! {
            @if let Some(first) = rows.first() {
                h2 { "Still owed to clients" }
                (self.viewer.table("Owed", &Table::of(rows)))
                (self.viewer.folded("/actions/{id}/hand-back", &self.id(), &[("member", first.member.to_string()), ("date", today.to_string())], false))
            }
        }
    }

    fn statements(&self) -> Markup {
        let id = self.action().id().as_str();
        html! {
            h2 { "Statements" }
            (statement::form(&self.viewer, id, None, false))
            (self.viewer.folded("/actions/{id}/publish", &self.id(), &[], false))
            p.tools {
                a href=(self.viewer.link("/lists/explain", &[("action", id)])) { "Explain each holder's allocation" }
                a href=(address::with_query("/published", &[("id", id)])) { "Download them as last published" }
            }
            form.unprinted method="post" action="/audit/evidence" {
                (self.viewer.csrf())
                input type="hidden" name="id" value=(id);
                button.quiet { "Download the evidence" }
            }
        }
    }

    fn corrections(&self) -> Markup {
        let action = self.action();
        let id = action.id().as_str();
        let form = |command: &str, query: &[(&str, &str)]| {
            address::with_query(&format!("/commands/actions_id_{command}"), &[&[("id", id)], query].concat())
        };
        let terms = address::with_query("/terms", &[("correct", id)]);
        let mut choices = Vec::new();
        match action.status() {
            ActionStatus::Provisional | ActionStatus::Postponed => {
                choices.push(("Call it off", form("withdraw", &[])))
            }
            ActionStatus::Announced => {
                choices.push(("Call it off", form("withdraw", &[])));
                choices.push((
                    "It was missed, and the book has moved on",
                    form("correct", &[("main", "close,later_deals")]),
                ));
            }
            ActionStatus::Applied => {
                if action.terms().needs_close() {
                    choices.push(("The close was wrong", form("correct", &[("main", "close,later_deals")])));
                }
                if action.terms().may_take_prices() {
                    choices.push(("The prices were wrong", form("correct", &[("main", "prices")])));
                }
                choices.push(("The terms were wrong", terms));
                if action.terms().lists_contracts() {
                    choices.push(("A nomination was wrong", form("correct", &[("main", "nominate,bust")])));
                }
                choices.push((
                    "It was called off",
                    form("correct", &[("main", "later_deals"), ("withdraw", "true")]),
                ));
                choices.push(("It was run too soon", form("reverse", &[])));
            }
            ActionStatus::Withdrawn => choices.push(("Bring it back, and apply it", terms)),
        }
        html! {
            @if self.viewer.may(Role::Operator) {
                section.unprinted {
                    h2 { "Put it right" }
                    ul.choices { @for (words, target) in choices { li { a href=(target) { (words) } } } }
                }
            }
        }
    }
}

//! A proposal: who asks for what and why, all that it would do, and its verdict.

use axum::response::Response;
use maud::{Markup, html};

use crate::{
    commands::jobs::effect,
    domain::{
        ActionId, Actor, ProposalId, Role, Seq, correct::effect::Requested, decide::approve,
        view::ProposalRow,
    },
    formats::document::{Block, Table},
    ledger::Done,
    web::{
        call::Call,
        html::{Section, Viewer, address, badge, strip, text, time},
        problem::{Problem, Result},
    },
};

row!(InputRow { action: ActionId, person: Actor, work: &'static str, seq: Seq });

pub async fn page(call: Call) -> Result<Response> {
    let id: ProposalId = call.input.read("id")?;
    let proposal = call.ledger.proposal(id).await?;
    let made = call.ledger.event(id.0).await?;
    let mut viewer = Viewer::of(&call);
    let mut preview = None;
    if made.ended_by.is_none() {
        let tried = call.ledger.preview_proposal(id).await.map_err(Problem::from);
        if let Ok(done) = &tried {
            viewer = viewer.showing(done.value.digest);
        }
        preview = Some(tried);
    }
    let body = html! {
        @if preview.is_some() && viewer.has_effect_changed() { (super::effect_changed()) }
        (strip(&[
            ("status", Some(badge(&proposal.status))),
            ("proposed by", text(&proposal.proposed_by)),
            ("proposed at", proposal.proposed_at.map(time)),
            ("decided by", proposal.decided_by.as_ref().and_then(text)),
            ("decided at", proposal.decided_at.map(time)),
            ("rejected because", proposal.why_rejected.as_ref().and_then(text)),
        ]))
        p.lead { (proposal.proposed_by) " asked to " (proposal.summary) }
        @if let Some(preview) = preview { (waiting(&call, &viewer, &proposal, preview).await?) }
        p.tools {
            a href=(viewer.link(&address::event(id.0), &[])) { "The proposal in the log" }
            @if let Some(verdict) = made.ended_by {
                a href=(viewer.link("/lists/events", &[("command", &verdict.to_string()), ("as_of", "")])) { "The verdict, and all that it did" }
            }
        }
    };
    Ok(viewer.page(Section::Proposals, &format!("Proposal {id}"), body))
}

/// Whatever keeps it from being approved, it can be rejected.
async fn waiting(
    call: &Call,
    viewer: &Viewer,
    proposal: &ProposalRow,
    preview: Result<Done<Requested>>,
) -> Result<Markup> {
    let fixed = [("id", proposal.proposal.to_string())];
    let reject = |is_open| viewer.folded("/proposals/{id}/reject", &fixed, &[], is_open);
    let preview = match preview {
        Ok(preview) => preview,
        Err(problem) if problem.status.is_server_error() => return Err(problem),
        Err(problem) => {
            return Ok(html! {
                p.result { "The book has overtaken this proposal, so it can no longer be carried out." }
                (viewer.refusal(&problem.diagnostic))
                (reject(true))
            });
        }
    };
    let seen = [fixed[0].clone(), ("digest", preview.value.digest.to_string())];
    let inputs = inputs(&preview, proposal)?;
    let mut reply = effect::reply(preview);
    // Its button carries the digest.
    reply.document.blocks.retain(|block| {
        !matches!(block, Block::Facts(_))
            && !matches!(block, Block::Heading(text) if text == effect::DIGEST_HEADING)
    });
    let objection = if viewer.may(Role::Operator) {
        call.ledger.try_approval(proposal.proposal).await.err()
    } else {
        None
    };
    Ok(html! {
        (viewer.reply(&reply))
        @if !inputs.is_empty() {
            h2.part { "Who entered what its runs rest on" }
            (viewer.table("Inputs", &Table::of(&inputs)))
        }
        h2 { "The verdict" }
        @match &objection {
            Some(objection) => p.empty { "You cannot approve this: " (objection) "." },
            None => (viewer.form("/proposals/{id}/approve", &seen, &[])),
        }
        (reject(objection.is_some()))
    })
}

fn inputs(preview: &Done<Requested>, proposal: &ProposalRow) -> Result<Vec<InputRow>> {
    let book = &preview.book;
    let mut rows = Vec::new();
    for run in preview.value.effect.runs.iter().filter_map(|rerun| rerun.new.as_ref()) {
        for input in approve::inputs_of(book, book.action(&run.terms.id)?, run)? {
            // What is not yet in the log comes with the proposal.
            let (by, seq) = if input.seq > preview.head {
                (&proposal.proposed_by, proposal.proposal.0)
            } else {
                (input.by, input.seq)
            };
            rows.push(InputRow { action: run.terms.id.clone(), person: by.clone(), work: input.work, seq });
        }
    }
    Ok(rows)
}

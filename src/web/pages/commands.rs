//! Every command by its job, and each one's form.

use axum::response::{IntoResponse, Redirect, Response};
use maud::html;
use strum::VariantArray;

use crate::{
    commands::{ALL, Definition, Job, Method},
    web::{
        call::Call,
        html::{Form, Notice, Section, Viewer, address},
        problem::Result,
    },
};

pub async fn index(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let page_of = |definition: &Definition| match definition.method {
        Method::Get => viewer.link(&address::of(definition), &[]),
        Method::Post => address::of(definition),
    };
    let body = html! {
        div.columns {
            @for job in Job::VARIANTS {
                @let offered: Vec<_> = ALL.iter().filter(|it| it.about.job == *job && viewer.may(it.about.role)).collect();
                @if !offered.is_empty() {
                    section {
                        h2 { (job) }
                        dl.facts {
                            @for definition in offered {
                                dt { a href=(page_of(definition)) { (definition.about.title) } }
                                dd { (definition.summary) }
                            }
                        }
                    }
                }
            }
        }
    };
    Ok(viewer.page(Section::Commands, "All commands", body))
}

/// The query fills it in, so a remedy can link here. Nothing is done until a person sends it.
pub async fn form(mut call: Call, command: &'static Definition) -> Result<Response> {
    if let Some(page) = address::own_page(command, call.input.text("id")) {
        return Ok(Redirect::to(&page).into_response());
    }
    let viewer = Viewer::of(&call);
    // A link must not be able to hide a value from the person who sends it.
    call.input.remove("fixed");
    let form = Form { command, values: &call.input, kept: None, refusal: None, notice: &Notice::default() };
    let body = html! {
        p.lead { (command.summary) "." }
        (form.draw(&viewer))
    };
    Ok(viewer.page(None, command.about.title, body))
}

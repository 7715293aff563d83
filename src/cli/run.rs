//! Carrying out a defined command or list, and printing what it gives.

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use clap::FromArgMatches;

use super::{
    backup::KeyFile,
    parser::{self, Typed},
    print, progress, publish, save,
    settings::Settings,
};
use crate::{
    commands::{
        self, Definition, Failure, Fields, Input,
        jobs::{
            actions::Draft, evidence::Verify, movements::RollForward, notice::Notice, reports::Statement,
            run_evidence,
        },
    },
    domain::refusal::Refusal,
    formats::{export::ExportFile, output::Format},
    ledger::{Error, Ledger},
};

pub async fn run(typed: Typed<'_>, settings: &Settings) -> Result<(), Failure> {
    let format = settings.format;
    let first = typed.form;
    let mut input = parser::input(first, typed.matches);
    let path = |flag: &str| typed.matches.try_get_one::<PathBuf>(flag).ok().flatten();
    if let Some(evidence) = path("evidence") {
        let export = path("file").map(|file| ExportFile::new(file));
        let pinned = input.read("public_key")?;
        return print::reply(
            run_evidence::verify(evidence, export.as_ref(), pinned, progress::show)?,
            format,
        );
    }
    match (first.name(), path("file"), path("output")) {
        ("verify", Some(export), _) => {
            return print::reply(
                Verify::take(&mut input)?.run_on(&ExportFile::new(export), progress::show)?,
                format,
            );
        }
        ("statement", _, Some(output)) => {
            return save::statement(Statement::take(&mut input)?, output, settings).await;
        }
        ("roll-forward", _, Some(output)) => {
            return save::roll_forward(RollForward::take(&mut input)?, output, settings).await;
        }
        ("notice", _, Some(output)) => {
            return save::notice(Notice::take(&mut input)?, output, settings).await;
        }
        ("publish", _, output) => {
            let key = KeyFile::from_arg_matches(typed.matches).map_err(io::Error::other)?;
            return publish::publish(first, input, output, key, settings).await;
        }
        ("draft", ..) => return print::reply(Draft::take(&mut input)?.draft()?, format),
        // Nobody acts here, so a typed `--actor` picks whose events are listed.
        ("events", ..) => {
            if let Some(actor) = settings.typed_actor()
                && input.get("actor").is_empty()
            {
                print::note(&format!("listing only the events by {actor}"));
                input.set("actor", actor.as_str());
            }
        }
        _ => {}
    }
    let work = async |ledger: &Ledger| {
        let form = choose(first, &mut input, ledger).await?;
        carry_out(form, input, ledger, format).await.map_err(|failure| naming_flag(failure, form))
    };
    settings.on_ledger(work).await
}

/// A bad value is named as it was typed.
fn naming_flag(mut failure: Failure, form: &Definition) -> Failure {
    if let Error::Refused(refusal) = &mut failure.error
        && let Refusal::BadValue { name, .. } = &mut **refusal
        && let Some(field) = form.field(name)
    {
        *name = if form.is_positional(field) {
            field.placeholder.into()
        } else {
            format!("--{}", form.flag(field))
        };
    }
    failure
}

/// Only the ledger can tell whether an id such as P-17 is that of an action or of a proposal.
async fn choose(
    first: &'static Definition,
    input: &mut Input,
    ledger: &Ledger,
) -> Result<&'static Definition, Failure> {
    let of_proposal = commands::find(first.name(), &["id"], true).filter(|form| form.takes_proposal());
    let Some(of_proposal) = of_proposal else { return Ok(first) };
    if !ledger.is_proposal(&input.text("id").unwrap_or_default()).await? {
        return Ok(first);
    }
    let supposed = input.remove("close");
    if !supposed.is_empty() {
        print::warning("a proposal is shown as it was made, so --close is not used");
    }
    Ok(of_proposal)
}

async fn carry_out(
    form: &'static Definition,
    input: Input,
    ledger: &Ledger,
    format: Format,
) -> Result<(), Failure> {
    if let Some(lister) = form.lister() {
        let mut out = BufWriter::new(io::stdout());
        (lister.print)(input, ledger, &mut out, format).await?;
        return Ok(out.flush()?);
    }
    match form.execute(input, ledger).await {
        Ok(reply) if form.gives_token() => print::reply(reply, format).map_err(token_lost),
        Ok(reply) => print::reply(reply, format),
        Err(failure) => {
            if let (Some(context), Format::Table) = (&failure.context, format) {
                // The refusal matters more than whether this could be written.
                print::document(context, format).ok();
            }
            Err(failure)
        }
    }
}

/// A token cannot be asked for again, so here even a closed pipe is a failure.
fn token_lost(failure: Failure) -> Failure {
    let Error::Output(fault) = &failure.error else { return failure };
    let remedy = "make another with `exdate user rotate NAME`";
    io::Error::other(format!("{fault}; it is recorded, but the user's token is lost, so {remedy}")).into()
}

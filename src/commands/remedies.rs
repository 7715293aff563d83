//! Which commands lead out of each refusal and warning.

use serde_json::json;

use super::{
    remedy::Remedy,
    suggestion::{Suggestion, again, run},
    table_remedies::{self, build_id, table_option},
};
use crate::{
    domain::{
        ActionId, DealKind,
        refusal::{Refusal, Repair, WantedChange, Warning},
        value::calendar::is_weekend,
    },
    ledger::StoreError,
};

fn confirm(purpose: &'static str) -> Suggestion {
    again(purpose).with("confirm", true)
}

fn correct(action: &ActionId, purpose: &'static str) -> Suggestion {
    run("correct", purpose).with("id", action)
}

fn book_late(request: Option<&Remedy>) -> Suggestion {
    let field = match request.map(|request| request.command.name()) {
        Some("move-expiry") => return restate(),
        Some("import positions") => "positions",
        Some("import transfers" | "hand-back") => "transfers",
        Some("import exercises") => "exercises",
        _ => "trades",
    };
    run("correct", "book it late").asking(field)
}

fn restate() -> Suggestion {
    again("do the later steps again").with("restate", true)
}

fn bust() -> Suggestion {
    run("correct", "take back a deal that is booked").asking("bust")
}

fn ways_past(action: &ActionId) -> Vec<Suggestion> {
    let ways = [("apply", "apply it"), ("withdraw", "withdraw it"), ("postpone", "postpone it")];
    ways.map(|(command, purpose)| run(command, purpose).with("id", action)).into()
}

/// `request` is what was refused, if that is known.
pub fn for_refusal(refusal: &Refusal, request: Option<&Remedy>) -> Vec<Suggestion> {
    use Refusal::*;
    match refusal {
        // Files and values.
        UnclearTable { option, .. } => vec![table_option(option)],
        UnclearValue { options, .. } => options.iter().map(table_option).collect(),
        CalledOff { action, .. } => vec![run("withdraw", "withdraw it").with("id", action)],
        Breaks { .. } => {
            vec![run("trades", "see the deals behind our positions"), run("explain", "see what a run did")]
        }
        Unconfirmed { warnings } if warnings.iter().any(|it| matches!(it, Warning::OptionsLapse { .. })) => {
            vec![confirm("accept them, and let the options lapse,")]
        }
        Unconfirmed { .. } => vec![confirm("accept them")],
        NightMissed { missed, .. } => vec![
            run("night", "run that day's batch, with all its files,").with("date", missed).asking("trades"),
            run("seal", "seal it, if its deals are all in,").with("date", missed),
        ],
        FileOfAnotherDay { date, .. } => vec![
            run("night", "run the batch again with the day's own files").with("date", date).asking("trades"),
            run("seal", "seal the day, if its deals are all in,").with("date", date),
        ],
        FileOmitted { date, table, .. } => {
            let batch = run("night", "give the corrected file, or one with no rows,").with("date", date);
            vec![if *table == "instructions" { batch.with("exercise", true) } else { batch }.asking(table)]
        }
        ActionOnHold { action } => {
            let mut ways = ways_past(action);
            ways.insert(1, run("amend", "amend it").with("id", action));
            ways
        }
        ExpiryOnHold { expiry, .. } => vec![again("expire it").with("date", expiry)],
        InstructionsInDoubt { date, .. } => vec![
            run("expire", "give them again").with("date", date).with("exercise", true).asking("instructions"),
        ],
        UnknownName { name, .. } => vec![run("search", "search for it").with("text", name)],
        EmptyLedger { .. } => vec![run("import contracts", "start a new one")],

        // Contracts.
        UnknownContract { .. } | UnknownShare { .. } => {
            vec![
                again("leave such rows out").with("skip_unknown", true),
                run("contracts", "list the contracts"),
                run("import contracts", "import more"),
            ]
        }
        ContractPending { action, .. } => vec![run("apply", "apply it").with("id", action)],
        ContractDiffers { .. } => vec![run("correct", "change the listing").asking("contracts")],
        CodeImported { action, .. } => {
            vec![correct(action, "then hand the contract to the action").asking("terms")]
        }

        // The book.
        UnknownSeries { series } => {
            vec![
                run("series", "list those that have been")
                    .with("contract", series.contract())
                    .with("all", true),
            ]
        }
        Unbalanced { .. } => vec![again("book the difference to one holder").asking("against")],
        BookUnbalanced { .. } => vec![run("verify", "find out why")],
        SeriesHasHistory { .. } => {
            vec![
                run("import trades", "book trades"),
                run("correct", "replace its opening").asking("positions"),
            ]
        }
        DealDiffers { kind, .. } => {
            let field = match kind {
                DealKind::Trade => "trades",
                DealKind::Transfer => "transfers",
                DealKind::Exercise => "exercises",
            };
            vec![run("correct", "replace it").asking(field), build_id(*kind)]
        }
        DealRepeated { kind, .. } => vec![build_id(*kind)],
        SeriesExpired { series } => {
            vec![
                book_late(request),
                run("correct", "take the expiry back").with("unexpire", [series.expiry()]),
            ]
        }
        ContractTerminated { code, .. } => {
            vec![run("correct", "take the termination back").with("reinstate", [code])]
        }
        BeforeOpening { .. } => vec![run("correct", "change those positions").asking("positions")],
        BehindRun { .. } if request.is_some_and(|request| request.command.name() == "hand-back") => {
            vec![again("hand them back on a day after that").asking("date"), book_late(request)]
        }
        BehindRun { .. } => vec![book_late(request)],
        Sealed { .. } => vec![book_late(request), run("seal", "move the seal back").asking("reason")],
        NotSealed { date, .. } => {
            vec![
                run("seal", "seal the day, once they are in,").with("date", date),
                confirm("go ahead all the same"),
            ]
        }
        SealMovesBack { .. } => vec![again("move the seal back, saying why,").asking("reason")],
        Overdrawn { .. } | BeforeExDate { .. } => vec![bust()],
        BehindPorting { order, .. } => {
            vec![
                book_late(request),
                run("correct", "first take the porting back").with("bust", [format!("PORT-{order}")]),
            ]
        }
        NothingToPort { from, date } => {
            vec![
                run("positions", "see what its member held").with("member", &from.member).with("as_of", date),
            ]
        }

        // The register, and moved expiries.
        UnknownAccount { .. } | AccountClosed { .. } => {
            vec![run("import accounts", "enter it in the register")]
        }
        NotHouseAccount { holder } => {
            vec![run("accounts", "list its member's accounts").with("member", holder.member())]
        }
        NothingToMove { date, .. } => vec![run("series", "list those that were open").with("as_of", date)],
        MovedLater { .. } => vec![restate()],
        BehindMove { order, .. } => vec![
            book_late(request),
            run("correct", "first take the move back").with("bust", [format!("MOVE-{order}")]),
        ],

        // Actions.
        UnknownAction { .. } => vec![run("actions", "list the actions"), run("announce", "announce it")],
        TermsChanged { version, .. } => vec![again("replace those all the same").with("replaces", version)],
        ActionDiffers { id } => vec![run("amend", "amend the terms").with("id", id)],
        ExDateNotBusinessDay { ex_date } if !is_weekend(*ex_date) => {
            vec![run("holiday", "make it a business day").with("date", ex_date).with("remove", true)]
        }
        LdtMismatch { .. } => vec![run("holiday", "change the calendar")],
        UnknownSource { share, .. } => vec![run("contracts", "list its contracts").with("share", share)],
        AlreadyApplied { action, wanted } => vec![match wanted {
            WantedChange::Terms => correct(action, "correct its terms").asking("terms"),
            WantedChange::Nomination => correct(action, "correct its nominations").asking("nominate"),
            WantedChange::Withdrawal => correct(action, "call it off").with("withdraw", true),
            WantedChange::Postponement => run("reverse", "first take its run back").with("id", action),
            WantedChange::SupposedClose => {
                correct(action, "try another close").asking("close").with("dry_run", true)
            }
        }],
        ActionProvisional { action, lacking } => {
            let mut ways = vec![run("amend", "give its final terms").with("id", action)];
            ways.extend((!lacking.is_empty()).then(|| again("suppose what they lack").asking("suppose")));
            ways
        }
        ActionPostponed { action } => vec![run("amend", "bring it back").with("id", action)],
        NoPrincipal { action, .. } => vec![run("owed", "list what is owed").with("action", action)],
        NotApplied { action } => vec![
            again("have an indicative one").with("preview", true),
            run("preview", "see what one would do").with("id", action),
        ],

        // Closes.
        CloseOutOfScale { .. } | CloseJumps { .. } => vec![confirm("accept the price")],
        CloseDiffers { share, date, recorded, price } => {
            let enter = |purpose, price| {
                run("close", purpose)
                    .with("share", share)
                    .with("date", date)
                    .with("price", price)
                    .asking("reason")
            };
            // `apply` and `expire` meet this rejection only as steps of a batch.
            let is_in_batch =
                request.is_some_and(|request| ["apply", "expire"].contains(&request.command.name()));
            let mut ways = vec![enter("replace it", price)];
            ways.extend(is_in_batch.then(|| enter("keep it against a batch's file", recorded)));
            ways
        }
        CloseInUse { action, price, .. } => vec![correct(action, "correct it").with("close", price)],
        CloseExercised { expiry, .. } => {
            vec![run("correct", "first take the expiry back, with its exercises,").with("unexpire", [expiry])]
        }

        // Settlement prices.
        PriceOutOfScale { .. } => vec![confirm("accept the price")],
        PriceDiffers { .. } => vec![run("import prices", "replace it").asking("reason")],
        PriceInUse { action, .. } => vec![correct(action, "correct it").asking("prices")],
        PricesMissing { .. } => {
            vec![run("import prices", "record them"), again("give them here").asking("prices")]
        }

        // Runs.
        CloseMissing { share, date, .. } => vec![
            run("close", "record the close").with("share", share).with("date", date),
            again("give it here").asking("close"),
        ],
        LdtNotReached { action, .. } => vec![run("preview", "look ahead").with("id", action)],
        EarlierActionPending { earlier, .. } => ways_past(earlier),
        SameLdt { other, .. } => vec![correct(other, "give it its new dates").asking("terms")],
        LaterActionApplied { action, .. }
        | RunTouchesExpired { action, .. }
        | RunTouchesMoved { action, .. }
        | RunTouchesTerminated { action, .. } => {
            vec![correct(action, "slot it in")]
        }
        LaterTrades { action, .. } => vec![
            confirm("leave those where they are"),
            correct(action, "move them").with("later_deals", "carry"),
        ],
        LaterTransfers { action, .. } => {
            vec![correct(action, "adjust those too").with("later_deals", "carry")]
        }

        // Corrections.
        ActionWithdrawn { action } => {
            vec![
                run("announce", "announce it under a new id"),
                correct(action, "bring it back").asking("terms"),
            ]
        }
        RunInUse { action, .. } => vec![
            correct(action, "restate it, adding what was wrong,"),
            correct(action, "call it off").with("withdraw", true),
        ],
        UnknownDeal { .. } => vec![run("trades", "list the deals")],
        OpeningDateMissing { .. } => vec![again("give one").asking("date")],
        CarryOrKeep { .. } => vec![
            again("move them there").with("later_deals", "carry"),
            again("leave them").with("later_deals", "keep"),
        ],
        CarryAmbiguous { .. } => vec![again("leave it").with("later_deals", "keep")],
        InTheWay { deal, refusal, .. } => {
            let take_back = again("take it back");
            let take_back = match deal {
                Some(id) => take_back.with("bust", [id]),
                None => take_back.asking("bust"),
            };
            let mut ways = vec![again("carry it").with("later_deals", "carry"), take_back];
            if let ContractTerminated { .. } = **refusal {
                ways.extend(for_refusal(refusal, request));
            }
            ways
        }

        // Four eyes and users.
        ApprovalMissing { action } | ApprovalVoid { action, .. } => {
            vec![run("approve", "have it approved").with("id", action)]
        }
        ProposalWaiting { id, .. } => {
            vec![run("approve", "approve it").of_proposal(*id), run("reject", "reject it").of_proposal(*id)]
        }
        PreviewStale { action } => vec![run("preview", "preview it again").with("id", action)],
        EffectUnseen { id } => vec![run("preview", "preview it again").of_proposal(*id)],
        UnknownProposal { .. } => vec![run("proposals", "list them")],
        ProposalStale { id } => vec![run("reject", "end this one").of_proposal(*id)],
        UserExists { name } => vec![
            run("user revoke", "revoke it").with("name", name),
            run("user rotate", "give it a new token").with("name", name),
        ],
        NotPublished { action } => vec![run("publish", "publish them").with("id", action)],
        UnknownUser { .. } => vec![run("user list", "list the users")],

        // Shares that cease, expiry and termination.
        ShareCeased { share, .. } => {
            vec![run("lineage", "see whether a contract took over").with("code", share)]
        }
        TradesAfterEnd { action, .. } => {
            vec![
                bust(),
                correct(action, "move them to a contract that takes over").with("later_deals", "carry"),
            ]
        }
        ExpiryBeforeAction { action, .. } | TerminationBeforeAction { action, .. } => ways_past(action),
        CloseMissingAtExpiry { share, date, .. } => {
            let mut ways = vec![run("close", "record the close").with("share", share).with("date", date)];
            let may_lapse = request.is_some_and(|request| {
                request.command.name() == "expire" && request.given.get("exercise") != Some(&json!(true))
            });
            ways.extend(may_lapse.then(|| confirm("let them lapse at any value")));
            ways
        }
        TooFewOptions { holder, series, .. } => {
            vec![
                run("positions", "list what is held")
                    .with("member", holder.member())
                    .with("contract", series.contract()),
            ]
        }
        NotTemporary { .. } => vec![run("contracts", "list the contracts")],
        OpenInterest { code, date, .. } => {
            vec![run("positions", "list its holders").with("contract", code).with("as_of", date)]
        }

        // No command helps with the rest. Their words say what does.
        _ => Vec::new(),
    }
}

pub fn for_warning(warning: &Warning) -> Vec<Suggestion> {
    use Warning::*;
    match warning {
        WouldRefuse(refusal) => for_refusal(refusal, None),
        OfAction { warning, .. }
        | OfLine { warning, .. }
        | Advisory { warning }
        | TerminationSkipped { warning, .. } => for_warning(warning),
        Table(warning) => table_remedies::for_warning(warning),
        ExpiryOnHoliday { date } => {
            vec![run("move-expiry", "move them to the exchange's new day").with("from", date)]
        }
        SameAsMadeUpCode { action: Some(action), .. } => {
            vec![correct(action, "join them by new_codes, if they are one contract,").asking("terms")]
        }
        DatesDoNotFit { action, is_applied: false, .. } => {
            vec![run("amend", "amend them").with("id", action)]
        }
        DatesDoNotFit { action, .. } => vec![correct(action, "correct them").asking("terms")],
        OptionsLapse { .. } => {
            vec![again("exercise them").with("exercise", true), again("let them lapse").with("lapse", true)]
        }
        InstructionIgnored { .. } => vec![again("exercise the options").with("exercise", true)],
        ClientsOwed { action, member, .. } => {
            let hand_back = |purpose| run("hand-back", purpose).with("id", action).with("member", member);
            vec![
                hand_back("hand them back"),
                hand_back("record them as settled").with("settle", true).asking("reason"),
            ]
        }
        TerminationOnHold { code } => vec![run("terminate", "terminate it").with("code", code)],
        ClosedOutUnpaid { .. } => vec![
            run("import prices", "record them before the run"),
            run("correct", "pay on them after it").asking("prices"),
        ],
        Breach(breach) => vec![for_repair(&breach.repair)],
        KeyNotPinned { .. } => {
            vec![run("verify", "pin the key that you trust").asking("checkpoint").asking("public_key")]
        }
        _ => Vec::new(),
    }
}

pub fn for_repair(repair: &Repair) -> Suggestion {
    let correct = run("correct", "repair it");
    match repair {
        Repair::Bust(ids) => correct.with("bust", ids),
        Repair::Unopen(_) => correct.asking("positions"),
        Repair::Reinstate(code) => correct.with("reinstate", [code]),
        Repair::Restate(share) => correct.with("restate", [share]),
    }
}

pub fn for_store(error: &StoreError) -> Vec<Suggestion> {
    match error {
        StoreError::DamagedProjection(_) => vec![run("rebuild", "make the projections again")],
        _ => Vec::new(),
    }
}

//! Random histories of every writing command: back-dated, repeated, refused, corrected, under four eyes.
//!
//! After each step the ledger must keep all the laws, and agree with a separate, naive [`model`] on what is
//! refused and on the book of every date. A failure prints its seed and the shortest history that shows it.
//!
//!     make simulate SECONDS=600
//!     EXDATE_SIM_SEED=7 EXDATE_SIM_HISTORIES=1 cargo test --lib simulation

pub mod command;
mod generate;
mod input;
mod kind;
pub mod memory;
mod model;
mod observe;
mod play;
mod postgres;
mod shrink;
mod trail;
mod value;

use std::{
    collections::BTreeSet,
    env,
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    thread,
    time::{Duration, Instant},
};

use strum::VariantNames;

use self::{
    generate::Generator,
    input::{Date, Input, Name, Step},
    play::Player,
    postgres::Postgres,
};
use crate::domain::terms::ActionKind;

const HISTORIES: u64 = 2000;
const HISTORIES_IN_POSTGRES: u64 = 10;
const STEPS: u64 = 50;
const TODAY: Date = Date::from_ymd_opt(2020, 1, 15).unwrap();

/// What the default histories must meet between them, beside every command and every kind of action. So a
/// change to the generator cannot leave them proving less.
const CASES: &[Name] = &[
    "a tie won by name",
    "a tie won by size against name",
    "an allocation by member unlike the market's",
    "a strike on an exact half",
    "two strikes merged",
    "two contracts listed by one run",
    "a temporary contract adjusted",
    "a CFD under a rights issue",
    "a CFD moved to another share",
    "an action on a share in a basket",
    "a hand-back of more than the principal's net",
    "a debt to a client adjusted",
    "worthless rights",
    "a merger with cash",
    "an unbundling among steps",
    "an exercise",
    "an expiry between LDT and ex-date",
    "an expiry moved into an open series",
    "a debt to a client moved",
    "a share held up at a night's expiry",
    "equalisation",
    "close_out",
    "dividend",
    "a dividend on a basket",
    "a spare cent",
    "an exercise at expiry",
    "an exercise out of the money",
    "an exercise on a basket",
    "a part assigned pro rata",
    "jse adjusts an option",
    "jse adjusts a future",
    "eurex adjusts an option",
    "eurex adjusts a future",
    "asx adjusts an option",
    "asx adjusts a future",
    "nse adjusts an option",
    "nse adjusts a future",
    "eurex lists a fractional size",
    "a fractional size is adjusted",
    "eurex pays equalisation",
    "asx keeps a size of 100 while a strike changes",
    "asx pays equalisation",
    "asx rejects a rights issue",
    "nse subtracts a dividend from a strike",
    "nse rounds a strike to a custom tick",
    "nse rejects equalisation",
    "a tick is rejected outside nse",
    "a debt to a client traded out",
    "account_closed",
    "action_on_hold",
    "action_postponed",
    "action_provisional",
    "approval_void",
    "before_ex_date",
    "behind_move",
    "behind_porting",
    "behind_run",
    "carry_or_keep",
    "close_missing",
    "deal_differs",
    "expiry_moved",
    "in_the_way",
    "later_trades",
    "night_missed",
    "not_house_account",
    "open_interest",
    "overdrawn",
    "own_work",
    "preview_stale",
    "price_differs",
    "price_in_use",
    "prices_missing",
    "proposal_stale",
    "proposal_waiting",
    "run_in_use",
    "run_touches_expired",
    "run_touches_moved",
    "share_ceased",
    "size_rounds_to_zero",
    "strike_rounds_to_zero",
    "too_few_options",
    "too_large",
    "trades_after_end",
    "unconfirmed",
    "unknown_account",
];

#[test]
fn every_history_keeps_the_laws_and_agrees_with_the_model() {
    let first = setting("EXDATE_SIM_SEED");
    let deadline = setting("EXDATE_SIM_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let histories =
        setting("EXDATE_SIM_HISTORIES").unwrap_or(if deadline.is_some() { u64::MAX } else { HISTORIES });
    let next = AtomicU64::new(0);
    let has_failed = AtomicBool::new(false);
    let worker = || {
        let mut played = 0;
        let mut seen = BTreeSet::new();
        while deadline.is_none_or(|deadline| Instant::now() < deadline) && !has_failed.load(Relaxed) {
            let nth = next.fetch_add(1, Relaxed);
            if nth >= histories {
                break;
            }
            let (_, met) =
                history(first.unwrap_or(0) + nth).inspect_err(|_| has_failed.store(true, Relaxed))?;
            played += 1;
            seen.extend(met);
        }
        Ok((played, seen))
    };
    let outcomes: Vec<Result<(u64, BTreeSet<Name>), String>> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(worker)));
        workers.into_iter().map(|worker| worker.join().unwrap()).collect()
    });
    let mut played = 0;
    let mut seen = BTreeSet::new();
    for outcome in outcomes {
        let (count, met) = outcome.unwrap_or_else(|report| panic!("{report}"));
        played += count;
        seen.extend(met);
    }
    println!("{played} histories from seed {} kept the laws and agreed with the model", first.unwrap_or(0));
    if first.is_none() && histories == HISTORIES {
        let mut missed = Vec::from_iter(CASES.iter().chain(Input::VARIANTS).chain(ActionKind::NAMES));
        missed.retain(|case| !seen.contains(**case));
        assert!(missed.is_empty(), "no history meets {missed:?}");
    }
}

#[test]
fn the_first_of_them_give_the_same_events_in_postgres() {
    let first = setting("EXDATE_SIM_SEED").unwrap_or(0);
    for seed in first..first + setting("EXDATE_SIM_HISTORIES").unwrap_or(HISTORIES_IN_POSTGRES) {
        println!("seed {seed}");
        let (steps, _) = history(seed).unwrap_or_else(|report| panic!("{report}"));
        Postgres::start().play(&steps, &mut fastrand::Rng::with_seed(seed));
    }
}

/// Plays one seed in memory. Gives its steps and the cases that they met, or else the report of its failure.
fn history(seed: u64) -> Result<(Vec<Step>, BTreeSet<Name>), String> {
    let mut generator = Generator::new(seed);
    let mut player = Player::new(TODAY);
    let outcome = shrink::catch(|| {
        for _ in 0..setting("EXDATE_SIM_STEPS").unwrap_or(STEPS) {
            let step = generator.next(&player);
            player.play(step);
        }
    });
    match outcome {
        Ok(()) => Ok((generator.steps, player.seen)),
        Err(failure) => Err(shrink::report(seed, generator.steps, failure)),
    }
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not {text:?}")))
}

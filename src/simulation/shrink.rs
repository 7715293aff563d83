//! From a history that fails to a short one that fails too.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use super::{
    TODAY,
    input::{Input, Step},
    play::Player,
};

thread_local!(static IS_CATCHING: Cell<bool> = const { Cell::new(false) });

/// Gives the message of a panic, and does not print it.
pub fn catch(work: impl FnOnce()) -> Result<(), String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CATCHING.get() {
                usual(info);
            }
        }));
    });
    IS_CATCHING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(false);
    outcome.map_err(|payload| match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().copied().unwrap_or("a panic").into(),
    })
}

pub fn report(seed: u64, steps: Vec<Step>, failure: String) -> String {
    let played = steps.len();
    let (steps, failure) = shrink(steps, failure, |steps| {
        let mut player = Player::new(TODAY);
        catch(|| steps.iter().for_each(|step| drop(player.play(step)))).err()
    });
    let lines: String = steps.iter().map(|step| format!("\n  {}: {:?}", step.actor, step.input)).collect();
    format!("EXDATE_SIM_SEED={seed} fails at step {played}. So does this history:{lines}\n{failure}")
}

/// Leaves out one step or row at a time, for as long as the rest still fails.
fn shrink(
    mut steps: Vec<Step>,
    mut failure: String,
    fails: impl Fn(&[Step]) -> Option<String>,
) -> (Vec<Step>, String) {
    while let Some((shorter, message)) =
        smaller(&steps).into_iter().find_map(|it| fails(&it).map(|message| (it, message)))
    {
        (steps, failure) = (shorter, message);
    }
    (steps, failure)
}

fn smaller(steps: &[Step]) -> Vec<Vec<Step>> {
    let mut histories = Vec::new();
    for (place, step) in steps.iter().enumerate().rev() {
        histories.push([&steps[..place], &steps[place + 1..]].concat());
        let Input::Deals(deals) = &step.input else { continue };
        for row in (0..deals.len()).filter(|_| deals.len() > 1) {
            let mut history = steps.to_vec();
            history[place].input = Input::Deals([&deals[..row], &deals[row + 1..]].concat());
            histories.push(history);
        }
    }
    histories
}

#[test]
fn only_the_steps_that_a_failure_needs_are_left() {
    let step = |user| Step { actor: "first", input: Input::AddUser(user) };
    let needed = [step("B"), step("D")];
    let fails =
        |steps: &[Step]| needed.iter().all(|it| steps.contains(it)).then(|| format!("{} steps", steps.len()));
    let shrunk = shrink(["A", "B", "C", "D", "E"].map(step).into(), "5 steps".into(), fails);
    assert_eq!(shrunk, (needed.to_vec(), "2 steps".into()));
}

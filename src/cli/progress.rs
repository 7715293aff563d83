//! A bar for long work. It is drawn only on a terminal, and is gone before any result is written.

use std::{
    sync::{Mutex, PoisonError},
    time::Duration,
};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressState, ProgressStyle};

use crate::ledger::Progress;

/// Less than this is over before a bar could be read.
const FEWEST_EVENTS: u64 = 50_000;
const TEMPLATE: &str = "{spinner} {msg} {wide_bar} {human_pos}/{human_len} events{pace}";
const TICK: Duration = Duration::from_millis(200);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn show(Progress { task, done, total }: Progress) {
    if total < FEWEST_EVENTS {
        return;
    }
    let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    let bar = bar.get_or_insert_with(|| {
        let style = ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
        let style = style.with_key("pace", |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            out.write_str(&pace(state.pos(), state.len().unwrap_or_default(), state.elapsed())).unwrap_or(())
        });
        let bar = ProgressBar::new(total).with_style(style).with_message(task);
        bar.enable_steady_tick(TICK);
        bar
    });
    bar.set_position(done);
    if done == total {
        bar.set_style(ProgressStyle::default_spinner());
        bar.set_message("finishing");
    }
}

/// The rate and the time left, once there has been time to measure them.
fn pace(done: u64, total: u64, elapsed: Duration) -> String {
    if elapsed < TICK {
        return String::new();
    }
    let rate = (u128::from(done) * 1000 / elapsed.as_millis()).max(1) as u64;
    let left = Duration::from_secs(total.saturating_sub(done).div_ceil(rate));
    format!(", {}/s, {:#} left", HumanCount(rate), HumanDuration(left))
}

pub fn clear() {
    if let Some(bar) = BAR.lock().unwrap_or_else(PoisonError::into_inner).take() {
        bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pace_waits_until_it_can_be_measured() {
        assert_eq!(pace(4096, 3_000_000, Duration::from_micros(100)), "");
        assert_eq!(pace(500_000, 3_000_000, Duration::from_secs(2)), ", 250,000/s, 10s left");
    }
}

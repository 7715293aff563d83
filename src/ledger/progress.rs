//! Word of how far long work has come.

use crate::domain::Seq;

/// How far a long task has come, in events.
#[derive(Debug, Clone, Copy)]
pub struct Progress {
    pub task: &'static str,
    pub done: u64,
    pub total: u64,
}

/// Reports now and then on a pass over the events after `from`, up to `to`.
pub fn reporter(report: fn(Progress), task: &'static str, from: Seq, to: Seq) -> impl Fn(Seq) + Copy {
    move |seq| {
        if seq.0 % 4096 == 0 || seq == to {
            report(Progress { task, done: seq.0.abs_diff(from.0), total: to.0.abs_diff(from.0) });
        }
    }
}

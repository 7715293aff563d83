//! The server's sense of time, which a test can change.

use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Clock {
    pub now: fn() -> Instant,
    /// How long a user's body may take to arrive.
    pub body_time: Duration,
    /// The same for someone who is not signed in.
    pub stranger_time: Duration,
}

impl Default for Clock {
    fn default() -> Self {
        Self { now: Instant::now, body_time: Duration::from_secs(120), stranger_time: Duration::from_secs(5) }
    }
}

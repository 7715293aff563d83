//! What a transaction sets as it begins. Nothing is set for longer, since behind a pooler the next transaction may get
//! another connection, and this one may go to a stranger.

use const_format::formatcp;

/// JIT costs bulk statements more than it saves, and each statement is planned for its values however often it is used.
const PLANNING: &str = "SET LOCAL jit = off; SET LOCAL plan_cache_mode = force_custom_plan";

/// Every value but `off` waits for the disk, and is kept, since it also says what to wait for on a standby.
const DURABLE: &str = sql!(
    "SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true)"
);

pub const BEGIN_READ: &str = formatcp!("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {PLANNING}");

/// Whoever waits for a lock must then see what its holder committed, whatever the server's default.
pub const BEGIN_WRITE: &str = formatcp!("BEGIN ISOLATION LEVEL READ COMMITTED; {PLANNING}; {DURABLE}");

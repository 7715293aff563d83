//! How a warning affects its command. Input that cannot be right is a [`Refusal`](super::Refusal) instead.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    /// The book is right either way, so the command proceeds.
    Notice,
    /// A notice, except under the strict policy, where it requires confirmation.
    Strict,
    /// If the input is wrong, positions, sizes, strikes or cash are wrong. Nothing is written until it is confirmed.
    Confirmation,
}

impl Severity {
    pub fn requires_confirmation(self, is_strict: bool) -> bool {
        match self {
            Self::Notice => false,
            Self::Strict => is_strict,
            Self::Confirmation => true,
        }
    }
}

//! What terms look like from outside, for the readers and forms that take them in.

#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub form: KeyType,
    pub required: bool,
    pub help: &'static str,
}

#[derive(Debug, Clone, Copy)]
pub enum KeyType {
    Code,
    /// A table from code to code.
    Codes,
    Date,
    /// Money with its unit, in the market's currency.
    Price,
    /// The same in any currency.
    Amount,
    /// Money that needs no unit, above zero.
    Number,
    /// A decimal or a fraction.
    Shares,
    /// A decimal or a fraction above zero.
    Ratio,
    Text,
    /// A list of tables, each with these keys.
    Tables(&'static [Key]),
    /// A list of tables, each with a kind and that kind's keys.
    Steps,
    /// A count of decimal places.
    Decimals,
    /// True or false.
    Flag,
    Choice(&'static [&'static str]),
}

impl Key {
    pub const fn required(name: &'static str, form: KeyType, help: &'static str) -> Self {
        Self { name, form, required: true, help }
    }

    /// Whether provisional terms may leave it for later. They need only say which action they are about.
    pub fn may_follow(&self) -> bool {
        !["id", "share", "kind"].contains(&self.name)
    }

    pub const fn optional(name: &'static str, form: KeyType, help: &'static str) -> Self {
        Self { name, form, required: false, help }
    }
}

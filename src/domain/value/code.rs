//! Names: opaque text that is trimmed, bounded and free of control characters.

use std::{fmt, str::FromStr};

use smol_str::{SmolStr, StrExt};

use super::Invalid;

const MAX_CODE: usize = 128;
const MAX_LOGIN: usize = 255;
const MAX_REASON: usize = 2000;

fn trimmed(text: &str, limit: usize) -> Result<&str, Invalid> {
    let text = text.trim();
    if text.is_empty() {
        Err(Invalid("is empty; fill it in".into()))
    } else if text.len() > limit && text.chars().count() > limit {
        Err(Invalid::text(text, &format!("is over {limit} characters long; shorten it")))
    } else if text.chars().any(char::is_control) {
        Err(Invalid::text(text, "holds a control character; remove it"))
    } else {
        Ok(text)
    }
}

fn code(text: &str) -> Result<SmolStr, Invalid> {
    // Nearly every code is in its final form already.
    if (1..=MAX_CODE).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_lowercase())
    {
        return Ok(text.into());
    }
    let code = text.trim().to_uppercase_smolstr();
    trimmed(&code, MAX_CODE)?;
    Ok(code)
}

fn web_address(text: &str) -> Result<SmolStr, Invalid> {
    let text = trimmed(text, MAX_REASON)?;
    if ["https://", "http://"].iter().any(|scheme| text.starts_with(scheme)) && !text.contains(' ') {
        Ok(text.into())
    } else {
        Err(Invalid::text(text, "is no address such as https://login.example.com"))
    }
}

macro_rules! names {
    ($($(#[$doc:meta])* $name:ident = $parse:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
        #[serde(transparent)]
        pub struct $name(SmolStr);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl FromStr for $name {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                $parse(text).map(Self)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }

        read_from_text!($name);
    )*};
}

names! {
    /// The underlying: `ADH`.
    Share = code;
    /// A contract on a share: `ADHQ`.
    ContractCode = code;
    /// A corporate action, usually by its notice: `F4237`.
    ActionId = code;
    /// A clearing member.
    Member = code;
    /// One of a member's accounts.
    Account = code;
    /// The exchange's reference for a trade, transfer or exercise.
    DealId = code;
    /// A share's international identifier.
    Isin = code;
    /// Whoever gave a command. Its letter case is kept.
    Actor = |text| trimmed(text, MAX_CODE).map(SmolStr::from);
    /// An OpenID Connect provider, by its address.
    Issuer = web_address;
    /// A person, as such a provider knows them.
    LoginId = |text| trimmed(text, MAX_LOGIN).map(SmolStr::from);
    /// Why someone did what they did, in their own words.
    Reason = |text| trimmed(text, MAX_REASON).map(SmolStr::from);
}

impl Actor {
    /// Another letter case does not make a second person.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.0.to_lowercase() == other.0.to_lowercase()
    }
}

//! The kinds of action, as a notice states them. What they do is the model's affair.

use super::value::{Mills, Share, rand};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    CapitalReduction { amount: Mills, dividend: Mills },
    RightsIssue { held: i128, new: i128, price: Mills, excluded: Mills },
    SpecialDividend { amount: Mills, dividend: Mills },
    CashDividend { amount: Mills },
    Split { before: i128, after: i128, amount: Mills },
    Consolidation { before: i128, after: i128, amount: Mills },
    CapitalisationIssue { held: i128, new: i128 },
    ShareMerger { into: Share, before: i128, after: i128, amount: Mills },
    NameChange { into: Share },
    Unbundling { receives: Share },
    CashTakeover { price: Mills },
    Delisting { price: Mills },
    Manual { thousandths: i128, method: Method },
    Combined(&'static [Kind]),
    NoAdjustment,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    Position,
    Size,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::CapitalReduction { .. } => "capital_reduction",
            Self::RightsIssue { .. } => "rights_issue",
            Self::SpecialDividend { .. } => "special_dividend",
            Self::CashDividend { .. } => "cash_dividend",
            Self::Split { .. } => "split",
            Self::Consolidation { .. } => "consolidation",
            Self::CapitalisationIssue { .. } => "capitalisation_issue",
            Self::ShareMerger { .. } => "share_merger",
            Self::NameChange { .. } => "name_change",
            Self::Unbundling { .. } => "unbundling",
            Self::CashTakeover { .. } => "cash_takeover",
            Self::Delisting { .. } => "delisting",
            Self::Manual { .. } => "manual",
            Self::Combined(_) => "combined",
            Self::NoAdjustment => "no_adjustment",
        }
    }

    /// Its own lines of a terms file. A dollar is half a rand.
    pub fn keys(self, is_in_dollars: bool) -> Vec<String> {
        let money = |key, mills| match mills {
            0 => String::new(),
            _ if is_in_dollars => format!("{key} = 'USD {}'", rand(mills * 2)),
            _ => format!("{key} = 'R{}'", rand(mills)),
        };
        match self {
            Self::CapitalReduction { amount, dividend } | Self::SpecialDividend { amount, dividend } => {
                vec![money("amount", amount), money("dividend", dividend)]
            }
            Self::RightsIssue { held, new, price, excluded } => {
                vec![
                    format!("held = {held}\nnew = {new}"),
                    money("price", price),
                    money("excluded", excluded),
                ]
            }
            Self::CashDividend { amount } => vec![money("amount", amount)],
            Self::Split { before, after, amount } | Self::Consolidation { before, after, amount } => {
                vec![format!("before = {before}\nafter = {after}"), money("amount", amount)]
            }
            Self::CapitalisationIssue { held, new } => vec![format!("held = {held}\nnew = {new}")],
            Self::ShareMerger { into, before, after, amount } => {
                vec![
                    format!("into = '{into}'\nbefore = '{before}/3'\nafter = '{after}/3'"),
                    money("amount", amount),
                ]
            }
            Self::NameChange { into } => vec![format!("into = '{into}'")],
            Self::Unbundling { receives } => {
                vec![format!("receives = [{{ share = '{receives}', per_share = 2 }}]")]
            }
            Self::CashTakeover { price } | Self::Delisting { price } => vec![money("price", price)],
            Self::Combined(steps) => {
                let step = |step: &Self| {
                    format!("[[steps]]\nkind = '{}'\n{}", step.name(), step.keys(is_in_dollars).join("\n"))
                };
                steps.iter().map(step).collect()
            }
            Self::NoAdjustment => vec!["reason = 'a scrip election'".into()],
            Self::Manual { thousandths, method } => {
                let method = if method == Method::Size { "size" } else { "position" };
                vec![format!("ratio = '{}'\nmethod = '{method}'\nreason = 'ruling'", rand(thousandths))]
            }
        }
    }
}

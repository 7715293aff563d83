//! The working that shows how a kind's formula came to its result.

use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::Ratio;

/// One line of a formula: `adjusted = spot - amount = 6.10 - 0.135 = 5.965`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Figure {
    pub name: String,
    pub rule: String,
    pub numbers: String,
    pub value: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
pub struct Working(pub Vec<Figure>);

impl Working {
    pub fn close(&mut self, close: &Ratio) -> Ratio {
        self.price("close", "the share's close on LDT", String::new(), close.clone())
    }

    pub fn one_for_one(&mut self) -> Ratio {
        self.factor("ratio", "one for one", String::new(), Ratio::whole(1))
    }

    pub fn price(&mut self, name: &str, rule: &str, numbers: String, value: Ratio) -> Ratio {
        self.0.push(Figure { name: name.into(), rule: rule.into(), numbers, value: value.price() });
        value
    }

    pub fn factor(&mut self, name: &str, rule: &str, numbers: String, value: Ratio) -> Ratio {
        self.0.push(Figure { name: name.into(), rule: rule.into(), numbers, value: value.figure() });
        value
    }
}

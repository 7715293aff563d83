//! Several events on one ex-date. Each works on the theoretical price that the one before leaves, and R is their product.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ActionKind, Rule, require_positive};
use crate::domain::{
    Amount, Invalid, Price, Ratio,
    refusal::Refusal,
    terms::{Figure, Key, KeyType, Method, Scaling, ShareOutcome, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Combined {
    steps: Vec<Step>,
}

/// One event among several.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
struct Step {
    #[serde(flatten)]
    #[schemars(with = "serde_json::Map<String, serde_json::Value>")]
    kind: ActionKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<Method>,
}

/// A step that lacks a key fails, so that the terms as a whole are incomplete.
impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Stored {
            #[serde(flatten)]
            kind: ActionKind,
            method: Option<Method>,
        }
        let Stored { kind, method } = Stored::deserialize(deserializer)?;
        if kind.is_complete() {
            Ok(Self { kind, method })
        } else {
            Err(serde::de::Error::custom("a step lacks a key"))
        }
    }
}

impl Combined {
    pub const KEYS: &[Key] = &[Key::required(
        "steps",
        KeyType::Steps,
        "The events in their order, each with its kind and that kind's keys",
    )];
    /// R is exact, so its digits grow with each.
    pub const MAX_STEPS: usize = 6;

    pub(super) fn kinds(&self) -> impl Iterator<Item = &ActionKind> {
        self.steps.iter().map(|step| &step.kind)
    }

    /// `size` if any step's method is. A step that names none has `default`, or else its kind's.
    pub(in crate::domain::terms) fn method_under(&self, default: Option<Method>) -> Option<Method> {
        let of_step =
            |step: &Step| step.kind.rule().method().map(|own| step.method.or(default).unwrap_or(own));
        self.steps.iter().filter_map(of_step).max_by_key(|method| *method == Method::Size)
    }

    fn rules(&self) -> impl Iterator<Item = &dyn Rule> {
        self.kinds().map(ActionKind::rule)
    }

    /// What is wrong with the place of this step among the others.
    fn misplaced(&self, place: usize, rule: &dyn Rule) -> Option<&'static str> {
        let is_after_unbundling =
            self.rules().take(place).any(|earlier| earlier.share_outcome() != ShareOutcome::Continues);
        let outcome = rule.share_outcome();
        if rule.priced_share().is_some() {
            Some(
                "a merger with cash is priced on another share's close, so it cannot be a step; put the cash in a step before it",
            )
        } else if outcome.ends_the_share() && place + 1 < self.steps.len() {
            Some("the share ceases with it, so it must be the last")
        } else if is_after_unbundling && outcome != ShareOutcome::Continues {
            Some("only one step may be an unbundling, a merger or a name change")
        } else if is_after_unbundling && rule.needs_close() {
            Some(
                "it needs a price, and the one that an unbundling leaves is not known; put it before the unbundling",
            )
        } else {
            None
        }
    }
}

impl Rule for Combined {
    fn method(&self) -> Option<Method> {
        self.method_under(None)
    }

    fn needs_close(&self) -> bool {
        self.rules().any(Rule::needs_close)
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        let mut all = Vec::new();
        for (number, step) in (1..).zip(&mut self.steps) {
            all.extend(
                step.kind.amounts().into_iter().map(|(key, amount)| (format!("step_{number}_{key}"), amount)),
            );
        }
        all
    }

    /// Only one that is on the scale of the close, since no step before it has changed the number of shares.
    fn share_price(&self) -> Option<Price> {
        self.rules().take_while(|rule| rule.shares_after() == Ratio::whole(1)).find_map(Rule::share_price)
    }

    fn dividend(&self) -> Ratio {
        let mut shares = Ratio::whole(1);
        let mut dividend = Ratio::whole(0);
        for rule in self.rules() {
            dividend = dividend + rule.dividend() * &shares;
            shares = shares * rule.shares_after();
        }
        dividend
    }

    fn share_outcome(&self) -> ShareOutcome {
        let mut outcomes = self.rules().map(Rule::share_outcome);
        outcomes.find(|outcome| *outcome != ShareOutcome::Continues).unwrap_or(ShareOutcome::Continues)
    }

    fn check(&self, method: Option<Method>) -> Result<(), Invalid> {
        if !(2..=Self::MAX_STEPS).contains(&self.steps.len()) {
            return Err(Invalid(format!("steps must be from 2 to {} events", Self::MAX_STEPS)));
        }
        for (place, step) in self.steps.iter().enumerate() {
            let rule = step.kind.rule();
            let own = rule.check(step.method.or(method)).err().map(|fault| fault.0);
            if let Some(fault) = own.as_deref().or(self.misplaced(place, rule)) {
                return Err(Invalid(format!("steps: in step {}, {fault}", place + 1)));
            }
        }
        Ok(())
    }

    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let mut price = if self.needs_close() { working.close(close) } else { close.clone() };
        let mut ratios: Vec<Ratio> = Vec::new();
        let mut before_unbundling = None;
        for (place, rule) in self.rules().enumerate() {
            if !rule.share_outcome().received().is_empty() {
                before_unbundling = Some(ratios.len());
            }
            let mut own = Working::default();
            let treatment = rule.treat(&price, &mut own)?;
            ratios.extend(treatment.scaling().map(|scaling| scaling.ratio.clone()));
            if self.rules().skip(place + 1).any(Rule::needs_close) {
                let numbers = format!(
                    "({} - {}) * {}",
                    price.price(),
                    rule.dividend().price(),
                    treatment.ratio().figure()
                );
                let left = (&price - rule.dividend()) * treatment.ratio();
                price = own.price("ex_price", "(price - dividend) * R", numbers, left);
                require_positive(close, &price)?;
            }
            let figures = own.0.into_iter().filter(|figure| figure.name != "close");
            working.0.extend(figures.map(|figure| of_step(place, figure)));
        }
        if ratios.is_empty() {
            return Ok(Treatment::NoAdjustment);
        }
        let numbers = ratios.iter().map(Ratio::figure).collect::<Vec<_>>().join(" * ");
        let ratio = working.factor("ratio", "the steps' ratios, multiplied", numbers, product(&ratios));
        let ratio_after_unbundling = before_unbundling.map(|count| product(&ratios[count..]));
        Ok(Treatment::Scale(Scaling { ratio_after_unbundling, ..Scaling::by(ratio) }))
    }
}

/// Only the first step works on the close itself.
fn of_step(place: usize, figure: Figure) -> Figure {
    let price = if place == 0 { "close".to_owned() } else { format!("step {place} ex price") };
    Figure {
        name: format!("step_{}_{}", place + 1, figure.name),
        rule: figure.rule.replace("close", &price),
        ..figure
    }
}

fn product(ratios: &[Ratio]) -> Ratio {
    ratios.iter().fold(Ratio::whole(1), |product, ratio| product * ratio)
}

//! The boxes for an action's terms. They come from the kind's keys, so a new kind needs nothing here.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::figures::label;
use crate::{
    commands::{
        Input,
        faults::{Fault, Subject},
    },
    domain::{
        event::Market,
        terms::{ActionKind, Combined, Key, KeyType, Terms},
    },
    formats::terms::step_key,
};

/// What the notice behind a form's terms says.
#[derive(Default)]
pub struct Notice {
    pub name: Option<String>,
    /// Its words for each key.
    pub words: BTreeMap<String, String>,
    pub notes: Vec<String>,
    /// What it leaves in doubt, for a person to settle.
    pub problems: Vec<String>,
    /// Its amounts are in this market's units.
    pub market: Market,
}

/// One box of a form, whether for a command's field or for a key of its terms.
pub struct Control {
    pub name: String,
    pub label: String,
    pub help: Markup,
    pub choices: Option<&'static [&'static str]>,
    pub hint: String,
    pub is_required: bool,
}

/// The boxes of one kind of terms.
pub struct Controls {
    pub main: Vec<Control>,
    /// Each step's title, and its boxes.
    pub steps: Vec<(String, Vec<Control>)>,
    /// Those of the rulebook, the method and the rounding.
    pub conventions: Vec<Control>,
}

impl Controls {
    /// `values` give the kind of each step.
    pub fn of(kind: &str, values: &Input, notice: &Notice) -> Self {
        let (common, conventions) =
            Terms::KEYS.split_at(Terms::KEYS.iter().position(|key| key.name == "rulebook").unwrap_or(0));
        let (naming, rest): (Vec<&Key>, Vec<&Key>) = common
            .iter()
            .filter(|key| key.name != "kind")
            .partition(|key| ["id", "share"].contains(&key.name));
        let own = ActionKind::keys(kind).iter().filter(|key| !matches!(key.form, KeyType::Steps));
        let of_terms = |key: &Key| control(key, key.name, notice);
        let step = |(number, kind): (usize, String)| {
            let keys = ActionKind::keys(&kind).iter().chain([&Terms::METHOD]);
            let controls = keys.map(|key| control(key, &step_key(number, key.name), notice)).collect();
            (format!("Step {number}: {}", label(&kind)), controls)
        };
        Self {
            main: naming.into_iter().chain(own).chain(rest).map(of_terms).collect(),
            steps: (1..).zip(step_kinds(values)).filter(|_| kind == "combined").map(step).collect(),
            conventions: conventions.iter().map(of_terms).collect(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        let of_steps = self.steps.iter().flat_map(|(_, controls)| controls);
        self.main.iter().chain(of_steps).chain(&self.conventions).any(|control| control.name == name)
    }
}

pub fn step_kinds(values: &Input) -> Vec<String> {
    let kinds = (1..=Combined::MAX_STEPS)
        .map_while(|number| values.text(&format!("terms.{}", step_key(number, "kind"))));
    kinds.take_while(|kind| ActionKind::STEPS.contains(&kind.as_str())).collect()
}

fn control(key: &Key, name: &str, notice: &Notice) -> Control {
    let name = format!("terms.{name}");
    let is_about_it = |problem: &&String| matches!(Fault::of_terms(problem).subject, Subject::Field(names) if names[0] == name);
    let problem = notice.problems.iter().find(is_about_it);
    let help = html! {
        (key.help)
        @if let KeyType::Tables(keys) = key.form { ": " (keys.iter().map(|key| key.name).collect::<Vec<_>>().join(", ")) }
        @if let Some(words) = notice.words.get(key.name) { q { (words) } }
        @if let Some(problem) = problem { strong.doubt { "To settle: " (problem) } }
    };
    let Market { currency, minor_unit, .. } = &notice.market;
    let money =
        currency.show("0.10") + &minor_unit.as_ref().map(|unit| format!(" or 10{unit}")).unwrap_or_default();
    let hint = match key.form {
        KeyType::Date => "YYYY-MM-DD",
        KeyType::Price | KeyType::Amount => &money,
        KeyType::Shares => "4, 0.25 or 1/3",
        KeyType::Codes => "{ ADWQ = \"ADWX\" }",
        KeyType::Tables(_) => "[{ key = \"value\", ... }]",
        _ => "",
    };
    let choices = match key.form {
        KeyType::Choice(choices) => Some(choices),
        KeyType::Flag => Some(&["true", "false"][..]),
        _ => None,
    };
    // An amount in doubt must be given, if only as 0, since an empty box would pass for none.
    let is_required = key.required || (problem.is_some() && matches!(key.form, KeyType::Amount));
    Control { name, label: label(key.name), help, choices, hint: hint.into(), is_required }
}

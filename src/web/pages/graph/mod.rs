//! Lineage as a picture. Each box has the figures of its own time, and leads to the positions of that time.

mod drawing;

use std::collections::BTreeMap;

use maud::{Markup, html};

use self::drawing::{Graph, Node};
use crate::{
    domain::{
        ContractCode, Date, Price, Quantity, day_before,
        view::{ContractRow, Lineage, LineageRow},
    },
    web::html::{Viewer, number},
};

/// A lane for each contract, with a box before and after each action that reached it.
pub fn family(viewer: &Viewer, lineage: &Lineage) -> Markup {
    let mut family = Family { viewer, lineage, graph: Graph::default(), last: BTreeMap::new() };
    let is_listed_by_a_run = |code: &ContractCode| {
        lineage
            .adjustments
            .iter()
            .any(|step| step.to_contract.as_ref() == Some(code) && step.from_contract != *code)
    };
    for row in lineage.contracts.iter().filter(|row| !is_listed_by_a_run(&row.code)) {
        family.add(row, family.graph.new_lane());
    }
    // An expiry move leaves each contract as it is.
    for steps in
        lineage.adjustments.chunk_by(|a, b| a.action == b.action).filter(|steps| !steps[0].is_expiry_move())
    {
        family.graph.dates.push(steps[0].ex_date.to_string());
        let mut by_contract: BTreeMap<&ContractCode, Vec<&LineageRow>> = BTreeMap::new();
        for step in steps {
            by_contract.entry(&step.from_contract).or_default().push(step);
        }
        for steps in by_contract.values() {
            family.follow(steps);
        }
    }
    family.graph.draw("The contract's family through time")
}

struct Family<'a> {
    viewer: &'a Viewer,
    lineage: &'a Lineage,
    graph: Graph,
    /// Each contract's latest box.
    last: BTreeMap<&'a ContractCode, usize>,
}

impl<'a> Family<'a> {
    fn contract(&self, code: &ContractCode) -> Option<&'a ContractRow> {
        self.lineage.contracts.iter().find(|row| row.code == *code)
    }

    /// In the latest column, with the figures of the page's own time.
    fn add(&mut self, row: &'a ContractRow, lane: usize) -> usize {
        let node = self.graph.add(Node {
            column: self.graph.dates.len(),
            lane,
            class: row.status,
            target: self.viewer.link("/lists/positions", &[("contract", row.code.as_str())]),
            lines: [
                row.code.to_string(),
                format!("{}, {}", row.deliverable(), row.class),
                format!("{}, open interest {}", row.status, number(row.open_interest)),
            ],
        });
        self.last.insert(&row.code, node);
        node
    }

    /// What one run did to one contract.
    fn follow(&mut self, steps: &[&LineageRow]) {
        let first = steps[0];
        let (Some(row), Some(&source)) =
            (self.contract(&first.from_contract), self.last.get(&first.from_contract))
        else {
            return;
        };
        self.put_in_the_past(source, row, steps);

        let lane = self.graph.nodes[source].lane;
        let in_place = steps.iter().find(|step| step.to_contract.as_ref().is_none_or(|to| *to == row.code));
        let goes_on = in_place.is_some() || row.ceased_on != Some(first.ex_date);
        if goes_on {
            let next = self.add(row, lane);
            self.graph.join(source, next, in_place.copied());
        }
        let moved = steps.iter().find(|step| step.to_contract.as_ref().is_some_and(|to| *to != row.code));
        if let Some(successor) = moved.and_then(|step| self.contract(step.to_contract.as_ref()?)) {
            let next = self.add(successor, if goes_on { self.graph.new_lane() } else { lane });
            self.graph.join(source, next, moved.copied());
        }
    }

    fn put_in_the_past(&mut self, node: usize, row: &ContractRow, steps: &[&LineageRow]) {
        let ex_date = steps[0].ex_date;
        let open_interest: Quantity = steps.iter().map(|step| step.before).sum();
        // A basket stays as it is until a run changes it, and that run says what it was.
        let later = self
            .lineage
            .adjustments
            .iter()
            .filter(|step| step.from_contract == row.code && step.ex_date >= ex_date);
        let delivered =
            later.filter_map(|step| step.from_delivers.clone()).next().unwrap_or_else(|| row.deliverable());
        let node = &mut self.graph.nodes[node];
        node.class = "past";
        node.target = positions(self.viewer, &row.code, day_before(ex_date));
        node.lines[1] = format!("{delivered}, {}", row.class);
        node.lines[2] = format!("open interest {} at LDT", number(open_interest));
    }
}

fn positions(viewer: &Viewer, contract: &ContractCode, day: Date) -> String {
    viewer.link("/lists/positions", &[("contract", contract.as_str()), ("as_of", &day.to_string())])
}

/// One series' strikes through time. Two that merge run into one box. `after` has each step's new open interest.
pub fn path(viewer: &Viewer, steps: &[LineageRow], after: &[Quantity]) -> Markup {
    type Place<'a> = (&'a ContractCode, Option<Date>, Option<Price>);
    let mut graph = Graph::default();
    let mut last: BTreeMap<Place, usize> = BTreeMap::new();
    let steps: Vec<(&LineageRow, &Quantity)> = steps.iter().zip(after).collect();
    for of_run in steps.chunk_by(|(a, _), (b, _)| a.action == b.action) {
        graph.dates.push(of_run[0].0.ex_date.to_string());
        let column = graph.dates.len();
        let mut next: BTreeMap<Place, usize> = BTreeMap::new();
        for (step, after) in of_run {
            let node = |(contract, expiry, strike): Place, column, lane, day, figure| Node {
                column,
                lane,
                class: "past",
                target: positions(viewer, contract, day),
                lines: [
                    strike.map_or(step.kind.to_string(), |strike| format!("{} {strike}", step.kind)),
                    expiry.map_or(contract.to_string(), |expiry| format!("{contract} {expiry}")),
                    figure,
                ],
            };
            let from = (&step.from_contract, step.expiry, step.from_strike);
            let source = match last.get(&from) {
                Some(source) => *source,
                None => {
                    let figure = format!(
                        "open interest {} {}",
                        number(step.before),
                        if step.is_expiry_move() { "before" } else { "at LDT" }
                    );
                    graph.add(node(from, column - 1, graph.new_lane(), day_before(step.ex_date), figure))
                }
            };
            let to = (
                step.to_contract.as_ref().unwrap_or(&step.from_contract),
                step.to_expiry.or(step.expiry),
                step.to_strike.or(step.from_strike),
            );
            let target = match next.get(&to) {
                Some(target) => *target,
                None => {
                    let figure = format!("open interest {} on that day", number(after));
                    graph.add(node(to, column, graph.nodes[source].lane, step.ex_date, figure))
                }
            };
            next.insert(to, target);
            graph.join(source, target, Some(step));
        }
        last = next;
    }
    html! { @if !steps.is_empty() { (graph.draw("The series' path")) } }
}

//! A contract's family as a tree.

use crate::{
    domain::view::{ContractRow, Lineage, LineageRow},
    formats::document::{Block, Document},
};

struct Node {
    label: String,
    children: Vec<Node>,
}

pub fn lineage(lineage: &Lineage) -> Document {
    let is_root = |contract: &&ContractRow| {
        lineage.contracts.iter().all(|other| Some(&other.code) != contract.parent.as_ref())
    };
    let mut lines = Vec::new();
    for root in lineage.contracts.iter().filter(is_root) {
        draw(&contract(lineage, root), "", "", &mut lines);
    }
    Document::list(&lineage.adjustments).block(Block::Lines(lines))
}

/// Under a contract, each action on it; under an action, its series and the contracts that it listed.
fn contract(lineage: &Lineage, row: &ContractRow) -> Node {
    let ContractRow { code, class, status, open_interest, .. } = row;
    let children = || lineage.contracts.iter().filter(|child| child.parent.as_ref() == Some(code));
    let adjustments: Vec<&LineageRow> =
        lineage.adjustments.iter().filter(|adjustment| adjustment.from_contract == *code).collect();
    let by_action = adjustments.chunk_by(|a, b| a.action == b.action).map(|adjustments| {
        let LineageRow { action, action_kind, ex_date, ratio, .. } = adjustments[0];
        let listed = children().filter(|child| child.action.as_ref() == Some(action));
        let change = match adjustments[0].from_delivers.as_ref().zip(adjustments[0].to_delivers.as_ref()) {
            Some((from, to)) => format!("{from} → {to}"),
            None if adjustments[0].is_expiry_move() => String::new(),
            None => format!("ratio {}", ratio.0),
        };
        Node {
            label: format!("{ex_date}  {action}  {}  {change}", action_kind.replace('_', " "))
                .trim_end()
                .into(),
            children: adjustments
                .iter()
                .map(|adjustment| series(adjustment))
                .chain(listed.map(|child| contract(lineage, child)))
                .collect(),
        }
    });
    let without_steps = children().filter(|child| {
        adjustments.iter().all(|adjustment| Some(&adjustment.action) != child.action.as_ref())
    });
    let delivers = row.deliverable();
    let since = row.terminated_on.map(|date| format!(" on {date}")).unwrap_or_default();
    Node {
        label: format!("{code}  {delivers}  {class}, {status}{since}, open interest {open_interest}"),
        children: without_steps.map(|child| contract(lineage, child)).chain(by_action).collect(),
    }
}

fn series(adjustment: &LineageRow) -> Node {
    let expiry = match (adjustment.expiry, adjustment.to_expiry) {
        (Some(from), Some(to)) if from != to => format!(" {from} → {to}"),
        (Some(expiry), _) => format!(" {expiry}"),
        (None, _) => String::new(),
    };
    let strike = match (adjustment.from_strike, adjustment.to_strike) {
        (Some(from), Some(to)) if !adjustment.is_expiry_move() => format!(", strike {from} → {to}"),
        (Some(from), _) => format!(", strike {from}"),
        _ => String::new(),
    };
    let label = format!(
        "{}{expiry}{strike}, open interest {} → {}",
        adjustment.kind, adjustment.before, adjustment.after
    );
    Node { label, children: Vec::new() }
}

fn draw(node: &Node, branch: &str, indent: &str, lines: &mut Vec<String>) {
    lines.push(format!("{branch}{}", node.label));
    for (place, child) in node.children.iter().enumerate() {
        let (branch, below) =
            if place + 1 == node.children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        draw(child, &format!("{indent}{branch}"), &format!("{indent}{below}"), lines);
    }
}

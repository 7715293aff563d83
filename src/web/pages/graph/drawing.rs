//! Boxes and arrows as SVG. Time runs from left to right, with a column for each action.

use maud::{Markup, html};

use crate::{domain::view::LineageRow, web::html::label};

const WIDTH: usize = 214;
const HEIGHT: usize = 74;
const GAP: usize = 180;
const LANE: usize = 104;
const TOP: usize = 30;

pub struct Node {
    pub column: usize,
    pub lane: usize,
    pub class: &'static str,
    pub target: String,
    pub lines: [String; 3],
}

struct Edge {
    from: usize,
    to: usize,
    /// The action, and what it did. An edge without them only shows that a contract goes on.
    words: Option<[String; 2]>,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Of each column but the first.
    pub dates: Vec<String>,
}

impl Graph {
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn new_lane(&self) -> usize {
        self.nodes.iter().map(|node| node.lane + 1).max().unwrap_or(0)
    }

    pub fn join(&mut self, from: usize, to: usize, step: Option<&LineageRow>) {
        let is_first = self.edges.iter().all(|edge| edge.to != to);
        let words = step.filter(|_| is_first).map(|step| {
            let change = match step.to_delivers {
                Some(_) => format!("on {} in the basket", step.share),
                None if step.is_expiry_move() => "the same positions".into(),
                None => format!("ratio {}", cut(&step.ratio.0, 11)),
            };
            [cut(&format!("{} {}", step.action, label(step.action_kind)), 26), change]
        });
        self.edges.push(Edge { from, to, words });
    }

    pub fn draw(&self, title: &str) -> Markup {
        let width = (self.dates.len() + 1) * (WIDTH + GAP) - GAP + 2;
        let height = TOP + self.new_lane() * LANE - (LANE - HEIGHT) + 2;
        html! {
            div.scroll.graph {
                svg width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) } role="group" aria-label=(title) {
                    defs {
                        marker #arrow viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto" {
                            path d="M0 0 8 4 0 8z" {}
                        }
                    }
                    @for (column, date) in (1..).zip(&self.dates) {
                        text.date x=(1 + column * (WIDTH + GAP)) y="16" { "from " (date) }
                    }
                    @for edge in &self.edges { (self.arrow(edge)) }
                    @for node in &self.nodes { (node.draw()) }
                }
            }
        }
    }

    fn arrow(&self, edge: &Edge) -> Markup {
        let (left, from) = self.nodes[edge.from].corner();
        let (right, to) = self.nodes[edge.to].corner();
        let left = left + WIDTH;
        let from = from + HEIGHT / 2;
        let to = to + HEIGHT / 2;
        let line =
            format!("M{left} {from} C{} {from} {} {to} {} {to} H{right}", left + 16, left + 4, left + 20);
        html! {
            path.edge marker-end="url(#arrow)" d=(line) {}
            @if let Some([action, change]) = &edge.words {
                text.label x=(right - GAP / 2 + 6) y=(to - 7) { (action) }
                text.label x=(right - GAP / 2 + 6) y=(to + 16) { (change) }
            }
        }
    }
}

impl Node {
    fn corner(&self) -> (usize, usize) {
        (1 + self.column * (WIDTH + GAP), TOP + self.lane * LANE)
    }

    fn draw(&self) -> Markup {
        let (x, y) = self.corner();
        html! {
            a href=(self.target) {
                g class={ "node " (self.class) } {
                    title { (self.lines.join(", ")) }
                    rect x=(x) y=(y) width=(WIDTH) height=(HEIGHT) rx="6" {}
                    @for (line, text) in self.lines.iter().enumerate() {
                        text.name[line == 0] x=(x + 12) y=(y + 23 + line * 19) { (cut(text, 34)) }
                    }
                }
            }
        }
    }
}

fn cut(text: &str, length: usize) -> String {
    if text.chars().count() > length {
        text.chars().take(length - 1).chain(['…']).collect()
    } else {
        text.into()
    }
}

//! Plays a scenario: a text file of commands, run with `--format json`, and what they must give.
//!
//! ```text
//! file NAME       starts an input file; its lines follow, each behind "| "
//! $ ARGS          must exit 0
//! - ARGS          must exit 0 and append no event
//! ! ARGS          must exit 1 and append no event
//! % ARGS          must exit 1, and may append events, as an incomplete `night` does
//! ? ARGS          may exit 0 or 1; the steps that follow judge it
//! = a,b,c         the last command's rows, header first; other keys and row order are ignored
//! : KEY           narrows the last command's JSON to one key, for the checks that follow
//! . PATH VALUE    a value in the last command's JSON; VALUE ending in ~ may be one last digit off
//! ~ TEXT          the last command's output holds TEXT, in any letter case
//! @ NAME [PATH]   remembers the head seq, or a value of the last JSON, as {NAME}; {here} is the scenario's folder
//! ```

use std::collections::BTreeMap;
use std::fs;

use rust_decimal::Decimal;
use serde_json::Value;

use super::{Ledger, Run};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scenarios");

struct Step<'a> {
    /// The file and line, for a failure.
    at: String,
    mark: &'a str,
    lines: Vec<&'a str>,
}

pub fn play(file: &str) {
    let text = fs::read_to_string(format!("{FOLDER}/{file}")).expect(file);
    let ledger = Ledger::empty();
    let mut names = BTreeMap::from([("here", FOLDER.to_owned())]);
    let (mut target, mut last) = ("", Run::default());
    for Step { at, mark, lines } in steps(file, &text) {
        let line = lines[0];
        match mark {
            "file" => target = line,
            "|" => ledger.file(target, &(lines.join("\n") + "\n")),
            "$" | "-" | "!" | "%" | "?" => {
                let fill =
                    |args: String, (name, value): (_, &String)| args.replace(&format!("{{{name}}}"), value);
                let args = names.iter().fold(line.to_owned(), fill);
                let head = matches!(mark, "-" | "!").then(|| ledger.head());
                last = ledger.run(&format!("--format json {args}"));
                let is_refused = matches!(mark, "!" | "%") || mark == "?" && last.status != Some(0);
                assert_eq!(last.status, Some(i32::from(is_refused)), "{at}: {args}: {}", last.stderr);
                assert!(head.is_none_or(|head| head == ledger.head()), "{at}: {args} appended events");
            }
            "=" => check_rows(&at, &find(&at, &last, ""), &lines),
            ":" => last.stdout = find(&at, &last, line).to_string(),
            "." => {
                let (path, wanted) = line.split_once(' ').expect(&at);
                check_value(&at, &cell(&find(&at, &last, path)), wanted);
            }
            "~" => {
                let output = format!("{}{}", last.stdout, last.stderr);
                assert!(
                    output.to_lowercase().contains(&line.to_lowercase()),
                    "{at}: no {line:?} in {output}"
                );
            }
            "@" => {
                let (name, value) = match line.split_once(' ') {
                    Some((name, path)) => (name, cell(&find(&at, &last, path))),
                    None => (line, ledger.head().to_string()),
                };
                names.insert(name, value);
            }
            _ => panic!("{at}: unknown mark {mark:?}"),
        }
    }
}

/// A run of `|` or `=` lines is one step.
fn steps<'a>(file: &str, text: &'a str) -> Vec<Step<'a>> {
    let mut steps: Vec<Step> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let (mark, rest) = line.split_once(' ').unwrap_or((line, ""));
        match (mark, steps.last_mut()) {
            ("" | "#", _) => {}
            ("|" | "=", Some(step)) if step.mark == mark => step.lines.push(rest),
            _ => steps.push(Step { at: format!("{file}:{number}"), mark, lines: vec![rest] }),
        }
    }
    assert!(!steps.is_empty(), "{file} has no steps");
    steps
}

fn find(at: &str, run: &Run, path: &str) -> Value {
    let json: Value = serde_json::from_str(&run.stdout).expect(at);
    let pointer: String = path.split_terminator('.').map(|key| format!("/{key}")).collect();
    json.pointer(&pointer).unwrap_or_else(|| panic!("{at}: no {path} in {json}")).clone()
}

fn check_rows(at: &str, json: &Value, table: &[&str]) {
    let cells = |row: &Value| -> Vec<String> {
        let get = |key| row.get(key).unwrap_or_else(|| panic!("{at}: no {key} in {row}"));
        table[0].split(',').map(get).map(cell).collect()
    };
    let mut found: Vec<_> = json.as_array().expect(at).iter().map(cells).collect();
    let mut wanted: Vec<Vec<_>> = table[1..].iter().map(|row| row.split(',').map(plain).collect()).collect();
    found.sort();
    wanted.sort();
    assert_eq!(found, wanted, "{at}: {}", table[0]);
}

fn check_value(at: &str, found: &str, wanted: &str) {
    let Some(printed) = wanted.strip_suffix('~') else {
        return assert_eq!(found, plain(wanted), "{at}");
    };
    let [found, printed] = [found, printed].map(|text| text.parse::<Decimal>().expect(at));
    assert!((found - printed).abs() <= Decimal::new(1, printed.scale()), "{at}: {found} is not {wanted}");
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => plain(text),
        other => other.to_string(),
    }
}

/// One spelling for each number, so that 5.970 equals 5.97.
fn plain(text: &str) -> String {
    text.parse::<Decimal>().map_or_else(|_| text.to_owned(), |number| number.normalize().to_string())
}

//! Reading `.env`. Its parser drops what follows a `$` or a `#` without a word, so a value that it would cut is refused.

use std::{collections::HashMap, env, path::Path};

use crate::{
    domain::refusal::Refusal,
    formats::{Limit, Upload},
};

const FILE: &str = ".env";

/// Only this folder's: one found in a parent could point at another ledger unnoticed.
pub fn load() -> Result<(), Refusal> {
    let path = Path::new(FILE);
    if !path.is_file() {
        return Ok(());
    }
    let text = Upload::open(path, Limit::SMALL)?.unix_text()?;
    let unreadable = |fault: String| Refusal::UnreadableFile { file: FILE.into(), fault };
    if let Some(fault) = first_fault(&text, |name| env::var_os(name).is_some()) {
        return Err(unreadable(fault));
    }
    // The parser's own message would quote the line, password and all.
    dotenvy::from_read(text.as_bytes()).map_err(|_| {
        unreadable("it cannot be read as lines of NAME=VALUE; quote a value that holds spaces".into())
    })
}

/// Other programs may share the file, so a fault counts only if it reaches a variable that exdate reads.
fn first_fault(text: &str, is_set: impl Fn(&str) -> bool) -> Option<String> {
    let mut faults: HashMap<&str, Option<String>> = HashMap::new();
    for (number, line) in (1..).zip(text.lines()) {
        let Some((name, value)) = assignment(line).filter(|(name, _)| !is_set(name)) else { continue };
        let cut_by = |mark: &str| {
            format!("on line {number}, {name} would be misread at its {mark}; put the value in single quotes")
        };
        let mut fault = None;
        for mark in marks(value) {
            fault = fault.or(match mark {
                Mark::Variable(Some(used)) if is_set(used) => None,
                Mark::Variable(Some(used)) if faults.contains_key(used) => faults[used].clone(),
                Mark::Variable(_) => Some(cut_by("$, which names no variable that is set")),
                Mark::Comment(rest) if may_be_value(name, value, rest) => Some(cut_by("#")),
                Mark::Comment(_) => None,
            });
        }
        if fault.is_some() && is_ours(name) {
            return fault;
        }
        faults.insert(name, fault);
    }
    None
}

fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once('=')?;
    let name = name.trim().trim_start_matches("export ").trim_start();
    (!name.starts_with('#')).then_some((name, value))
}

fn is_ours(name: &str) -> bool {
    name == "DATABASE_URL" || name.starts_with("EXDATE_") || name.starts_with("PG")
}

/// Whether a `#` with this `rest` looks more like part of the value than like a comment.
fn may_be_value(name: &str, value: &str, rest: &str) -> bool {
    value.starts_with('#') || ((name.contains("PASS") || name.contains("SECRET")) && !rest.starts_with(' '))
}

/// A place where the parser does not take a value as it is written.
enum Mark<'a> {
    /// A `$`, and the name after it if the parser would read that whole.
    Variable(Option<&'a str>),
    /// What follows a `#` that starts a comment.
    Comment(&'a str),
}

fn marks(value: &str) -> Vec<Mark<'_>> {
    let mut marks = Vec::new();
    let mut quote = None;
    let mut characters = value.char_indices();
    while let Some((place, character)) = characters.next() {
        let (before, rest) = (&value[..place], &value[place + character.len_utf8()..]);
        match (quote, character) {
            (Some(open), _) if character == open => quote = None,
            (Some('\''), _) => {}
            (None, '\'' | '"') => quote = Some(character),
            (_, '\\') => _ = characters.next(),
            (_, '$') => marks.push(Mark::Variable(variable_at(rest))),
            (None, '#') if before.is_empty() || before.ends_with([' ', '\t']) => {
                marks.push(Mark::Comment(rest));
                break;
            }
            _ => {}
        }
    }
    marks
}

/// Without braces, the parser would end a name at its first underscore.
fn variable_at(text: &str) -> Option<&str> {
    if let Some(braced) = text.strip_prefix('{') {
        return braced.split_once('}').map(|(name, _)| name);
    }
    let name = text.split(|character: char| !character.is_alphanumeric() && character != '_').next()?;
    (!name.is_empty() && !name.contains('_')).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(text: &str) -> Option<String> {
        first_fault(text, |name| ["HOME", "PGUSER"].contains(&name))
    }

    #[test]
    fn what_the_parser_reads_rightly_passes() {
        for text in [
            "PGPASSWORD='a$b #c'",
            r#"PGPASSWORD="a\$b #c" # the writer's"#,
            "PGPASSWORD=a#b",
            "EXDATE_DATA_DIR=$HOME/ledger #mine",
            "EXDATE_ACTOR= # nobody",
            "A_B='x$y'\nexport DATABASE_URL=postgres://ann:${A_B}@host/book",
            "# PGPASSWORD=a$b",
            "OTHER_PROGRAMS_SECRET=a$b",
            "PGUSER=overruled$anyway",
        ] {
            assert_eq!(fault(text), None, "{text}");
        }
    }

    #[test]
    fn what_it_would_cut_is_named_by_its_line_and_never_shown() {
        for (text, place) in [
            ("PGPASSWORD=a$secret", "line 1, PGPASSWORD"),
            ("PGPASSWORD=\"secret$$\"", "line 1, PGPASSWORD"),
            ("PGPASSWORD=#secret", "line 1, PGPASSWORD"),
            ("PGPASSWORD=a #secret", "line 1, PGPASSWORD"),
            ("\nA=a$secret\nB=${A}\nDATABASE_URL=postgres://ann:${B}@host/book", "line 2, A"),
            ("A_B=secret\nexport PGPASSWORD=$A_B", "line 2, PGPASSWORD"),
        ] {
            let fault = fault(text).expect(text);
            assert!(fault.contains(place) && !fault.contains("secret"), "{text}: {fault}");
        }
    }
}

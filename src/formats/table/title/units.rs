//! What titles state about units, as in `Prices in rand, fees in cents`.

use super::Title;
use crate::{
    domain::event::Market,
    formats::table::{
        fields::{OTHER_AMOUNTS, is_among},
        unit::Unit,
    },
};

/// The amounts that a unit is stated for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Subject {
    Strikes,
    Premiums,
    Prices,
    /// Fees, margins and other amounts that are not imported.
    Other,
    Unspecified,
}

struct Statement {
    subject: Subject,
    unit: Unit,
    title: Title,
}

#[derive(Default)]
pub struct UnitStatements(Vec<Statement>);

#[derive(Clone, Copy, Default)]
struct Word<'a> {
    text: &'a str,
    starts_clause: bool,
}

impl UnitStatements {
    /// Each unit applies to the subjects since the previous unit, in the last clause that names any.
    pub fn add_title(&mut self, title: &Title, market: &Market) {
        let words = split_words(&title.text);
        let mut subjects = Vec::new();
        let mut is_new_clause = false;
        for (index, word) in words.iter().enumerate() {
            let previous = index.checked_sub(1).map_or("", |index| words[index].text);
            is_new_clause |= word.starts_clause;
            if let Some(subject) = parse_subject(previous, word.text) {
                if std::mem::take(&mut is_new_clause) {
                    subjects.clear();
                }
                subjects.push(subject);
            } else if let Some(unit) = parse_unit(previous, *word, words.get(index + 1).copied(), market) {
                if subjects.is_empty() {
                    subjects.push(Subject::Unspecified);
                }
                self.0.extend(subjects.drain(..).map(|subject| Statement {
                    subject,
                    unit,
                    title: title.clone(),
                }));
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The title that gives `column` a unit other than the market's currency. The most specific subject decides.
    pub fn find_other_unit(&self, column: &str) -> Option<&Title> {
        let specific = if column == "strike" { Subject::Strikes } else { Subject::Premiums };
        let subject = [specific, Subject::Prices, Subject::Unspecified]
            .into_iter()
            .find(|subject| self.0.iter().any(|statement| statement.subject == *subject))?;
        let statement = self.0.iter().find(|it| it.subject == subject && it.unit != Unit::Major)?;
        Some(&statement.title)
    }
}

fn split_words(text: &str) -> Vec<Word<'_>> {
    let clauses =
        text.split(['.', ';', '(', ')', '[', ']', '|', '\u{2013}']).flat_map(|part| part.split(" - "));
    clauses
        .flat_map(|clause| {
            let words =
                clause.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
            words.enumerate().map(|(index, text)| Word { text, starts_clause: index == 0 })
        })
        .collect()
}

fn parse_subject(previous: &str, word: &str) -> Option<Subject> {
    // As in `strike prices` and `prices excluding fees`.
    if is_among(previous, "strike excluding excl including incl before after of")
        && !is_among(word, "strikes")
    {
        return None;
    }
    let subjects = [
        (Subject::Strikes, "strike strikes"),
        (Subject::Premiums, "premium premiums"),
        (Subject::Prices, "price prices close closes quotes"),
        (Subject::Other, OTHER_AMOUNTS),
    ];
    subjects.into_iter().find(|(_, names)| is_among(word, names)).map(|(subject, _)| subject)
}

fn parse_unit(previous: &str, word: Word, next: Option<Word>, market: &Market) -> Option<Unit> {
    let unit = Unit::from_word(word.text, market).filter(|_| !is_among(previous, "not per"))?;
    let follows_in = is_among(previous, "in");
    let next_text = next.unwrap_or_default().text;
    let is_stated = match unit {
        // `(c)` before other words is a copyright sign.
        _ if word.text.len() == 1 => follows_in || (word.starts_clause && next.is_none()),
        Unit::Minor => true,
        // `ZAR cents` are cents.
        Unit::Major if next_text.len() > 1 && Unit::from_word(next_text, market) == Some(Unit::Minor) => {
            false
        }
        // A currency may also be part of a name, as in `Rand Merchant Bank`.
        Unit::Major | Unit::Foreign => {
            follows_in || next.is_none_or(|next| next.starts_clause) || parse_subject("", next_text).is_some()
        }
    };
    is_stated.then_some(unit)
}

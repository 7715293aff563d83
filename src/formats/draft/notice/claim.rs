//! Each place where a notice states a value is a claim. A value stands only if all its claims agree.

use crate::formats::draft::{Draft, Found};

#[derive(Debug, Clone)]
pub struct Claim {
    /// What the words may mean: two things for `1,200`, and nothing for a Monday that fell on a Tuesday.
    pub readings: Vec<String>,
    pub words: String,
}

impl Claim {
    pub fn new(readings: impl IntoIterator<Item = impl ToString>, words: &str) -> Self {
        let mut readings: Vec<_> = readings.into_iter().map(|reading| reading.to_string()).collect();
        readings.dedup();
        Self { readings, words: words.trim().into() }
    }

    fn cited(&self) -> String {
        format!("{} in \"{}\"", self.readings.join(" or "), self.words)
    }
}

impl Draft {
    pub(super) fn require(&mut self, key: &'static str, claims: &[Claim]) -> Option<String> {
        if claims.is_empty() {
            self.problems.push(format!("{key} is missing: no words in the notice were found to give it"));
        }
        self.settle(key, claims)
    }

    /// For a value that no figure rests on, so that a doubt about it is only noted.
    pub(super) fn offer(&mut self, key: &'static str, claims: &[Claim]) {
        let earlier = self.problems.len();
        self.settle(key, claims);
        self.notes.extend(self.problems.drain(earlier..));
    }

    /// Records the one value that fits every claim, or else the problem.
    pub(super) fn settle(&mut self, key: &'static str, claims: &[Claim]) -> Option<String> {
        match agreed(claims.first()?, claims) {
            Ok(value) => {
                let mut words: Vec<_> = claims.iter().map(|claim| claim.words.as_str()).collect();
                words.dedup();
                words.truncate(2);
                self.values.push(Found { key, value: value.clone().into(), words: words.join(" … ") });
                Some(value)
            }
            Err(fault) => {
                self.problems.push(format!("{key} {fault}"));
                None
            }
        }
    }
}

fn agreed(first: &Claim, claims: &[Claim]) -> Result<String, String> {
    if let Some(Claim { words, .. }) = claims.iter().find(|claim| claim.readings.is_empty()) {
        return Err(format!("cannot be as stated: \"{words}\" is impossible or contradicts itself"));
    }
    let mut readings = first.readings.clone();
    for claim in claims {
        readings.retain(|reading| claim.readings.contains(reading));
        if readings.is_empty() {
            return Err(format!("is given in two ways: {}, but {}", first.cited(), claim.cited()));
        }
    }
    match readings.as_slice() {
        [value] => Ok(value.clone()),
        _ => Err(format!("is ambiguous: {}", first.cited())),
    }
}

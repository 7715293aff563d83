//! From a notice or an MT564 message to terms for a person to check. Nothing is guessed.

mod mt564;
mod notice;
pub(super) mod pdf;

use std::{borrow::Cow, collections::BTreeMap, fmt::Write};

use mt564::NoDraft;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{Limit, Upload, document::plain, output::printable, terms::to_box};
use crate::domain::{
    Currency,
    refusal::{Refusal, Warning},
    terms::{ActionKind, KeyType, Source, Submission, Terms},
};

/// The most of a notice's words that are kept for one value.
const MAX_WORDS: usize = 300;
const MAX_TEXT_MIB: usize = 1;

#[derive(Debug, Default)]
pub struct Draft {
    pub values: Vec<Found>,
    /// Each value that is missing, or that the source gives in two ways. Such a value is left out of `values`.
    pub problems: Vec<String>,
    /// What the reader should know, such as that these terms replace earlier ones.
    pub notes: Vec<String>,
}

/// One key of the terms, and the words that it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub key: &'static str,
    /// As text, with money in plain rand or with its currency, and dates in ISO form; or an array of objects of such text.
    pub value: Value,
    pub words: String,
}

/// Does the slow part of reading a PDF now, so that a later [`read`] of it, or of a copy, is quick.
pub fn read_ahead(upload: &Upload) {
    text(upload).ok();
}

fn text(upload: &Upload) -> Result<Cow<'_, str>, Refusal> {
    upload.require_within(Limit::NOTICE)?;
    if !pdf::is_pdf(&upload.bytes) {
        return upload.text();
    }
    match upload.pdf_text.get_or_init(|| pdf::text(&upload.bytes)) {
        Ok(text) => Ok(text.into()),
        Err(fault) => Err(upload.unreadable(fault)),
    }
}

fn too_much_text() -> String {
    format!("it has over {MAX_TEXT_MIB} MiB of text, the limit for a notice")
}

pub fn read(upload: &Upload) -> Result<Draft, Refusal> {
    read_in(upload, Currency::RAND)
}

/// For a market in this currency.
pub fn read_in(upload: &Upload, currency: Currency) -> Result<Draft, Refusal> {
    let text = text(upload)?;
    let draft = if text.len() > MAX_TEXT_MIB << 20 {
        Err(too_much_text().into())
    } else if mt564::is_mt564(&text) {
        mt564::read(&text, currency)
    } else {
        notice::read(&text).ok_or_else(|| "it is neither a JSE market notice nor an MT564 message".into())
    };
    draft.map_err(|reason| match reason {
        NoDraft::Fault(fault) => upload.unreadable(fault),
        NoDraft::CalledOff(action) => Refusal::CalledOff { file: upload.name.clone(), action },
    })
}

/// What an announcement keeps of the file that its terms came from, and what could not be read in it.
pub fn source(upload: &Upload, submission: &Submission, currency: Currency) -> (Source, Vec<Warning>) {
    let mut source = Source {
        name: upload.base_name(),
        sha256: upload.sha256(),
        words: BTreeMap::new(),
        values: BTreeMap::new(),
    };
    let draft = match read_in(upload, currency) {
        Ok(draft) => draft,
        Err(refusal) => {
            return (source, vec![Warning::SourceUnread { refusal }]);
        }
    };
    let terms = json!(submission.terms);
    let mut warnings: Vec<_> = draft
        .problems
        .into_iter()
        .map(|problem| Warning::SourceUnclear { file: source.name.clone(), problem })
        .collect();
    for Found { key, value, words } in draft.values {
        if key == "provisional" && !submission.terms.provisional {
            let problem = format!("{words} makes the terms provisional, and these are final");
            warnings.push(Warning::SourceUnclear { file: source.name.clone(), problem });
            continue;
        }
        if let Some(value) = value.as_str().filter(|_| key != "note") {
            source.values.insert(key.into(), value.into());
        }
        if !terms[key].is_null() || !["record_date", "pay_date", "note"].contains(&key) {
            source.words.insert(key.into(), shortened(&words));
        }
    }
    (source, warnings)
}

fn shortened(words: &str) -> String {
    let words = printable(&words.split_whitespace().collect::<Vec<_>>().join(" "));
    if words.chars().count() > MAX_WORDS {
        words.chars().take(MAX_WORDS).chain(['…']).collect()
    } else {
        words
    }
}

/// A draft for programs: the keys of the terms that were found, with amounts in rand.
#[derive(Debug, Serialize, JsonSchema)]
pub struct DraftTerms {
    #[serde(flatten)]
    values: Map<String, Value>,
    /// For each key, the words that it came from.
    #[schemars(with = "BTreeMap<String, String>")]
    words: Map<String, Value>,
    notes: Vec<String>,
    /// What must be settled before the terms are announced.
    problems: Vec<String>,
}

impl Draft {
    pub fn terms(&self) -> DraftTerms {
        let by_key = |value: fn(&Found) -> Value| {
            self.values.iter().map(|found| (found.key.to_owned(), value(found))).collect()
        };
        DraftTerms {
            values: by_key(|found| found.value.clone()),
            words: by_key(|found| shortened(&found.words).into()),
            notes: self.notes.clone(),
            problems: self.problems.clone(),
        }
    }

    /// For people it is TOML that can be announced, with each value's words above it.
    pub fn toml(&self) -> String {
        let kind = self
            .values
            .iter()
            .find(|found| found.key == "kind")
            .map(|found| plain(&found.value))
            .unwrap_or_default();
        let form = |name: &str| {
            Terms::KEYS.iter().chain(ActionKind::keys(&kind)).find(|key| key.name == name).map(|key| key.form)
        };
        let mut toml = String::from("# A draft: check each value against the words above it.\n");
        for remark in self
            .notes
            .iter()
            .cloned()
            .chain(self.problems.iter().map(|problem| format!("TO SETTLE: {problem}")))
        {
            writeln!(toml, "# {}", printable(&remark)).ok();
        }
        if !self.problems.is_empty() {
            // `announce` refuses this key. Without it, a dividend in doubt would pass as none.
            toml.push_str("unsettled = \"delete this line once the points above are settled\"\n");
        }
        for Found { key, value, words } in &self.values {
            let value = match form(key) {
                Some(KeyType::Date) => plain(value),
                Some(form @ KeyType::Amount) => json!(to_box(form, value, Currency::RAND)).to_string(),
                _ => inline(value),
            };
            write!(toml, "\n# \"{}\"\n{key} = {value}\n", shortened(words)).ok();
        }
        toml
    }
}

fn inline(value: &Value) -> String {
    let joined = |items: Vec<String>| items.join(", ");
    match value {
        Value::Array(items) => format!("[{}]", joined(items.iter().map(inline).collect())),
        Value::Object(keys) => format!(
            "{{ {} }}",
            joined(keys.iter().map(|(key, value)| format!("{key} = {}", inline(value))).collect())
        ),
        other => other.to_string(),
    }
}

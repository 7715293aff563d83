//! Which field of a form a refusal is about.

use crate::domain::refusal::Refusal;

#[derive(Debug, Clone)]
pub struct Fault {
    pub subject: Subject,
    pub words: String,
}

#[derive(Debug, Clone)]
pub enum Subject {
    /// The first of these fields that the form has.
    Field(Vec<String>),
    /// The field that was given a file of this name.
    File(String),
}

pub fn of(refusal: &Refusal) -> Vec<Fault> {
    use Refusal::*;
    let words = refusal.to_string();
    let fields: &[&str] = match refusal {
        BadValue { name, fault } => return vec![Fault::at(&[name], fault)],
        UnknownName { field, .. } => return vec![Fault::at(&[field], words)],
        BadTerms { faults, .. } => return faults.iter().map(|fault| Fault::of_terms(fault)).collect(),
        UnreadableFile { file, .. }
        | UnclearTable { file, .. }
        | BadRows { file, .. }
        | BadMarket { file, .. }
        | CalledOff { file, .. } => {
            return vec![Fault { subject: Subject::File(file.clone()), words }];
        }
        DraftIncomplete { .. } => &["settled"],
        UnknownShare { .. } | ShareCeased { .. } => &["share", "terms.share"],
        UnknownContract { .. } | NotTemporary { .. } => &["code", "reinstate"],
        UnknownAction { .. } | ActionDiffers { .. } | TermsOfAnother { .. } | ActionWithdrawn { .. } => {
            &["terms.id", "id", "action"]
        }
        ExDateTaken { .. } | ExDateNotBusinessDay { .. } => &["terms.ex_date"],
        LdtMismatch { .. } => &["terms.ldt"],
        CodeTaken { .. } | CodeImported { .. } | UnknownSource { .. } => &["terms.new_codes"],
        BadClose { .. } | ZeroClose | CloseOutOfScale { .. } | CloseJumps { .. } => &["price", "close"],
        CloseDiffers { .. } | SealMovesBack { .. } => &["reason"],
        FutureDate { .. } | NotSealed { .. } | Sealed { .. } | Weekend { .. } => &["date", "due"],
        NominationTooLate { .. } | RecentMovement { .. } | OpeningDateMissing { .. } => &["date"],
        NothingToPort { .. } | NothingToMove { .. } => &["from"],
        NoPrincipal { .. } => &["member"],
        BadExpiryMove { .. } => &["to"],
        MovedLater { .. } => &["date"],
        UnknownAccount { .. } | AccountClosed { .. } | NotHouseAccount { .. } => {
            &["principal", "to", "nominate"]
        }
        UnknownDeal { .. } | AmbiguousDeal { .. } => &["bust"],
        CarryOrKeep { .. } => &["later_deals"],
        UserExists { .. } | UnknownUser { .. } => &["name"],
        CheckpointForged | CheckpointKeyDiffers { .. } | OtherLedger => &["checkpoint"],
        _ => return Vec::new(),
    };
    vec![Fault::at(fields, words.lines().next().unwrap_or_default())]
}

impl Fault {
    fn at(fields: &[&str], words: impl ToString) -> Self {
        Self {
            subject: Subject::Field(fields.iter().map(ToString::to_string).collect()),
            words: words.to_string(),
        }
    }

    /// A fault in terms, or a point to settle in a draft, begins with its key.
    pub fn of_terms(words: &str) -> Self {
        let key = words.split([' ', ':']).next().unwrap_or_default();
        Self::at(&[&format!("terms.{key}"), "terms"], words)
    }
}

//! The notice's own date, and those of its action.

use chrono::{Datelike, Month, Weekday};
use regex::{Captures, Regex};

use super::{claim::Claim, pattern::patterns};
use crate::{
    domain::{Date, parse_date, value::calendar::Calendar},
    formats::draft::Draft,
};

const MONTH: &str = "`january|february|march|april|may|june|july|august|september|october|november|december\
    |jan|feb|mar|apr|jun|jul|aug|sept|sep|oct|nov|dec`";
const EX: &str = r"\b`ex`[-. ]*(?:`dividend|div|rights|distribution|entitlement` ?)?`date|day`";
const LDT: &str = r"\b`ldt|last day to trade|last date to trade|last day of trade|last trading day`";
/// What may stand between a label and the date after it.
const LINK: &str = r"(?: \([A-Za-z ]{1,20}\)| `cum` [a-z]+)?(?:[ :,=-]|`is|of|on|the|being|falls|will be`)*$";

patterns! {
    DATE = r"\b(?:(?<weekday>`monday|tuesday|wednesday|thursday|friday|saturday|sunday`)[ ,]*(?:the )?)?",
        r"(?:(?<day>\d ?\d?) ?`st|nd|rd|th`?(?: of)?[ -]?(?<month>", MONTH, r")[ ,.-]*(?<year>\d(?: ?\d){3})",
        r"|(?<month_first>", MONTH, r") (?<day_second>\d\d?) ?`st|nd|rd|th`?,? (?<year_last>\d{4})",
        r"|(?<figures>\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/]\d\d?[-/]\d{4}))\b";
    BEFORE_EX = "(?:", EX, r"|\b`goes|going|go|trades|trade|trading` `ex`(?:[ -][a-z]+)?)", LINK;
    AFTER_EX = r"^(?:[ ,]*\(|,? `is|being` )(?:`the` )?(?:", EX, r"|`ex`\b)\)?";
    BEFORE_LDT = "(?:", LDT, "|`close of business`)", LINK;
    AFTER_LDT = r"^(?:[ ,]*\(|,? `is|being` )(?:`the` )?", LDT, r"\)?";
    BEFORE_RECORD = r"\b`record` `date`", LINK;
    BEFORE_PAYMENT = r"\b`payment|pay` `date`", LINK;
    BEFORE_OWN = r"\b`dated|date`[ :]*$";
    BEFORE_OTHER = r"\b`ex|record|payment|effective|expiry`[-. ]*`date`[ :]*$";
}

/// A date, and the few words on each side of it.
struct Mention<'a> {
    before: &'a str,
    date: Captures<'a>,
    after: &'a str,
}

impl Mention<'_> {
    fn claim(&self, before: &str, after: &str) -> Claim {
        Claim::new(readings(&self.date), &format!("{before}{}{after}", &self.date[0]))
    }

    fn labelled(&self, before: &Regex, after: &Regex) -> Option<Claim> {
        let behind = after.find(self.after).map(|label| self.claim("", label.as_str()));
        behind.or_else(|| before.find(self.before).map(|label| self.claim(label.as_str(), "")))
    }
}

pub fn read(prose: &str, draft: &mut Draft) {
    let mentions = mentions(prose);
    let claims = |before: &Regex, after: &Regex| -> Vec<_> {
        mentions.iter().filter_map(|mention| mention.labelled(before, after)).collect()
    };
    let own = mentions.first().filter(|first| !BEFORE_OTHER.is_match(first.before));
    let own = own.and_then(|own| Some(own.claim(BEFORE_OWN.find(own.before)?.as_str(), "")));

    let [announced, ldt, ex_date] = [
        draft.settle("announced", own.as_slice()),
        draft.settle("ldt", &claims(&BEFORE_LDT, &AFTER_LDT)),
        draft.require("ex_date", &claims(&BEFORE_EX, &AFTER_EX)),
    ]
    .map(|date| parse_date(&date?).ok());
    for (key, label) in [("record_date", &*BEFORE_RECORD), ("pay_date", &*BEFORE_PAYMENT)] {
        let labelled = mentions
            .iter()
            .filter_map(|mention| Some(mention.claim(label.find(mention.before)?.as_str(), "")));
        draft.offer(key, &Vec::from_iter(labelled));
    }
    let Some(ex_date) = ex_date else { return };
    if let Some(ldt) = ldt.filter(|ldt| Calendar::default().ldt_of(ex_date) != Some(*ldt)) {
        draft.problems.push(format!("ex_date {ex_date} is not the business day after ldt {ldt}"));
        draft.values.retain(|found| !["ldt", "ex_date"].contains(&found.key));
    }
    if let Some(announced) = announced.filter(|announced| *announced > ex_date) {
        draft.problems.push(format!("announced {announced} is after ex_date {ex_date}"));
        draft.values.retain(|found| found.key != "announced");
    }
}

fn mentions(prose: &str) -> Vec<Mention<'_>> {
    const REACH: usize = 80;
    let mention = |date| {
        let span = Captures::get_match(&date).range();
        let before = &prose[prose.floor_char_boundary(span.start.saturating_sub(REACH))..span.start];
        Mention { before, date, after: &prose[span.end..prose.floor_char_boundary(span.end + REACH)] }
    };
    DATE.captures_iter(prose).map(mention).collect()
}

/// The days that the words may mean, less any that did not fall on the stated weekday.
fn readings(date: &Captures) -> Vec<Date> {
    let part =
        |names: &[&str]| Some(names.iter().find_map(|name| date.name(name))?.as_str().replace(' ', ""));
    let name = |names: &[&str]| Some(part(names)?.replace('-', "").get(..3)?.to_owned());
    let in_words = || {
        let month = name(&["month", "month_first"])?.parse::<Month>().ok()?.number_from_month();
        Some(format!("{}-{month}-{}", part(&["year", "year_last"])?, part(&["day", "day_second"])?))
    };
    let figures = part(&["figures"]).unwrap_or_default();
    let spellings = match figures.split(['-', '/']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => vec![format!("{year}-{month}-{day}")],
        [one, other, year] => vec![format!("{year}-{other}-{one}"), format!("{year}-{one}-{other}")],
        _ => in_words().into_iter().collect(),
    };
    let weekday = name(&["weekday"]).and_then(|name| name.parse::<Weekday>().ok());
    let fits = |date: &Date| weekday.is_none_or(|weekday| weekday == date.weekday());
    spellings.iter().filter_map(|iso| parse_date(iso).ok()).filter(fits).collect()
}

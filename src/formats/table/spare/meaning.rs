//! What a spare column's heading suggests, and what a value means under it.

use std::sync::LazyLock;

use regex::Regex;

use crate::domain::event::Market;
use crate::{
    domain::event::input::TableKind,
    formats::table::{
        Table, cancellation,
        fields::{LONG, NO, OTHER_AMOUNTS, SHORT, YES, heading_words, is_among, key, words},
        header::Column,
        unit::{self, Unit},
    },
};

const LIVE: &str = "matched live active new booked confirmed cleared accepted executed filled done ok open valid settled \
    registered approved complete completed final official normal novated allocated posted processed traded good \
    success listed dormant exercised assigned transferred partiallyfilled partfilled partialfill trading affirmed \
    verified validated";
/// Words that may stand beside those of [`LIVE`], as in `Fully matched and cleared`.
const BESIDE_LIVE: &str = "and fully auto trade deal";
/// How the words for a record that does not stand begin.
const CANCELLED: &str = "canc cxl cncl bust void delet reject revers rescind withdrawn annul fail error invalid supersede replaced declin";
const AMENDED: &str = "amend correct replac modif updat chang";
/// Words for the record itself.
const RECORD: &str = "trade trd deal transfer exercise record rec row line";
/// A status of one of these is not the record's own.
const OTHER_THINGS: &str = "settlement settle sett payment account client member email reporting confirmation \
    allocation market invoice billing kyc";
/// The last word of a header whose values are names, less any `id` or `code`.
const NAMED: &str = "name by trader dealer user operator broker client customer account member firm counterparty \
    desk book portfolio fund strategy issuer company";

#[derive(Clone, Copy)]
pub enum HeadingKind {
    Status,
    /// Describes something other than the record, such as its settlement or its fees.
    Unrelated,
    /// Names a person, a firm or a strategy, which may be called `Void` or `Short`.
    Name,
    /// Whether the row adds a record, or changes one that was sent before.
    Action,
    /// The sort of record. Its values are many, and only some undo one.
    Type,
    /// Yes, if the row does not stand.
    CancelledFlag,
    /// No, if the deal does not stand.
    LiveFlag,
    /// Anything but a yes may change the row, as under `Confirmed`.
    WantsYes,
    /// Anything but a no may change the row, as under `Cancel Date`.
    WantsNo,
    /// The id of a deal that the row replaces, unless it is the row's own.
    OriginalId,
    Side,
    Currency,
    /// Our own column of units, which may be those of the quantity.
    Unit,
    /// What a figure is to be multiplied by.
    Scale,
    /// The day of a position. Those of different days must not be added up.
    Day,
    /// It could as well have been this column of ours.
    Rival(Column),
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Harmless,
    Unclear,
    /// A sale or a short position, which matters only if nothing else gives the direction.
    Short,
    Cancels,
}

impl Meaning {
    pub fn unclear_if(is_unclear: bool) -> Self {
        if is_unclear { Self::Unclear } else { Self::Harmless }
    }
}

impl HeadingKind {
    pub fn of(table: &Table, place: usize) -> Self {
        let heading = &table.header.headings[place];
        let whole = key(heading);
        let words = heading_words(heading);
        let has = |list: &str| words.iter().any(|word| is_among(word, list));
        let is_filler =
            |word: &&String| is_among(word, RECORD) || is_among(word, "is flag ind indicator y n yn");
        let core: String = words.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
        let is = |list: &str| is_among(core.trim_start_matches("is").trim_end_matches("flag"), list);
        let is_of_positions = table.kind == TableKind::Positions;
        let is_of_deals =
            matches!(table.kind, TableKind::Trades | TableKind::Transfers | TableKind::Exercises);
        let is_of_other_amount = has(OTHER_AMOUNTS);
        let is_of_cancelling =
            has_stem(&words, CANCELLED) && !has("cancellable cancelable allowed deadline window cutoff");
        let is_of_original =
            has("orig original replaces corrects amends") && has("id ref no") && !has("order");
        let is_of_currency = whole.ends_with("currency") || has("currency ccy quoted denomination");
        let last_word = words.iter().rfind(|word| !is_among(word, "id code")).map_or("", String::as_str);

        if is_of_other_amount || has("aggressor initiator taker") {
            Self::Unrelated
        } else if whole.contains("status") || has("state stat sts") {
            if has(OTHER_THINGS) { Self::Unrelated } else { Self::Status }
        } else if is(
            "cancelled canceled cancel cxl del deleted void voided busted bust reversed reversal rejected",
        ) {
            Self::CancelledFlag
        } else if is("active live valid") && is_of_deals {
            Self::LiveFlag
        } else if is("active live valid matched confirmed") {
            Self::WantsYes
        } else if is_of_cancelling || is("cents incents zac") {
            Self::WantsNo
        } else if is_of_original {
            Self::OriginalId
        } else if is(
            "action actioncode actiontype operation exectype transtype transactiontype reporttranstype",
        ) {
            Self::Action
        } else if is("type reporttype messagetype msgtype event eventtype condition") {
            Self::Type
        } else if is("side sign short long longshort ls dc drcr crdr debitcredit posside positionside") {
            Self::Side
        } else if (is_of_currency && !has("reporting base account")) || is("curr cur uom") {
            Self::Currency
        } else if has("scale divisor")
            || is("pricefactor pricemultiplier quotefactor strikefactor strikemultiplier")
        {
            Self::Scale
        } else if is_of_positions && is("date asof asofdate businessdate positiondate reportdate cob cobdate")
        {
            Self::Day
        } else if is_among(last_word, NAMED) && !has("action event type") {
            Self::Name
        } else {
            rival_of(table, &words).map_or(Self::Unknown, Self::Rival)
        }
    }

    /// As far as the value alone can tell.
    pub fn meaning(self, value: &str, market: &Market) -> Meaning {
        match self {
            Self::Status | Self::CancelledFlag if says_cancelled(value) => Meaning::Cancels,
            Self::Action | Self::Type if says_only_cancelled(value) => Meaning::Cancels,
            Self::CancelledFlag if is_among(value, YES) => Meaning::Cancels,
            Self::LiveFlag if is_among(value, NO) => Meaning::Cancels,

            Self::Status => Meaning::unclear_if(!is_live(value)),
            Self::Unrelated => Meaning::unclear_if(cancellation::is_asserted(value)),
            Self::Name => Meaning::unclear_if(is_cancelled_marker(value)),
            Self::Action if is_among(&key(value), LONG) => Meaning::Harmless,
            Self::Action if is_among(&key(value), SHORT) => Meaning::Short,
            Self::Action if is_unknown_action(value) => Meaning::Unclear,
            Self::CancelledFlag | Self::WantsNo | Self::OriginalId => Meaning::unclear_if(!is_unset(value)),
            Self::LiveFlag | Self::WantsYes => Meaning::unclear_if(!is_among(value, YES)),
            Self::Side if is_among(value, LONG) => Meaning::Harmless,
            Self::Side if cancellation::is_asserted(value) => Meaning::Unclear,
            Self::Side => Meaning::Short,
            Self::Currency => Meaning::unclear_if(
                Unit::of_cell(value, market) != Some(Unit::Major) && !unit::is_count(value),
            ),
            Self::Unit if !value.contains(char::is_alphabetic) => Meaning::Harmless,
            Self::Unit => {
                Meaning::unclear_if(Unit::named_by(value, market).is_none() && !unit::is_count(value))
            }
            Self::Scale => {
                Meaning::unclear_if(value.trim_end_matches(['0', '.', ',']) != "1" || value.starts_with("10"))
            }
            Self::Action | Self::Type | Self::Unknown => classify_free_text(value),
            Self::Day | Self::Rival(_) => Meaning::Harmless,
        }
    }
}

/// The column of ours that this heading could have given, unless the user has chosen that one.
fn rival_of(table: &Table, words: &[String]) -> Option<Column> {
    const HELD: &str = "position pos holding holdings balance qty quantity contracts lots";
    const BESIDE_HELD: &str = "net open current new ending end of day eod closing final c f";
    const TRADED: &str = "qty lots tradedqty tradeqty tradequantity filledqty fillqty executedqty execqty";
    let (prices, dates) = match table.kind {
        TableKind::Closes => ("close closeprice closingprice officialclose", "tradedate closedate pricedate"),
        TableKind::Prices => {
            ("settlementprice settleprice settle mtm mtmprice", "tradedate closedate pricedate")
        }
        _ => ("tradeprice tradedprice fillprice executionprice", "tradedate dealdate"),
    };
    let whole = words.concat();
    let is_quantity = match table.kind {
        TableKind::Positions => {
            words.iter().any(|word| is_among(word, HELD))
                && words.iter().all(|word| is_among(word, HELD) || is_among(word, BESIDE_HELD))
        }
        _ => is_among(&whole, TRADED),
    };
    let rivals =
        [("quantity", is_quantity), ("price", is_among(&whole, prices)), ("date", is_among(&whole, dates))];
    let (name, _) = rivals.into_iter().find(|(_, is_rival)| *is_rival)?;
    Some(table.header.column(name)).filter(|column| table.has(*column) && !column.is_mapped)
}

fn has_stem(words: &[String], stems: &str) -> bool {
    words.iter().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
}

/// `Not cancelled` and `Good till cancelled` stand.
fn says_cancelled(value: &str) -> bool {
    let words: Vec<String> = words(value).collect();
    has_stem(&words, CANCELLED)
        && !words.iter().any(|word| is_among(word, "not no non till until excluding excl except without"))
}

/// `Trade Cancel` does, and `Risk Reversal` does not.
fn says_only_cancelled(value: &str) -> bool {
    words(value).filter(|word| !is_among(word, RECORD)).count() == 1 && says_cancelled(value)
}

fn is_unknown_action(value: &str) -> bool {
    let is_unknown_code = value.len() <= 3 && !is_among(value, "new add ins n a i f t 0");
    is_unknown_code || has_stem(&Vec::from_iter(words(value)), AMENDED)
}

fn is_live(status: &str) -> bool {
    let mut significant_words = words(status).filter(|word| !is_among(word, BESIDE_LIVE)).peekable();
    is_among(&key(status), LIVE)
        || (significant_words.peek().is_some() && significant_words.all(|word| is_among(&word, LIVE)))
}

/// Whether the value is a no, a null, or a zero such as `0000-00-00`.
fn is_unset(value: &str) -> bool {
    is_among(value, NO)
        || is_among(value, "n/a na none null nil")
        || value.bytes().all(|byte| b"0.,-/: ".contains(&byte))
}

/// Whether the value has been written over a name, as `CANCELLED` may be. `Void` may be the name.
fn is_cancelled_marker(value: &str) -> bool {
    cancellation::is_asserted(value) && words(value).any(|word| word.ends_with("ed") && says_cancelled(&word))
}

/// What a cell means under a header that suggests nothing.
fn classify_free_text(value: &str) -> Meaning {
    static AMBIGUOUS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let changes = "delete|reject|reverse|failed|declined|correction|contra|error trade";
        Regex::new(&format!("(?i-u)^({changes}|zac|zax|cps|([a-z]+ )?cents)$")).ok()
    });
    if ["sell", "sold", "short"].iter().any(|word| value.eq_ignore_ascii_case(word)) {
        return Meaning::Short;
    }
    let is_ambiguous = AMBIGUOUS.as_ref().is_some_and(|pattern| pattern.is_match(value));
    Meaning::unclear_if(is_ambiguous || cancellation::is_asserted(value))
}

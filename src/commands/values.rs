//! The types that a field can have.

use std::str::FromStr;

use serde_json::Value;

use super::{
    Given,
    field::{FieldValue, Shape, parse},
};
use crate::{
    domain::{
        Account, ActionId, Actor, ContractCode, Date, DealId, Digest, Holder, Invalid, Issuer, Kind, LoginId,
        Member, Party, Price, ProposalId, Reason, Role, Seq, Share, Timestamp,
        event::{Event, LaterDeals, Market},
        evidence::Checkpoint,
        parse_date,
        refusal::Refusal,
    },
    formats::{
        Limit, Upload, checkpoint, market,
        table::{Condition, DateOrder, DecimalMark, HiddenRows, Layout, Mapping, TrailerCount},
        terms::GivenTerms,
    },
    ledger::{self, KnownAt, Ledger},
};

macro_rules! written_as_text {
    ($($type:ty: $shape:expr, $placeholder:literal, $read:expr;)*) => {$(
        impl FieldValue for $type {
            const SHAPE: Shape = $shape;
            const PLACEHOLDER: &str = $placeholder;

            fn read(name: &str, given: Given) -> Result<Self, Refusal> {
                parse(name, given, $read)
            }
        }
    )*};
}

written_as_text! {
    Share: Shape::Text, "SHARE", str::parse;
    ContractCode: Shape::Text, "CODE", str::parse;
    ActionId: Shape::Text, "ACTION", str::parse;
    ProposalId: Shape::Text, "PROPOSAL", str::parse;
    DealId: Shape::Text, "ID", str::parse;
    Member: Shape::Text, "MEMBER", str::parse;
    Account: Shape::Text, "ACCOUNT", str::parse;
    Holder: Shape::Text, "MEMBER/ACCOUNT", str::parse;
    Party: Shape::Text, "MEMBER[/ACCOUNT]", str::parse;
    Actor: Shape::Text, "NAME", str::parse;
    Issuer: Shape::Text, "URL", str::parse;
    LoginId: Shape::Text, "SUB", str::parse;
    Reason: Shape::Text, "TEXT", str::parse;
    Price: Shape::Text, "PRICE", str::parse;
    Digest: Shape::Text, "HEX", str::parse;
    Mapping: Shape::Text, "COLUMN=HEADING", str::parse;
    Condition: Shape::Text, "HEADING=VALUE", str::parse;
    KnownAt: Shape::Text, "SEQ|TIMESTAMP", str::parse;
    Timestamp: Shape::Text, "TIMESTAMP", KnownAt::parse_time;
    String: Shape::Text, "TEXT", |text| Ok(text.to_owned());
    PriceText: Shape::Text, "PRICE", |text| Ok(PriceText(text.to_owned()));
    SearchText: Shape::Text, "TEXT", |text| text.parse().map(SearchText);
    Date: Shape::Date, "DATE", parse_date;
    Seq: Shape::Integer, "SEQ", |text| whole_number(text).map(Seq);
    u16: Shape::Integer, "N", whole_number;
    usize: Shape::Integer, "N", whole_number;
    EventType: Shape::Choice(Event::TYPES), "TYPE", event_type;
}

/// A price, which only the market's currency gives a meaning.
#[derive(Clone)]
pub struct PriceText(pub String);

/// The field `close`, if it is given.
pub async fn read_close(ledger: &Ledger, given: Option<PriceText>) -> ledger::Result<Option<Price>> {
    let Some(PriceText(text)) = given else { return Ok(None) };
    let price = ledger.market().await?.price(&text);
    Ok(Some(price.map_err(|fault| Refusal::bad_value("close", fault))?))
}

/// Any code or id. All are spelt by the rules of a deal's.
pub struct SearchText(pub DealId);

/// A key of the terms, and a value to try for it.
pub struct Supposition(pub String, pub String);

pub struct EventType(pub &'static str);

#[derive(PartialEq)]
pub enum Setting {
    On,
    Off,
}

fn whole_number<T: FromStr>(text: &str) -> Result<T, Invalid> {
    text.trim().parse().map_err(|_| Invalid::text(text, "is not a whole number that this takes"))
}

impl FieldValue for Supposition {
    const SHAPE: Shape = Shape::Text;
    const PLACEHOLDER: &str = "KEY=VALUE";
    const HAS_COMMAS: bool = true;

    fn read(name: &str, given: Given) -> Result<Self, Refusal> {
        parse(name, given, |text| match text.split_once('=') {
            Some((key, value)) => Ok(Self(key.trim().into(), value.trim().into())),
            None => Err(Invalid::text(text, "is not a key and then a value, as in amount=R1.20")),
        })
    }
}

fn event_type(text: &str) -> Result<EventType, Invalid> {
    let known = Event::TYPES.iter().find(|name| name.eq_ignore_ascii_case(text));
    known.map(|name| EventType(name)).ok_or_else(|| Invalid::text(text, "is no type of event"))
}

macro_rules! choices {
    ($($type:ty: $placeholder:literal, [$($name:literal => $variant:ident),*];)*) => {
        written_as_text! {$(
            $type: Shape::Choice(&[$($name),*]), $placeholder, |text| match text.trim().to_lowercase().as_str() {
                $($name => Ok(Self::$variant),)*
                _ => Err(Invalid::text(text, &format!("is none of {}", [$($name),*].join(", ")))),
            };
        )*}
    };
}

choices! {
    Kind: "KIND", ["future" => Future, "call" => Call, "put" => Put, "cfd" => Cfd];
    Role: "ROLE", ["auditor" => Auditor, "back-office" => BackOffice, "operator" => Operator, "admin" => Admin, "member" => Member];
    Setting: "on|off", ["on" => On, "off" => Off];
    LaterDeals: "carry|keep", ["carry" => Carry, "keep" => Keep];
    DateOrder: "ORDER", ["dmy" => Dmy, "mdy" => Mdy, "ymd" => Ymd];
    DecimalMark: "MARK", ["comma" => Comma, "point" => Point];
    HiddenRows: "take|leave", ["take" => Take, "leave" => Leave];
    TrailerCount: "rows|lines", ["rows" => Rows, "lines" => Lines];
}

/// A notice that is to be drafted.
pub struct NoticeFile(pub Upload);

/// A layout among several, which its file's name tells apart.
pub struct NamedLayout {
    pub name: String,
    pub layout: Layout,
}

macro_rules! files {
    ($($type:ty: $limit:expr, $read:expr;)*) => {$(
        impl FieldValue for $type {
            const SHAPE: Shape = Shape::File;
            const PLACEHOLDER: &str = "FILE";

            fn read(name: &str, given: Given) -> Result<Self, Refusal> {
                file(name, given, $limit).and_then($read)
            }
        }
    )*};
}

files! {
    Upload: Limit::TABLE, Ok;
    NoticeFile: Limit::NOTICE, |file| Ok(NoticeFile(file));
    Checkpoint: Limit::SMALL, |file| checkpoint::read(&file);
    Market: Limit::SMALL, |file| market::read(&file);
    Layout: Limit::SMALL, |file| Layout::read(&file);
    NamedLayout: Limit::SMALL, |file| Ok(NamedLayout { layout: Layout::read(&file)?, name: file.name });
}

fn file(name: &str, given: Given, limit: Limit) -> Result<Upload, Refusal> {
    let upload = match given {
        Given::File(upload) => upload,
        Given::Path(path) => Upload::open(&path, limit)?,
        Given::Value(Value::String(text)) => Upload::new(name, text),
        Given::Value(_) => {
            return Err(Refusal::bad_value(name, Invalid("must be a file, or its text".into())));
        }
    };
    upload.require_within(limit)?;
    Ok(upload)
}

impl FieldValue for GivenTerms {
    const SHAPE: Shape = Shape::Terms;
    const PLACEHOLDER: &str = "FILE";

    fn read(name: &str, given: Given) -> Result<Self, Refusal> {
        match given {
            Given::Value(Value::Object(keys)) => Ok(Self::Keys(keys)),
            given => file(name, given, Limit::SMALL).map(Self::File),
        }
    }
}

//! Our columns, and the headings by which other systems know them.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Code,
    Kind,
    Date,
    Price,
    Shares,
    Quantity,
    /// What a cell of another column needs to be understood, or words for people.
    Text,
}

#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub holds: Holds,
    /// Each as [`key`] gives it, with spaces between them. Those before a `|` are better than those after it.
    pub synonyms: &'static str,
}

const fn field(name: &'static str, holds: Holds, synonyms: &'static str) -> Field {
    Field { name, holds, synonyms }
}

#[rustfmt::skip]
pub const FIELDS: &[Field] = &[
    field("code", Holds::Code, "contract contractcode"),
    field("share", Holds::Code, "sharecode underlying underlyingcode ticker symbol stock | alpha alphacode jsecode security code"),
    field("size", Holds::Shares, "contractsize lotsize multiplier nominal"),
    field("parent", Holds::Code, "parentcode parentcontract"),
    field("listed_on", Holds::Date, "listed listingdate"),
    field("isin", Holds::Code, "isincode"),
    field("pays_dividends", Holds::Text, ""),
    field("settlement", Holds::Text, ""),
    field("instruction", Holds::Text, "exerciseinstruction | choice"),
    field("member", Holds::Code, "membercode memberid clearingmember broker firm | tradingmember ourmember"),
    field("account", Holds::Code, "accountcode accountid accountno accountnumber acc accno acct client clientcode | ouraccount"),
    field("contract", Holds::Code, "contractcode code instrumentcode symbol | instrument | series seriesname contractname instrumentname"),
    field("kind", Holds::Kind, "type instrumenttype contracttype | securitytype sectype producttype assetclass futopt instrument"),
    field("put_call", Holds::Text, "callput cp pc putorcall callorput putcallind putcallindicator | optiontype optiontyp opttype right"),
    field("expiry", Holds::Date, "expirydate expiration expirationdate exp expdate maturity maturitydate | expirydt | expirymonth contractmonth deliverymonth maturitymonth month"),
    field("strike", Holds::Price, "strikeprice exerciseprice | strikepr"),
    field("quantity", Holds::Quantity, "qty contracts lots volume | tradedqty tradeqty tradequantity filledqty fillqty | position netposition netqty netquantity"),
    field("long", Holds::Quantity, "longs longqty longquantity longposition longpos longlots longcontracts qtylong quantitylong positionlong grosslong openlong"),
    field("short", Holds::Quantity, "shorts shortqty shortquantity shortposition shortpos shortlots shortcontracts qtyshort quantityshort positionshort grossshort openshort"),
    field("bought", Holds::Quantity, "buyqty buyquantity boughtqty qtybought buylots buys buy"),
    field("sold", Holds::Quantity, "sellqty sellquantity soldqty qtysold selllots sells sell"),
    field("side", Holds::Text, "buysell bs | longshort ls | direction | buysellind buysellindicator bsind longshortind longshortindicator tradeside positionside boughtsold sign"),
    field("date", Holds::Date, "tradedate dealdate transferdate exercisedate businessdate closedate pricedate | tradingdate | datetime tradedatetime tradetime transacttime executiontime timestamp"),
    field("price", Holds::Price, "tradeprice dealprice close closeprice closingprice | tradedprice fillprice executionprice officialclose"),
    field("currency", Holds::Text, "pricecurrency priceccy quotecurrency | ccy curr cur crncy currencycode tradecurrency tradeccy"),
    field("unit", Holds::Text, "priceunit priceunits quoteunit pxunit quotedin | units pricebasis denomination"),
    field("action", Holds::Code, "actionid notice"),
    field("principal", Holds::Code, "principalaccount"),
    field("type", Holds::Text, ""),
    field("name", Holds::Text, "accountname clientname"),
    field("closed_on", Holds::Date, "closed closeddate dateclosed closingdate closedate | enddate"),
    field("trade_id", Holds::Code, "id ref reference tradeno tradenumber traderef dealid | dealno dealref execid"),
    field("transfer_id", Holds::Code, "id ref reference transferno transferref"),
    field("exercise_id", Holds::Code, "id ref reference exerciseno exerciseref"),
    field("buyer_member", Holds::Code, "buyer buymember buyingmember"),
    field("buyer_account", Holds::Code, "buyaccount buyingaccount buyeracc buyeracct buyerclient"),
    field("seller_member", Holds::Code, "seller sellmember sellingmember"),
    field("seller_account", Holds::Code, "sellaccount sellingaccount selleracc selleracct sellerclient"),
    field("counterparty_member", Holds::Code, "contramember contrabroker contrafirm cptymember ctpymember countermember counterpartybroker oppositemember othermember | counterparty counterpartycode contra cpty ctpy"),
    field("counterparty_account", Holds::Code, "contraaccount contraacc contraacct contraclient cptyaccount cptyacc cptyacct ctpyaccount counteraccount counterpartyacc counterpartyacct counterpartyclient oppositeaccount otheraccount"),
    field("from_member", Holds::Code, ""),
    field("from_account", Holds::Code, "fromacc fromacct fromclient"),
    field("to_member", Holds::Code, ""),
    field("to_account", Holds::Code, "toacc toacct toclient"),
    field("long_member", Holds::Code, "holdermember"),
    field("long_account", Holds::Code, "longacc longacct holderaccount"),
    field("short_member", Holds::Code, "writermember"),
    field("short_account", Holds::Code, "shortacc shortacct writeraccount"),
];

/// In a file of positions, a quantity is what is held and not what was traded.
#[rustfmt::skip]
pub const HELD: Field = field("quantity", Holds::Quantity,
    "position netposition netqty netquantity openposition openpos openqty openquantity closingposition closingqty eodposition positionqty netpos \
     netopenposition currentposition endingposition endofdayposition newposition netlots netcontracts openlots opencontracts \
     | qty contracts lots | net holding openinterest | volume");

#[rustfmt::skip]
pub const ACCOUNT_TYPE: Field = field("type", Holds::Text, "accounttype acctype accttype houseclient | category capacity");

/// In a file of settlement prices, a close or a last trade is only second best.
#[rustfmt::skip]
pub const SETTLEMENT_PRICE: Field = field("price", Holds::Price,
    "settlementprice settleprice settlement settle settlepr dailysettlementprice mtm mtmprice marktomarket | close closeprice closingprice");

pub const YES: &str = "y yes true t 1 x";
pub const NO: &str = "n no false f 0 -";
pub const LONG: &str = "long l buy b bought bot purchase + buytoopen buytoclose buytocover bto btc";
pub const SHORT: &str = "short s sell sold sld sale ss - selltoopen selltoclose sellshort shortsell sto stc";
/// Amounts that no table imports, so that their units and scales do not matter.
pub const OTHER_AMOUNTS: &str = "fee fees commission commissions comm brokerage charge charges cost costs levy levies \
    tax taxes vat dividend dividends margin margins collateral interest turnover consideration tick ticks";

pub fn words(text: &str) -> impl DoubleEndedIterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// The same, with `ClosePriceZAc` as three words.
pub fn heading_words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in heading.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    words(&spaced).collect()
}

/// A heading without its case, spaces and punctuation.
pub fn key(heading: &str) -> String {
    words(heading).collect()
}

/// Whether any word of `text` is in `list`.
pub fn has_word(text: &str, list: &str) -> bool {
    heading_words(text).iter().any(|word| is_among(word, list))
}

/// Whether a list, with spaces between its words, has this one in any letter case.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other.eq_ignore_ascii_case(word))
}

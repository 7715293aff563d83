//! The value of options that lapse, by the last close of all that their contract delivers.

use std::collections::BTreeMap;

use crate::domain::{
    Date, Quantity, Ratio, Series, Share,
    book::{Book, Positions, open_interest},
    refusal::{Refusal, Warning},
};

/// What a contract delivers, for each share of its size.
pub struct UnderlyingPrice {
    pub price: Ratio,
    /// The closes that it comes from, for a message.
    description: String,
}

/// The inner error is the first delivered share that has no usable close on or before `day`.
pub fn find_underlying_price(
    book: &Book,
    series: &Series,
    day: Date,
) -> Result<Result<UnderlyingPrice, Share>, Refusal> {
    let listing = &book.contract(series.contract())?.listing;
    let delivers = book.deliverable(listing, day);
    let mut closes = BTreeMap::new();
    let mut labels = Vec::new();
    for share in delivers.shares.keys() {
        let Some(close) = book.worth_of_share(share, day)? else { return Ok(Err(share.clone())) };
        closes.insert(share.clone(), close.price);
        labels.push(if listing.basket.is_some() { format!("{share} at {close}") } else { close.to_string() });
    }
    let price = delivers.worth(&closes) / listing.size.exact();
    let delivers = delivers.in_words(book.market().currency);
    let description = match listing.basket {
        Some(_) if closes.is_empty() => format!("{} a share, the worth of {delivers}", price.price()),
        Some(_) => format!("{} a share, the worth of {delivers} with {}", price.price(), labels.join(", ")),
        None => format!("the close of {}", labels.concat()),
    };
    Ok(Ok(UnderlyingPrice { price, description }))
}

/// What the long holders lose as some options lapse.
#[derive(Default)]
pub struct Lapse {
    /// `None` unless the options are known to be in the money.
    pub value: Option<Ratio>,
    /// Set if they are in the money, or have no close.
    pub notice: Option<Warning>,
}

impl Lapse {
    pub fn new(book: &Book, series: &Series, day: Date, open_interest: Quantity) -> Result<Self, Refusal> {
        if !series.kind().is_option() || open_interest.is_zero() {
            return Ok(Self::default());
        }
        let UnderlyingPrice { price, description } = match find_underlying_price(book, series, day)? {
            Ok(underlying) => underlying,
            Err(share) => {
                return Ok(Self { value: None, notice: Some(Warning::NoCloseAtExpiry { share, date: day }) });
            }
        };
        let Some(gain) = series.gain_if_exercised(&price).filter(Ratio::is_positive) else {
            return Ok(Self::default());
        };
        Ok(Self {
            value: Some(
                gain * book.contract(series.contract())?.listing.size.exact() * open_interest.exact(),
            ),
            notice: Some(Warning::ExpiresInTheMoney {
                series: series.clone(),
                measure: description,
                open_interest,
            }),
        })
    }
}

/// One warning for all of `options` that are in the money on `day`.
pub fn check_in_the_money(
    book: &Book,
    options: &[(&Series, Positions)],
    day: Date,
) -> Result<Option<Warning>, Refusal> {
    let mut series_count = 0;
    let mut total_open_interest = Quantity::ZERO;
    let mut total_value = Ratio::whole(0);
    for (series, positions) in options {
        let open_interest = open_interest(positions);
        if let Some(value) = Lapse::new(book, series, day, open_interest)?.value {
            series_count += 1;
            total_open_interest += open_interest;
            total_value = total_value + value;
        }
    }
    Ok((series_count > 0).then(|| Warning::OptionsLapse {
        series: series_count,
        open_interest: total_open_interest,
        worth: total_value.to_fixed(2),
        currency: book.market().currency,
    }))
}

//! Takes a capital reduction through a ledger from Rust, and checks the run against the bare calculation.
//!
//!     cargo run --example capital_reduction

#![allow(clippy::print_stdout)]

use exdate::{Command, Decimal, Error, Kind, Ledger, Position, Terms};
use serde::Deserialize;

const TERMS: &str = include_str!("F4237.toml");

#[derive(Deserialize)]
struct Row {
    member: String,
    account: String,
    kind: String,
    quantity: i64,
}

#[tokio::main]
async fn main() -> Result<(), Error> {
    let ledger = Ledger::temporary("example")?;
    let contracts =
        Command::new("import contracts").with_file("file", "contracts.csv", include_str!("contracts.csv"));
    ledger.execute(contracts).await?;
    let opening =
        Command::new("import positions").with_file("file", "positions.csv", include_str!("positions.csv"));
    ledger.execute(opening.with("date", "2010-04-08")).await?;
    ledger.execute(Command::new("announce").with_file("terms", "F4237.toml", TERMS)).await?;
    let before = futures(&ledger).await?;

    // The close is missing, so the run is refused. The refusal's remedy lacks only the price.
    let apply = Command::new("apply").with("id", "F4237");
    if let Err(refusal) = ledger.execute(apply.clone()).await {
        let message = refusal.message();
        if message.name != "close_missing" {
            return Err(refusal);
        }
        println!("{refusal}");
        ledger.execute(message.remedies[0].command.clone().with("price", "6.10")).await?;
    }
    ledger.execute(apply).await?;

    let adjustment = TERMS.parse::<Terms>()?.at_close(Decimal::new(610, 2))?;
    let calculated = adjustment.allocate(Kind::Future, &before)?;
    let booked: Vec<i64> = futures(&ledger).await?.iter().map(|position| position.quantity).collect();
    assert_eq!(booked, calculated);

    println!("R is {}.", adjustment.ratio());
    for (position, after) in before.iter().zip(booked) {
        println!(
            "{}/{} held {} futures, and now holds {after}.",
            position.member, position.account, position.quantity
        );
    }
    Ok(())
}

async fn futures(ledger: &Ledger) -> Result<Vec<Position>, Error> {
    let rows: Vec<Row> = ledger.list(Command::new("positions").with("share", "ADH")).await?;
    let futures = rows.iter().filter(|row| row.kind == "future");
    Ok(futures.map(|row| Position::new(&row.member, &row.account, row.quantity)).collect())
}

#[test]
fn it_runs() -> Result<(), Error> {
    main()
}

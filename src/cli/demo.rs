//! Five JSE notices on a sample market. Every figure but the notices' own is worked out as it runs.

use serde_json::{Value, json};

use super::log::{self, LogFormat};
use super::print::{self, note};
use crate::{
    commands::list::keeping,
    domain::{
        ActionId, Actor, DealKind, Invalid, Ratio, Role,
        decide::{
            announce::Announce,
            apply::ApplyDue,
            close::ImportCloses,
            contracts::ImportContracts,
            deals::ImportDeals,
            expire::{Expire, InTheMoney},
            nominate::Nominate,
            opening::ImportPositions,
            prices::{IfOther, ImportPrices},
            terminate::Terminate,
        },
        event::{Grant, Market},
        parse_date,
        refusal::Refusal,
        run::RunReport,
    },
    formats::{
        Upload,
        document::{Block, Document, Table, plain},
        output::Format,
        present, rows,
        table::Options,
        terms,
    },
    ledger::{Cluster, Database, Error, EventFilter, Ledger, Query, Result},
    web,
};

row!(
    /// A figure that a notice prints, beside the ledger's own.
    ComparisonRow { notice: ActionId, figure: String, printed: &'static str, computed: String, agrees: bool, }
);

macro_rules! example {
    ($name:literal) => {
        Upload::new($name, include_bytes!(concat!("../../examples/", $name)))
    };
}

/// What the notices print: the two factors, and an old strike with its new one. F4975 prints no figure.
const PRINTED: [(&str, [&str; 4]); 4] = [
    ("F4237", ["1.02263202011", "0.97786885245", "6.10", "5.97"]),
    ("F4694", ["1.02272727272", "0.97777777777", "1.80", "1.76"]),
    ("F4725", ["1.02261048304", "0.97788944723", "5.00", "4.89"]),
    ("F7108", ["1.01686310063463", "0.98341654779", "56.08", "55.15"]),
];

const EXPIRY: &str = "2011-06-15";

pub async fn run(format: Format) -> Result<()> {
    let cluster = Cluster::temporary()?;
    let told = async { tell(&ledger(&cluster)?).await }.await;
    let discarded = cluster.discard();
    print::document(&told?, format)?;
    Ok(discarded?)
}

/// Serves the sample market, with a contract left to terminate and a user of each role.
pub async fn serve(listen: std::net::SocketAddr) -> Result<()> {
    log::start(LogFormat::Text);
    let cluster = Cluster::temporary()?;
    let served = async {
        let ledger = ledger(&cluster)?;
        book(&ledger).await?;
        unwind(&ledger).await?;
        let mut demo_users = Vec::new();
        for role in [Role::Operator, Role::BackOffice, Role::Auditor, Role::Admin, Role::Member] {
            let name: Actor = value(format!("demo-{role}").parse())?;
            let member = (role == Role::Member).then(|| value("M1".parse())).transpose()?;
            let grant = Grant::new(name, role, member);
            demo_users.push((grant.clone(), ledger.add_user(grant).await?));
        }
        note("open the address below and pick a role; Ctrl-C ends the demo and discards its ledger");
        web::serve(web::Settings {
            ledger,
            listen,
            public_url: None,
            provider: None,
            signing_key: cluster.folder().join("signing.key"),
            demo_users,
        })
        .await
    };
    let served = served.await;
    cluster.discard()?;
    served
}

fn ledger(cluster: &Cluster) -> Result<Ledger> {
    Ok(Ledger::new(Database::embedded(cluster.clone())?, value("demo".parse())?))
}

fn value<T>(parsed: Result<T, Invalid>) -> Result<T> {
    parsed.map_err(|fault| Error::from(Refusal::bad_value("the sample market", fault)))
}

/// Books the sample market, applies the five notices and a dividend, and takes the first series to their expiry.
async fn book(ledger: &Ledger) -> Result<(String, Vec<RunReport>)> {
    let listings = rows::contracts(&example!("contracts.csv"), &Options::default())?.file;
    let contracts = ledger.execute(ImportContracts { file: listings, confirm: false }).await?;
    let file = rows::positions(&example!("positions.csv"), &Options::default(), None)?.file;
    let date = value(parse_date("2010-04-08"))?;
    let positions = ledger.execute(ImportPositions { file, date, against: None, confirm: false }).await?;
    for file in [
        example!("F4237.toml"),
        example!("F4694.toml"),
        example!("F4725.toml"),
        example!("F4975.toml"),
        example!("F7108.toml"),
        example!("dividend.toml"),
    ] {
        ledger
            .execute(Announce { submission: terms::read(&file, &Market::default())?, confirm: false })
            .await?;
    }
    import_closes(ledger, &example!("closes.csv")).await?;
    let file = rows::prices(&example!("prices.csv"), &Options::default())?.file;
    ledger
        .execute(ImportPrices { file, confirm: false, skip_unknown: false, if_other: IfOther::Refuse })
        .await?;
    let action = value("F4975".parse())?;
    let member = value("M2".parse())?;
    let principal = Some(value("HOUSE".parse())?);
    ledger.execute(Nominate { action, member, principal, date: value(parse_date("2011-09-30"))? }).await?;

    let mut runs = apply_due(ledger, "2010-04-12").await?;
    let trades = rows::deals(&example!("trades.csv"), &Options::default(), DealKind::Trade, None)?.file;
    let trades = ledger.execute(ImportDeals { file: trades, confirm: false }).await?;
    runs.extend(apply_due(ledger, "2014-07-21").await?);
    import_closes(ledger, &example!("expiry-closes.csv")).await?;
    ledger
        .execute(Expire {
            date: value(parse_date(EXPIRY))?,
            confirm: false,
            in_the_money: Some(InTheMoney::Exercise),
            instructions: None,
        })
        .await?;
    let [contracts, positions, trades] = [contracts, positions, trades].map(|done| done.value.imported);
    Ok((format!("{contracts} contracts, {positions} opening positions and {trades} trades"), runs))
}

async fn import_closes(ledger: &Ledger, upload: &Upload) -> Result<()> {
    let file = rows::closes(upload, &Options::default())?.file;
    ledger.execute(ImportCloses { file, confirm: false, skip_unknown: false }).await?;
    Ok(())
}

async fn apply_due(ledger: &Ledger, date: &str) -> Result<Vec<RunReport>> {
    Ok(ledger.execute(ApplyDue { date: value(parse_date(date))?, confirm: false }).await?.value)
}

/// Trades the temporary contract down to zero, and says in how many trades.
async fn unwind(ledger: &Ledger) -> Result<usize> {
    let trades = rows::deals(&example!("unwind.csv"), &Options::default(), DealKind::Trade, None)?.file;
    Ok(ledger.execute(ImportDeals { file: trades, confirm: false }).await?.value.imported)
}

async fn tell(ledger: &Ledger) -> Result<Document> {
    let (booked, runs) = book(ledger).await?;
    let figures: Vec<ComparisonRow> = runs.iter().flat_map(compare).collect();
    let mut story = Document::list(&figures)
        .text(format!("A sample market of {booked}, in a ledger of its own."))
        .block(Block::Heading("1. Four capital reductions, beside what the JSE's notices print".into()))
        .block(Block::Table(Table::of(&figures)));

    let code = value("ADWX".parse())?;
    let date = value(parse_date("2011-10-14"))?;
    let terminate =
        Terminate { code: Some(Clone::clone(&code)), date, quiet_days: 0, reason: None, confirm: false };
    for rights in runs.iter().filter(|run| !run.contracts.is_empty()) {
        story = story
            .block(Block::Heading(format!(
                "2. A rights issue, {}. Its notice prints no close, so we suppose one",
                rights.action
            )))
            .block(present::formula(&rights.formula))
            .block(Block::Table(Table::of(&rights.contracts)));
    }
    let too_soon = ledger.execute(terminate.clone()).await.err().map(|error| error.name());
    let unwound = unwind(ledger).await?;
    ledger.execute(terminate).await?;
    story = story.block(Block::Heading(format!(
        "3. Ending {code} is refused ({}) until {unwound} trades have taken it to zero",
        too_soon.unwrap_or("or should be")
    )));
    story.blocks.extend(present::lineage(&ledger.lineage(&code, None, &Query::default()).await?).blocks);

    story.blocks.extend(money(ledger).await?.blocks);

    let rebuilt = ledger.rebuild().await?;
    let verified = ledger.verify(None).await?;
    story = story.block(Block::Heading(format!(
        "7. The projections are rebuilt from all {} events, and checked",
        rebuilt.head
    )));
    story.blocks.extend(present::verified(&verified).blocks);
    Ok(story.block(Block::Heading("That ledger is now discarded. To start your own, type:".into())).block(
        Block::Lines(vec![
            "  exdate import contracts FILE    (the README walks through the files in examples/)".into(),
            "  exdate demo --serve             (this market, in the web console)".into(),
            "  exdate --help".into(),
        ]),
    ))
}

async fn money(ledger: &Ledger) -> Result<Document> {
    let all = Query::default();
    let mut values = Vec::new();
    let mut keep = keeping(&mut values);
    ledger
        .values(&value("F4237".parse())?, None, &all)
        .await?
        .rows(|_| true, |row| keep(row).map_err(Error::from))?;
    drop(keep);
    let mut cash = Vec::new();
    ledger.cash(&all, &EventFilter::default(), keeping(&mut cash)).await?;
    let deliveries = ledger.deliveries(value(parse_date(EXPIRY))?, &all).await?;
    let values = Table::of(&values).without(&[
        "expiry",
        "price_from",
        "adjusted_price",
        "from_whole_contracts",
        "from_rounded_size",
    ]);
    Ok(Document::default()
        .section(
            "4. What the rounding in F4237 did to each holder in rand, at prices that we suppose",
            Block::Table(values),
        )
        .section(
            &format!("5. On {EXPIRY} the options in the money are exercised, and the futures deliver"),
            Block::Table(Table::of(&deliveries).without(&["fraction", "cash"])),
        )
        .section(
            "6. A dividend, passed on by the CFDs",
            Block::Table(Table::of(&cash).without(&["expiry", "strike", "seq"])),
        ))
}

fn compare(run: &RunReport) -> Vec<ComparisonRow> {
    let Some((_, [futures, options, old, new])) = PRINTED.iter().find(|(id, _)| *id == run.action.as_str())
    else {
        return Vec::new();
    };
    let strike = run
        .series
        .iter()
        .find(|series| series.strike == old.parse().ok())
        .map(|series| json!(series.to_strike));
    let row = |figure: String, printed: &'static str, computed: Option<&Value>, leeway: bool| {
        let computed = computed.map(plain).unwrap_or_default();
        ComparisonRow {
            notice: run.action.clone(),
            agrees: agrees(printed, &computed, leeway),
            figure,
            printed,
            computed,
        }
    };
    vec![
        row("futures factor".into(), futures, run.figures.get("futures_factor"), true),
        row("options factor".into(), options, run.figures.get("options_factor"), true),
        row(format!("strike {old}"), new, strike.as_ref(), false),
    ]
}

/// The notices cut some factors and round others, so a factor may be one off in its last printed digit.
fn agrees(printed: &str, computed: &str, leeway: bool) -> bool {
    let decimals = printed.split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32);
    let unit = Ratio::whole(leeway.into()) / Ratio::whole(10_i64.pow(decimals));
    matches!((printed.parse::<Ratio>(), computed.parse::<Ratio>()), (Ok(a), Ok(b)) if (&a - &b).abs() <= unit)
}

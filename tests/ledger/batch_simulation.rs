//! Seeded weeks of end-of-day batches that are missed, incomplete and repeated, under all four rulebooks.
//!
//! Each week first runs in order on a reference ledger, where no batch may stop. A second ledger then gets the same
//! days with random mistakes. Nothing is ever confirmed, and after each complete batch the two books must be equal.

use std::{collections::BTreeSet, env, fmt::Write};

use exdate::{Command, Ledger};
use fastrand::Rng;
use serde_json::Value;

use crate::support::{self, TRADES};

const WEEK_COUNT: u64 = 12;
const OPENING_DAY: &str = "2012-01-09";
/// The last is only ever an ex-date.
const DAYS: [&str; 7] =
    ["2012-01-10", "2012-01-11", "2012-01-12", "2012-01-13", "2012-01-16", "2012-01-17", "2012-01-18"];
const BATCH_COUNT: usize = DAYS.len() - 1;
const EXPIRY_INDEX: usize = 3;
const SHARES: [&str; 3] = ["AAA", "BBB", "CCC"];
const HOLDERS: [&str; 3] = ["M1,A", "M1,B", "M2,C"];
const RULEBOOKS: [&str; 4] = ["jse", "eurex", "asx", "nse"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mistake {
    MissedBatch,
    BadTrade,
    PreviousDaysTrades,
    LateCloses,
    CloseInCents,
    BadInstruction,
    NoExerciseFlag,
    EarlierBatchRepeated,
}

const MISTAKES: [Mistake; 8] = {
    use Mistake::*;
    [
        MissedBatch,
        BadTrade,
        PreviousDaysTrades,
        LateCloses,
        CloseInCents,
        BadInstruction,
        NoExerciseFlag,
        EarlierBatchRepeated,
    ]
};

/// The rows of one batch's files, without their headers.
#[derive(Clone, Default)]
struct DayFiles {
    trades: String,
    closes: String,
    instructions: String,
}

#[tokio::test(flavor = "multi_thread")]
async fn complete_batches_give_the_book_of_the_same_days_in_order() {
    let first_seed = env::var("EXDATE_SIM_SEED").ok().map(|seed| seed.parse::<u64>().unwrap());
    let week_count = env::var("EXDATE_SIM_HISTORIES").map_or(WEEK_COUNT, |count| count.parse().unwrap());
    let mut mistakes_made = BTreeSet::new();
    for seed in (first_seed.unwrap_or(0)..).take(week_count as usize) {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let terms = generate_terms(&mut random, RULEBOOKS[seed as usize % RULEBOOKS.len()]);
        let reference = create_ledger(&terms).await;
        let mut days = Vec::new();
        for index in 0..BATCH_COUNT {
            days.push(generate_day(&mut random, &reference, index).await);
            let answer = run_batch(&reference, index, &days[index], true).await;
            assert_eq!(answer["complete"], true, "an ordinary day stopped: {}", answer["waits"]);
        }
        let week = Week { ledger: create_ledger(&terms).await, reference, days };
        mistakes_made.extend(week.run_with_mistakes(&mut random).await);
    }
    if first_seed.is_none() && week_count == WEEK_COUNT {
        assert_eq!(mistakes_made, BTreeSet::from(MISTAKES));
    }
}

struct Week {
    ledger: Ledger,
    reference: Ledger,
    days: Vec<DayFiles>,
}

impl Week {
    /// Returns the mistakes that it made.
    async fn run_with_mistakes(&self, random: &mut Rng) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        let mut late_closes = String::new();
        let mut incomplete = Vec::new();
        for index in 0..BATCH_COUNT {
            let mut files = self.days[index].clone();
            files.closes.insert_str(0, &std::mem::take(&mut late_closes));
            let mistake = random.choice(MISTAKES).filter(|_| random.u32(0..3) > 0);
            let previous_index = index.saturating_sub(1);
            match mistake {
                Some(Mistake::BadTrade) => files.trades += "BAD,,,,,,,,,,,\n",
                Some(Mistake::PreviousDaysTrades) => {
                    files.trades.clone_from(&self.days[previous_index].trades)
                }
                Some(Mistake::LateCloses) => late_closes = std::mem::take(&mut files.closes),
                Some(Mistake::CloseInCents) => files.closes = files.closes.replacen(",5.", ",5", 1),
                Some(Mistake::BadInstruction) => {
                    files.instructions += "M9,Z,AAAQ,call,2012-01-13,9,abandon\n"
                }
                Some(Mistake::EarlierBatchRepeated) => {
                    let earlier = random.usize(0..=previous_index);
                    self.run_and_compare(earlier, &self.days[earlier], true).await;
                }
                Some(Mistake::MissedBatch | Mistake::NoExerciseFlag) | None => {}
            }
            println!("{}: {mistake:?}", DAYS[index]);
            mistakes.extend(mistake);
            // Instructions need the flag, so they are left out with it.
            let is_exercising = mistake != Some(Mistake::NoExerciseFlag) || !files.instructions.is_empty();
            if mistake == Some(Mistake::MissedBatch)
                || !self.run_and_compare(index, &files, is_exercising).await
            {
                incomplete.push(index);
            }
            if (random.bool() || index + 1 == BATCH_COUNT)
                && !self.catch_up(std::mem::take(&mut incomplete)).await
            {
                return mistakes;
            }
        }
        // A day whose own batch passed may have lacked closes that no step needed.
        assert!(self.catch_up(Vec::from_iter(0..BATCH_COUNT)).await);
        for list in [Command::new("cash"), Command::new("deliveries").with("expiry", DAYS[EXPIRY_INDEX])] {
            self.assert_same_rows(list).await;
        }
        mistakes
    }

    /// Runs these days again with their right files. Returns `false` if a step waits for a person's confirmation.
    async fn catch_up(&self, indexes: Vec<usize>) -> bool {
        for index in indexes {
            if !self.run_and_compare(index, &self.days[index], true).await {
                let answer = run_batch(&self.ledger, index, &self.days[index], true).await;
                let mut causes = answer["waits"].as_array().unwrap().iter().map(|wait| &wait["name"]);
                assert!(
                    causes.any(|name| name == "later_trades"),
                    "the right files stay blocked: {}",
                    answer["waits"]
                );
                return false;
            }
        }
        true
    }

    /// Returns whether the batch is complete.
    async fn run_and_compare(&self, index: usize, files: &DayFiles, is_exercising: bool) -> bool {
        let is_complete = run_batch(&self.ledger, index, files, is_exercising).await["complete"] == true;
        if is_complete {
            for list in ["positions", "contracts"] {
                self.assert_same_rows(Command::new(list).with("as_of", DAYS[index])).await;
            }
        }
        is_complete
    }

    async fn assert_same_rows(&self, list: Command) {
        let mut rows = Vec::new();
        for ledger in [&self.ledger, &self.reference] {
            let mut of_ledger: Vec<serde_json::Map<String, Value>> = ledger.list(list.clone()).await.unwrap();
            for row in &mut of_ledger {
                row.remove("seq");
            }
            rows.push(BTreeSet::from_iter(of_ledger.into_iter().map(|row| Value::from(row).to_string())));
        }
        assert_eq!(rows[0], rows[1], "{list:?} with mistakes (left) and in order (right)");
    }
}

/// One action on each share, which goes ex on any day but the first.
fn generate_terms(random: &mut Rng, rulebook: &str) -> Vec<String> {
    let mut kinds = vec![
        "kind = 'capital_reduction'\namount = '12c'",
        "kind = 'special_dividend'\namount = '20c'",
        "kind = 'capitalisation_issue'\nheld = 10\nnew = 1",
    ];
    kinds.extend((rulebook != "asx").then_some("kind = 'rights_issue'\nheld = 4\nnew = 1\nprice = 'R3'"));
    let create_terms = |share| {
        let ex_date = DAYS[random.usize(1..DAYS.len())];
        let kind = random.choice(&kinds).unwrap();
        format!(
            "id = 'A{share}'\nshare = '{share}'\nex_date = {ex_date}\nrulebook = '{rulebook}'\nnew_codes = {{ {share}Q = '{share}X' }}\n{kind}"
        )
    };
    SHARES.map(create_terms).into()
}

async fn create_ledger(terms: &[String]) -> Ledger {
    let database = tokio::task::spawn_blocking(support::Ledger::empty).await.unwrap();
    let ledger = Ledger::connect(&database.url, "batch").unwrap();
    let mut contracts = "code,share,size\n".to_owned();
    let mut positions = "member,account,contract,kind,expiry,strike,quantity\n".to_owned();
    let mut closes = "share,date,price\n".to_owned();
    for share in SHARES {
        writeln!(contracts, "{share}Q,{share},100").unwrap();
        writeln!(closes, "{share},{OPENING_DAY},5.20").unwrap();
        for series in [
            format!("call,{},4.50", DAYS[EXPIRY_INDEX]),
            "put,2012-03-15,5.00".into(),
            "future,2012-03-15,".into(),
        ] {
            writeln!(positions, "M1,A,{share}Q,{series},700\nM2,C,{share}Q,{series},-700").unwrap();
        }
    }
    let import = |table: &str, text: String| {
        Command::new(&format!("import {table}")).with_file("file", "file.csv", text)
    };
    let announcements =
        terms.iter().map(|text| Command::new("announce").with_file("terms", "terms.toml", text.clone()));
    let imports = [
        import("contracts", contracts),
        import("positions", positions).with("date", OPENING_DAY),
        import("closes", closes),
    ];
    for command in
        imports.into_iter().chain(announcements).chain([Command::new("seal").with("date", OPENING_DAY)])
    {
        ledger.execute(command).await.unwrap();
    }
    ledger
}

/// Trades in series that are open in `reference`, each share's close, and on the expiry day one instruction.
async fn generate_day(random: &mut Rng, reference: &Ledger, index: usize) -> DayFiles {
    let day = DAYS[index];
    let mut files = DayFiles::default();
    let open: Vec<Value> = reference.list(Command::new("series")).await.unwrap();
    let to_cells = |row: &Value| {
        ["contract", "kind", "expiry", "strike"].map(|key| row[key].as_str().unwrap_or_default()).join(",")
    };
    for number in 0..random.usize(1..4) {
        let series = to_cells(random.choice(&open).unwrap());
        let buyer = random.usize(0..HOLDERS.len());
        let (buyer, seller) = (HOLDERS[buyer], HOLDERS[(buyer + 1) % HOLDERS.len()]);
        writeln!(
            files.trades,
            "T{index}-{number},{day},{series},{},1.00,{buyer},{seller}",
            random.u32(1..40)
        )
        .unwrap();
    }
    for share in SHARES {
        writeln!(files.closes, "{share},{day},5.{}", random.u32(10..40)).unwrap();
    }
    if index == EXPIRY_INDEX && random.u32(0..4) > 0 {
        let calls = Vec::from_iter(open.iter().filter(|row| row["expiry"] == day));
        writeln!(files.instructions, "M1,A,{},abandon", to_cells(random.choice(calls).unwrap())).unwrap();
    }
    files
}

async fn run_batch(ledger: &Ledger, index: usize, files: &DayFiles, is_exercising: bool) -> Value {
    let mut batch = Command::new("night")
        .with("date", DAYS[index])
        .with("exercise", is_exercising)
        .with_file("trades", "trades.csv", format!("{TRADES}\n{}", files.trades))
        .with_file("closes", "closes.csv", format!("share,date,price\n{}", files.closes));
    // A file with no rows replaces one that an earlier attempt rejected.
    if is_exercising {
        let header = "member,account,contract,kind,expiry,strike,instruction";
        batch =
            batch.with_file("instructions", "instructions.csv", format!("{header}\n{}", files.instructions));
    }
    ledger.execute(batch).await.unwrap().json
}

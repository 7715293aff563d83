//! One random book, written in every layout that the reader knows, gives the same ledger.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use chrono::NaiveDate;
use fastrand::Rng;
use serde_json::Value;

use super::write::{self, Grid};
use crate::support::{Ledger, Run};

const BOOKS: u64 = 30;
const HOLDERS: [[&str; 2]; 4] = [["M1", "A"], ["M1", "B"], ["M2", "C"], ["M3", "D"]];
const MARKET: [&str; 2] = HOLDERS[3];

#[derive(Clone, Copy)]
struct Series {
    contract: &'static str,
    expiry: NaiveDate,
    /// C or P, and the strike in cents.
    option: Option<(&'static str, i64)>,
}

struct Trade {
    date: NaiveDate,
    reference: usize,
    series: Series,
    /// What `own` buys from the market; a sale is negative.
    quantity: i64,
    cents: i64,
    own: [&'static str; 2],
}

struct Book {
    positions: Vec<([&'static str; 2], Series, i64)>,
    trades: Vec<Trade>,
}

fn day(month: u32, day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2010, month, day).unwrap()
}

fn rand(cents: i64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

fn book(random: &mut Rng) -> Book {
    let mut book = Book { positions: Vec::new(), trades: Vec::new() };
    let options = [None, Some(("C", random.i64(1..99_999))), Some(("P", random.i64(1..999)))];
    for (nth, (contract, expiry)) in
        [("TRU CSH", day(6, 17)), ("TRU PHY", day(9, 16))].into_iter().enumerate()
    {
        for (reference, option) in options.into_iter().enumerate() {
            let series = Series { contract, expiry, option };
            let held = [random.i64(1..5000), random.i64(1..50), -random.i64(5100..9000)];
            let rest = -held.iter().sum::<i64>();
            book.positions.extend(
                HOLDERS
                    .into_iter()
                    .zip(held.into_iter().chain([rest]))
                    .map(|(holder, held)| (holder, series, held)),
            );
            let quantity = random.i64(1..2000) * if reference == 1 { 1 } else { -1 };
            let own = HOLDERS[random.usize(..3)];
            book.trades.push(Trade {
                date: day(4, 13 + nth as u32),
                reference,
                series,
                quantity,
                cents: random.i64(1..99_999),
                own,
            });
        }
    }
    book.positions.sort_by_key(|(holder, ..)| *holder);
    book
}

/// Picks a way for each thing that senders differ in. Without a generator it picks the first, which is our own.
struct Sender<'a> {
    random: Option<Rng>,
    /// For each choice, the ways that there are and those that some sender has taken.
    taken: &'a mut BTreeMap<&'static str, (usize, BTreeSet<&'static str>)>,
    flags: Vec<(&'static str, String)>,
}

type Row = Vec<(&'static str, String)>;

fn cells<const N: usize>(pairs: [(&'static str, &dyn ToString); N]) -> Row {
    pairs.into_iter().map(|(heading, cell)| (heading, cell.to_string())).collect()
}

impl Sender<'_> {
    fn pick(&mut self, choice: &'static str, ways: &[&'static str]) -> &'static str {
        let Some(random) = &mut self.random else { return ways[0] };
        let way = ways[random.usize(..ways.len())];
        self.taken.entry(choice).or_insert((ways.len(), BTreeSet::new())).1.insert(way);
        way
    }

    fn dates(&mut self) -> impl Fn(NaiveDate) -> String + use<> {
        let forms = ["%F", "%d%b%y", "%Y%m%d;104920", "%Y%m%d-10:49:20.123", "%d/%m/%Y", "day number"];
        let form = self.pick("dates", &forms);
        let day_zero = NaiveDate::from_ymd_opt(1899, 12, 30).unwrap();
        move |date| match form {
            "day number" => (date - day_zero).num_days().to_string(),
            _ => date.format(form).to_string().to_uppercase(),
        }
    }

    fn series(&mut self, expiries: &[&'static str]) -> impl Fn(Series) -> Row + use<> {
        let way = self.pick("series", &["columns", "codes", "put/call", "name"]);
        let by_month = self.pick(if expiries.len() > 1 { "expiries" } else { "days" }, expiries) == "month";
        let dates = self.dates();
        move |Series { contract, expiry, option }| {
            let strike = option.map(|(_, cents)| cents);
            let right = option.map_or("", |(right, _)| right);
            let kind =
                |names: [&'static str; 3]| names[["", "C", "P"].iter().position(|it| *it == right).unwrap()];
            let day = if by_month { expiry.format("%b-%y").to_string() } else { dates(expiry) };
            let in_rand = strike.map(rand).unwrap_or_default();
            match way {
                "columns" => cells([
                    ("contract", &contract),
                    ("kind", &kind(["future", "call", "put"])),
                    ("expiry", &day),
                    ("Strike (ZAR)", &in_rand),
                ]),
                "codes" => cells([
                    ("Symbol", &contract),
                    ("Type", &kind(["FF", "CE", "PE"])),
                    ("Maturity", &day),
                    ("Strike (c)", &strike.unwrap_or(0)),
                ]),
                "put/call" => cells([
                    ("Code", &contract),
                    ("Type", &kind(["FUT", "OPT", "OPT"])),
                    ("Put/Call", &right),
                    ("Expiry", &day),
                    ("Strike (R)", &in_rand),
                ]),
                _ => {
                    let day = expiry.format(if by_month { "%b%y" } else { "%d%b%y" });
                    cells([("Instrument", &format!("{day} {contract} {in_rand}{right}"))])
                }
            }
        }
    }

    fn positions(&mut self, book: &Book) -> Vec<Row> {
        let series = self.series(&["day"]);
        let way = self.pick("quantities", &["signed", "long and short", "side", "volume", "exponent"]);
        let row = |[member, account]: [&str; 2], of: Series, held: i64| {
            let quantity = match way {
                "signed" => cells([("quantity", &held)]),
                "long and short" => cells([("Long", &(held.max(0) + 3)), ("Short", &(3 - held.min(0)))]),
                "side" => cells([("Lots", &held.abs()), ("L/S", &if held < 0 { "Short" } else { "Long" })]),
                "volume" => cells([("Volume", &77), ("Open Position", &held)]),
                _ => cells([("Qty", &format!("{:.4E}", held as f64))]),
            };
            [cells([("member", &member), ("account", &account)]), series(of), quantity].concat()
        };
        let mut rows: Vec<Row> =
            book.positions.iter().map(|(holder, of, held)| row(*holder, *of, *held)).collect();
        if self.pick("totals", &["none", "by member"]) == "by member" {
            let of_m1 = book.positions.iter().filter(|(holder, ..)| holder[0] == "M1");
            let firsts = of_m1.clone().filter(|(holder, ..)| holder[1] == "A");
            for ((_, of, first), (.., second)) in firsts.zip(of_m1.filter(|(holder, ..)| holder[1] == "B")) {
                rows.push(row(["M1", "Total"], *of, first + second));
            }
        }
        rows
    }

    fn trades(&mut self, book: &Book) -> Vec<Row> {
        let series = self.series(&["day", "month"]);
        let dates = self.dates();
        let sides = self.pick("sides", &["both", "counterparty", "against"]);
        let is_built = self.pick("ids", &["whole", "built"]) == "built";
        let in_cents = self.pick("prices", &["rand", "cents"]) == "cents";
        self.flags.extend(is_built.then(|| ("map", "trade_id=Date+Ref".into())));
        self.flags.extend((sides == "against").then(|| ("against", MARKET.join("/"))));
        let row = |&Trade { date, reference, series: of, quantity, cents, own }: &Trade| {
            let id = if is_built { reference.to_string() } else { format!("{date}/{reference}") };
            let [buyer, seller] = if quantity > 0 { [own, MARKET] } else { [MARKET, own] };
            let mut parties = cells([
                ("Side", &if quantity > 0 { "B" } else { "S" }),
                ("Member", &own[0]),
                ("Account", &own[1]),
            ]);
            match sides {
                "both" => {
                    parties = cells([
                        ("Buyer", &buyer[0]),
                        ("Buy Account", &buyer[1]),
                        ("Seller", &seller[0]),
                        ("Sell Account", &seller[1]),
                    ])
                }
                "counterparty" => {
                    parties.extend(cells([("Contra Member", &MARKET[0]), ("Contra Account", &MARKET[1])]))
                }
                _ => {}
            }
            let price = if in_cents {
                cells([("Price", &cents), ("Ccy", &"ZAc")])
            } else {
                cells([("Price", &rand(cents))])
            };
            [
                cells([("Ref", &id), ("Date", &dates(date)), ("Qty", &quantity.abs())]),
                series(of),
                price,
                parties,
            ]
            .concat()
        };
        book.trades.iter().map(row).collect()
    }

    /// The rows under their header, perhaps with a row that is to be left out, a row of units and a trailer.
    fn grid(&mut self, mut rows: Vec<Row>, is_workbook: bool) -> Grid {
        let mut grid = Grid::default();
        let records = rows.iter().filter(|row| row.iter().all(|(_, cell)| cell != "Total")).count();
        let extra = self.pick("extra rows", &["none", "cancelled", "hidden"]);
        let has_extra = extra == "cancelled" || (extra == "hidden" && is_workbook);
        if has_extra {
            rows.insert(0, rows[0].clone());
        }
        if extra == "cancelled" {
            for (nth, row) in rows.iter_mut().enumerate() {
                row.push(("Status", if nth == 0 { "Cancelled" } else { "Matched" }.into()));
            }
            self.flags.push(("where", "status=matched".into()));
        }
        grid.rows.push(rows[0].iter().map(|(heading, _)| heading.to_string()).collect());
        if self.pick("units", &["none", "a row"]) == "a row" {
            let unit = |heading: &str| {
                if ["quantity", "Qty", "Lots", "Long", "Open Position"].contains(&heading) {
                    "lots"
                } else {
                    ""
                }
            };
            grid.rows.push(rows[0].iter().map(|(heading, _)| unit(heading).into()).collect());
        }
        if extra == "hidden" && is_workbook {
            grid.hidden.push(grid.rows.len());
            self.flags.push(("hidden", "leave".into()));
        }
        grid.rows.extend(rows.into_iter().map(|row| row.into_iter().map(|(_, cell)| cell).collect()));
        if self.pick("trailer", &["none", "a count"]) == "a count" {
            grid.rows.push(vec!["TRAILER".into(), (records + usize::from(has_extra)).to_string()]);
        }
        grid
    }

    /// Imports the rows, with no warning.
    fn send(&mut self, ledger: &Ledger, command: &str, rows: Vec<Row>) {
        let format = self.pick("format", &["commas", "tabs", "xlsx", "xls", "ods"]);
        let grid = self.grid(rows, !["commas", "tabs"].contains(&format));
        let bytes = match format {
            "commas" => grid.text(b','),
            "tabs" => grid.text(b'\t'),
            "xlsx" => grid.xlsx(),
            "xls" => grid.xls(),
            _ => grid.ods(),
        };
        let packing = self.pick("packing", &["none", "gzip", "zip", "standard input"]);
        let bytes = match packing {
            "gzip" => write::gzip(&bytes),
            "zip" => write::zip(&[("night/table", &bytes), ("__MACOSX/._table", b"")]),
            _ => bytes,
        };
        let path = ledger.folder.join("table");
        fs::write(&path, bytes).unwrap();
        let mut flags = std::mem::take(&mut self.flags);
        if self.pick("options", &["flags", "layout"]) == "layout" {
            let kept = flags.extract_if(.., |(name, _)| *name != "against");
            ledger.file(
                "layout.toml",
                &kept.map(|(name, value)| format!("{name} = '{value}'\n")).collect::<String>(),
            );
            flags.push(("layout", "layout.toml".into()));
        }
        let flags: String = flags.iter().map(|(name, value)| format!(" --{name} '{value}'")).collect();
        let file = if packing == "standard input" { "-" } else { "table" };
        let run = Run::of(
            ledger.command(&format!("import {command} {file}{flags}")).stdin(fs::File::open(path).unwrap()),
        );
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{format}, {flags}: {:?}", grid.rows);
    }

    fn ledger(&mut self, book: &Book) -> [Value; 2] {
        let ledger = Ledger::empty();
        ledger.file("contracts.csv", "code,share,size\nTRU CSH,TRU,100\nTRU PHY,TRU,100\n");
        ledger.ok("import contracts contracts.csv");
        let positions = self.positions(book);
        self.send(&ledger, "positions --date 2010-04-01", positions);
        let trades = self.trades(book);
        self.send(&ledger, "trades", trades);
        let mut trades = ledger.json("trades");
        for trade in trades.as_array_mut().unwrap() {
            trade.as_object_mut().unwrap().retain(|key, _| key != "file" && key != "line");
        }
        [ledger.json("positions"), trades]
    }
}

#[test]
fn one_book_in_any_layout_gives_the_same_ledger() {
    let mut taken = BTreeMap::new();
    for seed in 0..BOOKS {
        let mut random = Rng::with_seed(seed);
        let book = book(&mut random);
        let plain = Sender { random: None, taken: &mut taken, flags: Vec::new() }.ledger(&book);
        let other = Sender { random: Some(random), taken: &mut taken, flags: Vec::new() }.ledger(&book);
        assert_eq!(plain[1].as_array().unwrap().len(), book.trades.len());
        assert_eq!(other, plain, "seed {seed}");
    }
    taken.retain(|_, (ways, taken)| taken.len() < *ways);
    assert!(taken.is_empty(), "no sender took some of the ways in {taken:?}");
}

#[test]
fn hidden_rows_require_confirmation_in_every_sort_of_workbook() {
    let rows = ["code,share,size", "A,A,1", "B,B,1"].map(|row| row.split(',').map(String::from).collect());
    let grid = Grid { rows: rows.into(), hidden: vec![2] };
    let ledger = Ledger::empty();
    for bytes in [grid.xlsx(), grid.xls(), grid.ods()] {
        fs::write(ledger.folder.join("table"), bytes).unwrap();
        let said = ledger.run("import contracts table --dry-run").exits(1).stderr;
        assert!(
            said.contains("1 in all, which count like any other: on lines 3")
                && said.contains("--hidden leave"),
            "{said}"
        );
        for (choice, imported) in [("take", 2), ("leave", 1)] {
            let answer = ledger.json(&format!("import contracts table --dry-run --hidden {choice}"));
            assert_eq!(
                (&answer["imported"], &answer["warnings"]),
                (&imported.into(), &Value::Array(Vec::new()))
            );
        }
    }
}

//! The laws catch what a decision forgets, and find what an earlier release let in.

use super::harness::{Command::*, *};
use crate::commands::{Diagnostic, Style};
use crate::domain::{
    Date, DealKind, Series,
    book::{Book, Needs, Subject},
    decide::{self, Decision, Journal},
    event::{Entry, Event, Record, Termination},
    laws,
    refusal::{Refusal, Warning},
};

const TAKEOVER: &str = "kind = 'cash_takeover'; price = 'R2'";
const CFD: &str = "C,cfd,,";
const RIGHTS_FUTURE: &str = "Q-CA1,future,2011-06-15,";

/// A decision with no rules of its own.
struct Careless(Record);

impl Decision for Careless {
    type Answer = ();

    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn decide(&self, journal: &mut Journal) -> Result<(), Refusal> {
        journal.record(self.0.effective_on, self.0.event.clone());
        Ok(())
    }
}

fn series(text: &str) -> Series {
    positions(text, "M/A 1").rows.remove(0).1.series
}

fn deal(kind: DealKind, row: &str) -> Record {
    let deal = deals(kind, row).rows.remove(0).1;
    Record { effective_on: deal.date(), cause: None, event: deal.booked() }
}

fn trade(id: &str, day: &str, series: &str) -> Record {
    deal(DealKind::Trade, &format!("{id},{day},{series},1,N/B,M/A"))
}

fn termination() -> Record {
    let contract = value("Q-CA1");
    let share = value("AMA");
    let date = date(EX);
    let termination = Termination { contract, share, date, quiet_days: 0, reason: None };
    Record { effective_on: date, cause: None, event: Event::ContractTerminated(Box::new(termination)) }
}

/// For each law, a sound ledger and one event that breaks it.
fn cases() -> Vec<(usize, Given, Record)> {
    let one_leg = Entry { series: series(FUTURE), holder: value("M/A"), quantity: value("1") };
    let one_leg = Record { effective_on: date(LDT), cause: None, event: Event::PositionOpened(one_leg) };
    let traded = || given(&[Trade("T", "2011-03-01", FUTURE, 5)]);
    vec![
        (1, given(&[]), one_leg),
        (2, announced(RIGHTS).and(&[Apply("A")]), termination()),
        (2, traded().and(&[Expire("2011-06-15")]), trade("U", "2011-06-15", FUTURE)),
        (2, announced(TAKEOVER).and(&[Apply("A")]), trade("U", EX, FUTURE)),
        (3, traded(), trade("T", "2011-03-02", FUTURE)),
        (4, traded(), deal(DealKind::Transfer, &format!("X,2011-03-02,{FUTURE},6,M/A,O/C"))),
        (4, traded().and(&[Port("M", "O", "2011-03-10")]), trade("U", "2011-03-09", FUTURE)),
        (
            4,
            announced(RIGHTS).and(&[Apply("A")]),
            deal(DealKind::Transfer, &format!("X,2011-03-26,{FUTURE},6,M/A,O/C")),
        ),
        (5, announced(REDUCTION).and(&[Apply("A")]), trade("U", LDT, FUTURE)),
        (5, announced(REDUCTION).and(&[Apply("A")]), trade("U", LDT, CALL)),
        (5, paid_dividend(), trade("U", LDT, CFD)),
    ]
}

fn paid_dividend() -> Given {
    let mut listing = contracts("C,AMA,1,").rows.remove(0).1;
    listing.pays_dividends = Some(true);
    let mut ledger = given(&[]);
    let listed =
        Record { effective_on: date(LDT), cause: None, event: Event::ContractListed(Box::new(listing)) };
    ledger.memory.append(&value("tester"), listed);
    ledger.and(&[
        Trade("T", LDT, CFD, 5),
        Announce("A", EX, "kind = 'cash_dividend'; amount = '4c'"),
        Apply("A"),
    ])
}

#[test]
fn cash_that_does_not_add_up_to_zero_breaks_the_seventh_law() {
    let ledger = paid_dividend();
    let applied = ledger.book().applied(&value("A")).unwrap().unwrap();
    let again = Event::CashPaid(Box::new(ledger.book().cash_of(applied).unwrap()[0].clone()));
    let record = Record { effective_on: date(EX), cause: Some(applied.seq), event: again };
    assert_eq!(broken_laws(with_breach(ledger, record).book()), [7]);
}

fn broken_laws(book: &Book) -> Vec<usize> {
    laws::breaches_on(book, &book.loaded_shares()).unwrap().iter().map(laws::Breach::law).collect()
}

/// As a ledger of an earlier release would have it.
fn with_breach(mut ledger: Given, record: Record) -> Given {
    ledger.memory.append(&value("tester"), record);
    ledger.memory.book.set_shares_in_breach([value("AMA")].into());
    ledger
}

#[test]
fn no_decision_can_break_a_law() {
    for (law, ledger, record) in cases() {
        let outcome = decide::run(&Careless(record), ledger.book().clone(), value("tester"), date(TODAY));
        let refusal = outcome.map(|((), journal)| journal.records).unwrap_err();
        assert_eq!(refusal.name(), "law_broken");
        assert!(refusal.to_string().contains(&format!("law {law} is broken on AMA")), "{refusal}");
    }
}

#[test]
fn the_same_code_finds_each_breach_in_a_whole_book() {
    for (law, ledger, record) in cases() {
        assert_eq!(broken_laws(ledger.book()), [0; 0]);
        assert_eq!(broken_laws(with_breach(ledger, record).book()), [law]);
    }
}

#[test]
fn the_limit_of_open_interest_holds_on_every_day() {
    let most = 1_000_000_000_000_i64;
    let row = |id, day, sides| format!("{id},{day},{FUTURE},{most},{sides}\n");
    let rows = |count| {
        let up = (0..count).map(|id| row(id, "2011-03-01", "N/B,M/A"));
        String::from_iter(up.chain((count..2 * count).map(|id| row(id, "2011-03-02", "M/A,N/B"))))
    };
    given(&[]).when(Deals(DealKind::Trade, &rows(1000))).holds("Q future 2011-06-15", "");
    given(&[]).when(Deals(DealKind::Trade, &rows(1001))).is_refused("too_large");
}

#[test]
fn an_old_breach_blocks_only_what_worsens_it() {
    let ledger = given(&[Trade("T", "2011-03-01", FUTURE, 5)]);
    let ledger = with_breach(ledger, deal(DealKind::Transfer, &format!("X,2011-03-10,{FUTURE},7,M/A,O/C")));
    ledger.when(Trade("U", "2011-03-11", FUTURE, -1)).records(&["trade_booked"]);
    ledger.when(Trade("U", "2011-03-09", FUTURE, 1)).records(&["trade_booked"]);
    ledger.when(Trade("U", "2011-03-09", FUTURE, -1)).is_refused("overdrawn");
}

#[test]
fn what_is_held_in_a_terminated_contract_may_be_ported_but_not_multiplied() {
    let ledger = with_breach(announced(RIGHTS).and(&[Apply("A")]), termination());
    ledger.when(Port("M", "O", "2011-03-30")).holds("Q-CA1 future 2011-06-15", "N/B -45, O/A 45");
    let ledger = ledger.and(&[Announce("B", "2011-04-05", "kind = 'split'; before = 1; after = 2")]);
    let refusal = ledger.when(Correct(&|it| it.action = Some(value("B")))).is_refused("in_the_way");
    assert!(refusal.contains("--reinstate Q-CA1"), "{refusal}");
}

#[test]
fn the_repair_of_a_share_that_has_ceased_names_every_later_deal() {
    let ledger = with_breach(announced(TAKEOVER).and(&[Apply("A")]), trade("U", "2011-03-26", FUTURE));
    let ledger = with_breach(ledger, trade("V", "2011-03-27", FUTURE));
    let breaches = laws::reports(ledger.book(), &ledger.book().loaded_shares()).unwrap();
    let [breach] = &breaches[..] else { panic!("{breaches:?}") };
    let said = Diagnostic::of_warning(&Warning::Breach(breach.clone())).words(Style::Terminal);
    assert!(said.ends_with("`exdate correct --bust U --bust V --reason TEXT`"), "{said}");
}

#[test]
fn a_deal_is_not_booked_under_an_id_that_was_not_looked_up() {
    let part = Book::part(given(&[]).book().head(), &Needs::default());
    let outcome = decide::run(&Careless(trade("T", LDT, FUTURE)), part, value("tester"), date(TODAY));
    let refusal = outcome.map(|((), journal)| journal.records).unwrap_err();
    assert!(refusal.to_string().contains("the deal T was not loaded"), "{refusal}");
}

#[test]
fn an_id_that_stands_twice_is_busted_twice() {
    let ledger = with_breach(given(&[Trade("T", LDT, FUTURE, 5)]), trade("T", LDT, FUTURE));
    let repaired = ledger.and(&[Correct(&|it| it.bust = vec![value("T")])]);
    assert_eq!(repaired.book().positions(&series(FUTURE), Date::MAX).unwrap(), []);
    assert!(repaired.book().shares_in_breach().is_empty());
}

#[test]
fn a_run_on_the_wrong_positions_is_repaired_by_restating_its_share() {
    let ledger = with_breach(announced(RIGHTS).and(&[Apply("A")]), trade("U", LDT, FUTURE));
    let repaired = ledger.when(Correct(&|it| it.restate = vec![value("AMA")]));
    repaired.holds("Q-CA1 future 2011-06-15", "M/A 46, N/B -46").holds("Q future 2011-06-15", "");
    assert_eq!(broken_laws(&repaired.journal().book), [0; 0]);
}

#[test]
fn a_run_is_not_worked_out_on_an_unbalanced_series() {
    let one_leg = Entry { series: series(FUTURE), holder: value("O/C"), quantity: value("1") };
    let one_leg = Record { effective_on: date(LDT), cause: None, event: Event::PositionAdjusted(one_leg) };
    with_breach(announced(REDUCTION), one_leg).when(Apply("A")).is_refused("book_unbalanced");
}

#[test]
fn a_sweep_ends_only_the_contract_that_is_empty() {
    let ledger = announced(RIGHTS).and(&[
        Contracts("S,AMA,100,"),
        Open("2011-03-01", "S,future,2011-06-15,", "M/A 500, N/B -500"),
        Apply("A"),
        Trade("T", EX, RIGHTS_FUTURE, -45),
    ]);
    ledger
        .when(TerminateDue("2011-03-29"))
        .records(&["contract_terminated"])
        .holds("S-CA1 future 2011-06-15", "M/A 500, N/B -500");
}

#[test]
fn what_is_not_loaded_is_not_empty() {
    let part = Book::part(announced(RIGHTS).book().head(), &Needs::of([Subject::Share(value("AMA"))]));
    let questions = [
        part.positions(&series(FUTURE), Date::MAX).map(drop),
        part.find_contract(&value("Q")).map(drop),
        part.find_action(&value("A")).map(drop),
        part.entered_close(&value("AMA"), date(LDT)).map(drop),
        part.booked_under(&value("T")).map(drop),
    ];
    for answer in questions {
        assert_eq!(Refusal::from(answer.unwrap_err()).name(), "not_loaded");
    }
}

#[test]
fn a_missed_renaming_names_the_porting_before_its_ex_date() {
    let ledger = given(&[
        Trade("T", "2011-03-01", CALL, 5),
        Port("M", "O", "2011-03-26"),
        Announce("A", "2011-03-28", "kind = 'name_change'; into = 'NEW'"),
    ]);
    ledger.when(Correct(&|it| it.action = Some(value("A")))).is_refused("before_ex_date");
}

#[test]
fn a_name_change_lists_nothing_from_a_contract_that_a_later_run_lists() {
    let later = "kind = 'name_change'; into = 'NEW'; new_codes = { Q = 'NEWQ' }";
    let ledger = given(&[Announce("A", "2011-03-28", later), Apply("A")]);
    let earlier = "id = 'B'\nshare = 'NEW'\nex_date = 2011-03-15\nkind = 'name_change'\ninto = 'OLD'\nnew_codes = { NEWQ = 'OLDQ' }";
    ledger.and(&[Terms(earlier)]).when(Apply("B")).records(&["action_applied"]);
}

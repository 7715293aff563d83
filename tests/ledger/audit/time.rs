//! The two time axes, and the filters of `events`.

use super::{history, rows};
use crate::support::Ledger;

const LISTS: [&str; 6] = ["actions", "contracts", "series --all", "positions", "lineage ADW", "events"];

fn lists(ledger: &Ledger, flags: &str) -> [String; 6] {
    LISTS.map(|list| ledger.ok(&format!("--format json {list} {flags}")))
}

#[test]
fn known_at_gives_what_each_list_gave_then_and_never_half_a_command() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    let (then, head) = (lists(&ledger, ""), ledger.head());
    let time = rows(&ledger, "events", "recorded_at").pop().unwrap();
    ledger.ok("apply --due 2011-10-03");
    let (now, end) = (lists(&ledger, ""), ledger.head());
    assert!(then.iter().zip(&now).all(|(then, now)| then != now));

    for point in [head.to_string(), time, (head + 1).to_string(), (end - 1).to_string()] {
        assert_eq!(lists(&ledger, &format!("--known-at {point}")), then, "{point}");
    }
    assert_eq!(lists(&ledger, &format!("--known-at {end}")), now);
    assert_eq!(rows(&ledger, "positions --known-at 2000-01-01T00:00:00Z", "account"), [""; 0]);
}

#[test]
fn each_list_turns_on_the_ex_date_if_the_run_was_known() {
    let ledger = Ledger::sample();
    let unknown = format!("--as-of 2011-10-03 --known-at {}", ledger.head());
    ledger.ok("apply F4975");
    let cases: [(_, _, &[&str], &[&str]); 5] = [
        ("actions --share ADW", "status", &["announced"], &["applied"]),
        ("contracts --share ADW", "code open_interest", &["ADWQ 45"], &["ADWQ 0", "ADWX 45"]),
        ("series --share ADW", "contract strike", &["ADWQ 0.20", "ADWQ -"], &["ADWX 0.15", "ADWX -"]),
        ("positions --share ADW --account A", "contract quantity", &["ADWQ 25"], &["ADWX 25"]),
        ("lineage ADWQ", "to_contract to_strike", &[], &["ADWX 0.15", "ADWX -"]),
    ];
    for (list, columns, before, after) in cases {
        for (flags, wanted) in
            [("--as-of 2011-10-02", before), ("--as-of 2011-10-03", after), (&unknown, before)]
        {
            assert_eq!(rows(&ledger, &format!("{list} {flags}"), columns), wanted, "{list} {flags}");
        }
    }
}

#[test]
fn events_takes_each_filter() {
    let ledger = history();
    let nominated = &rows(&ledger, "events --type nomination_recorded", "recorded_at")[0];
    let cases: [(&str, &[u32]); 12] = [
        ("--type action_applied", &[51, 63, 70, 84]),
        ("--action F4694", &[41, 63, 64, 65, 66, 67, 68, 69]),
        ("--share AMA --type close_recorded", &[46]),
        ("--contract DTCC", &[5, 30, 31, 32]),
        ("--member M2 --share AMA", &[25, 28, 66, 67]),
        ("--account HOUSE", &[83, 93, 95]),
        ("--by desk", &[59, 60, 61, 62]),
        ("--actor desk", &[59, 60, 61, 62]),
        ("--since 95", &[96, 97]),
        ("--effective-from 2011-03-24 --as-of 2011-03-25", &[41, 46, 59]),
        (&format!("--recorded-from {nominated} --known-at {nominated}"), &[83]),
        ("--by desk --type action_applied", &[]),
    ];
    for (flags, seqs) in cases {
        let seqs = Vec::from_iter(seqs.iter().map(u32::to_string));
        assert_eq!(rows(&ledger, &format!("events {flags}"), "seq"), seqs, "{flags}");
    }
}

//! What the database guarantees, and what `verify` and `rebuild` do when it has been tampered with.

use std::process::Stdio;

use fastrand::Rng;
use serde_json::Value;

use crate::{
    faults::process::wait_until,
    support::{Ledger, TRADES},
};

/// Every row of every table.
fn dump(ledger: &Ledger) -> Vec<Vec<String>> {
    let mut sql = ledger.sql();
    let tables: Vec<String> =
        sql.column("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' ORDER BY 1");
    assert!(tables.contains(&"events".into()));
    tables.iter().map(|table| sql.column(&format!("SELECT t::text FROM {table} t ORDER BY 1"))).collect()
}

fn lists(ledger: &Ledger) -> [Value; 6] {
    ["actions", "contracts", "series --all", "positions", "lineage ADHQ", "lineage ADWQ"]
        .map(|list| ledger.json(list))
}

#[test]
fn seq_has_no_gaps_after_rival_writers_and_refusals() {
    let ledger = Ledger::sample();
    let before = ledger.head();
    let start = |day| {
        let share = if day % 2 == 0 { "ADH" } else { "NOPE" };
        let mut command = ledger.command(&format!("close {share} 2012-05-{day} 5.00"));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let writers: Vec<_> = (10..20).map(start).collect();
    let statuses: Vec<_> = writers.into_iter().map(|mut writer| writer.wait().unwrap().code()).collect();
    assert_eq!(statuses, [Some(0), Some(1)].repeat(5));
    let seqs: Vec<i64> = ledger.sql().column("SELECT seq FROM events ORDER BY seq");
    assert_eq!(seqs, Vec::from_iter(1..=before + 5));
    ledger.ok("verify");
}

#[test]
fn the_database_refuses_to_change_events_even_in_replica_mode() {
    let ledger = Ledger::sample();
    let (before, mut sql) = (dump(&ledger), ledger.sql());
    for role in ["origin", "replica"] {
        sql.execute(&format!("SET session_replication_role = {role}"));
        for change in ["UPDATE events SET actor = 'other'", "DELETE FROM events", "TRUNCATE events"] {
            let error = sql.try_execute(change).unwrap_err().to_string();
            assert!(error.contains("events are immutable"), "{change} as {role}: {error}");
        }
    }
    assert_eq!(dump(&ledger), before);
}

#[test]
fn a_refused_command_and_a_preview_write_to_no_table() {
    let ledger = Ledger::sample();
    let before = dump(&ledger);
    let good = "T1,2010-04-09,ADHQ,future,2012-06-21,,5,6.12,NEW,A,NEW,B";
    ledger.file("t.csv", &format!("{TRADES}\n{good}\nT2,2010-04-09,NOPE,cfd,,,5,6.12,M1,A,M2,B\n"));
    ledger.refused("import trades t.csv", "bad_rows");
    ledger.refused("apply F4725", "earlier_action_pending");
    ledger.ok("preview F4975");
    assert_eq!(dump(&ledger), before);
}

#[test]
fn a_newer_schema_is_refused() {
    let ledger = Ledger::empty();
    ledger.sql().execute(
        "INSERT INTO refinery_schema_history (version, name, applied_on, checksum)
         VALUES (999, 'future', '2100-01-01T00:00:00Z', '1')",
    );
    for args in ["status", "holiday 2012-05-10"] {
        assert!(ledger.refused(args, "newer_schema").contains("999"));
    }
}

#[test]
fn verify_names_the_first_bad_seq_and_rebuild_will_not_build_on_it() {
    for (change, seq) in [
        ("UPDATE events SET actor = 'other' WHERE seq IN (17, 23)", "17"),
        ("UPDATE events SET effective_on = effective_on - 1 WHERE seq = 19", "19"),
        ("DELETE FROM events WHERE seq = 21", "21"),
    ] {
        let ledger = Ledger::sample();
        ledger.sql().execute(&format!("ALTER TABLE events DISABLE TRIGGER events_are_immutable; {change}"));
        let before = dump(&ledger);
        for args in ["verify", "rebuild"] {
            let error = ledger.run(args).exits(1).stderr;
            assert!(error.contains(&format!("seq {seq}")), "{args} after {change}: {error}");
        }
        assert_eq!(dump(&ledger), before);
    }
}

#[test]
fn verify_names_a_bad_row_and_rebuild_mends_it() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4975");
    let (before, head) = (lists(&ledger), ledger.head());
    for (change, words) in [
        (
            "UPDATE position_blocks SET packed = set_byte(packed, 12, 7) WHERE contract = 'ADHQ'",
            ["positions", "ADHQ"],
        ),
        ("DELETE FROM position_blocks WHERE contract = 'DTCC'", ["positions", "DTCC"]),
        (
            "UPDATE position_blocks SET packed = packed || packed WHERE contract = 'DTCC'",
            ["positions", "twice"],
        ),
        ("UPDATE contracts SET size = 137 WHERE code = 'ADWX'", ["contracts", "ADWX"]),
    ] {
        assert_eq!(ledger.sql().execute(change), 1);
        let error = ledger.run("verify").exits(1).stderr;
        assert!(words.iter().all(|word| error.contains(word)), "{change}: {error}");
        ledger.ok("rebuild");
        ledger.ok("verify");
        assert_eq!(lists(&ledger), before);
    }
    assert_eq!(ledger.head(), head);
}

#[test]
fn a_reader_finds_the_head_without_stepping_over_a_command_in_progress() {
    let ledger = Ledger::sample();
    let (head, mut writer, mut sql) = (ledger.head(), ledger.sql(), ledger.sql());
    writer.execute(&format!(
        "BEGIN; INSERT INTO events
         SELECT {head} + n, id, recorded_at, command, cause, effective_on, version, ends_command, type, actor, db_user, hash, payload
         FROM events, generate_series(1, 50000) AS n WHERE seq = 1"
    ));
    assert_eq!(ledger.json("status")["head"], head);
    let others = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend'";
    wait_until("the reader has left its counts", || sql.one::<i64>(others) == 2);
    let entries: i64 = sql.one("SELECT idx_tup_read FROM pg_stat_user_indexes WHERE relname = 'events'");
    assert!(entries < 50_000, "{entries} entries of the index were read");
}

#[test]
fn the_head_is_the_logs_whatever_the_list_of_commands_says() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    for change in [
        format!("DELETE FROM commands WHERE last_seq = {head}"),
        format!("INSERT INTO commands VALUES ({head} + 1, {head} + 9, now(), false)"),
        format!("INSERT INTO commands VALUES (1, {}, now(), false)", i64::MAX),
        "DELETE FROM commands".into(),
    ] {
        assert!(ledger.sql().execute(&change) > 0);
        assert_eq!(ledger.json("status")["head"], head, "{change}");
    }
}

#[test]
fn a_few_trades_in_a_crowded_series_leave_every_other_position_as_it_was() {
    let ledger = Ledger::sample();
    let series = "ADHQ,future,2015-03-19,";
    let rows: String =
        (0..9000).map(|n| format!("M,A{n:04},{series},{}\n", (n / 2 + 1) * (1 - n % 2 * 2))).collect();
    ledger.file("crowd.csv", &format!("member,account,contract,kind,expiry,strike,quantity\n{rows}"));
    ledger.ok("import positions crowd.csv --date 2010-04-08");
    let rows =
        "SELECT concat_ws(' ', account, quantity) FROM audit_positions WHERE member = 'M' ORDER BY account";
    let mut expected: Vec<String> = ledger.sql().column(rows);

    ledger.file("few.csv", &format!("{TRADES}\nFEW,2010-04-09,{series},1,1.00,M,A0002,M,A0000\n"));
    ledger.ok("import trades few.csv");
    expected.splice(..3, ["A0001 -1".into(), "A0002 3".into()]);
    assert_eq!(ledger.sql().column::<String>(rows), expected);
    ledger.ok("verify");
}

#[test]
fn a_deal_is_known_again_by_its_whole_id_whatever_its_length() {
    let ledger = Ledger::sample();
    let import = |ids: &[&str]| {
        let row = |id: &&str| format!("{id},2010-04-09,ADHQ,future,2015-03-19,,1,1.00,M,A,M,B\n");
        ledger.file("ids.csv", &format!("{TRADES}\n{}", ids.iter().map(row).collect::<String>()));
        let counts = ledger.json("import trades ids.csv");
        ["imported", "skipped"].map(|key| counts[key].as_u64().unwrap())
    };
    let first = ["X1000", "X", "X100", "X1", "X101", "X1001", "ÉÉ", "X€€", "{;}\\", "NULL"];
    assert_eq!(import(&first), [10, 0]);
    assert_eq!(import(&["X10", "X102", "X101", "É", "X€", "X€€"]), [4, 2]);
    assert_eq!(import(&[&first[..], &["X10", "X102", "É", "X€"]].concat()), [0, 14]);
    ledger.ok("verify");
}

/// A file's deals are indexed while it is being decided, on a forecast that all of them are new.
#[test]
fn the_index_has_only_the_deals_that_were_booked_however_a_file_turns_out() {
    let ledger = Ledger::sample();
    let import = |ids: &[&str], last_contract: &str| {
        let row =
            |id: &str, contract| format!("{id},2010-04-09,{contract},future,2015-03-19,,1,1.00,M,A,M,B\n");
        let (last, others) = ids.split_last().unwrap();
        let rows: String = others.iter().map(|id| row(id, "ADHQ")).collect();
        ledger.file("ids.csv", &format!("{TRADES}\n{rows}{}", row(last, last_contract)));
        ledger.run("import trades ids.csv --drop-duplicates")
    };
    let indexed = || ledger.sql().one::<i64>("SELECT coalesce(sum(length(packed)), 0) / 16 FROM deals");
    let before = indexed();

    import(&["A", "B"], "ADHQ").exits(0);
    import(&["C", "A", "D"], "ADHQ").exits(0);
    import(&["E", "E", "F"], "ADHQ").exits(0);
    import(&["G", "H"], "NONE").exits(1);
    assert_eq!(indexed() - before, 6);
    ledger.ok("verify");
}

#[test]
fn an_id_that_a_file_gives_to_two_deals_is_refused_with_both_lines() {
    let ledger = Ledger::sample();
    let [one, other] =
        [1, 2].map(|quantity| format!("TWICE,2010-04-09,ADHQ,future,2015-03-19,,{quantity},1.00,M,A,M,B"));
    ledger.file("twice.csv", &format!("{TRADES}\n{one}\n{other}\n"));
    for command in ["import trades twice.csv", "correct --trades twice.csv --reason late"] {
        let error = ledger.run(command).exits(1).stderr;
        assert!(
            error.contains("line 3: trade TWICE is on line 2 too") && error.contains("[deal_differs]"),
            "{error}"
        );
    }
}

#[test]
fn due_actions_give_the_events_that_they_would_one_by_one() {
    let [together, singly] = [Ledger::sample(), Ledger::sample()];
    for ledger in [&together, &singly] {
        // A second action on a share must see the first one's positions.
        let terms =
            "id = 'AGAIN'\nshare = 'ADH'\nkind = 'capital_reduction'\nex_date = 2010-04-13\namount = '20c'";
        ledger.file("again.toml", terms);
        ledger.ok("announce again.toml");
        ledger.ok("close ADH 2010-04-12 5.97");
    }
    let runs = together.json("apply --due 2011-10-03");
    let actions: Vec<&str> =
        runs.as_array().unwrap().iter().map(|run| run["action"].as_str().unwrap()).collect();
    assert_eq!(actions, ["F4237", "AGAIN", "F4694", "F4725", "F4975"]);
    actions.iter().for_each(|action| drop(singly.ok(&format!("apply {action}"))));
    let events = "SELECT concat_ws(' ', seq, type, effective_on, cause, payload) FROM events ORDER BY seq";
    assert_eq!(together.sql().column::<String>(events), singly.sql().column::<String>(events));
    together.ok("verify");
}

fn trade_at_random(ledger: &Ledger, random: &mut Rng, date: &str, contracts: &[&str]) {
    let mut text = format!("{TRADES}\n");
    for id in 0..60 {
        let contract = random.choice(contracts).unwrap();
        let series =
            random.choice(["future,2015-03-19,", "call,2015-03-19,1.80", "put,2015-03-19,1.81"]).unwrap();
        let (quantity, buyer) = (random.u32(1..=500), random.u32(0..9));
        let [buyer, seller] = [buyer, (buyer + random.u32(1..9)) % 9].map(|n| format!("M{},A{n}", n % 3));
        text += &format!("{date}-{id},{date},{contract},{series},{quantity},1.00,{buyer},{seller}\n");
    }
    ledger.file("random.csv", &text);
    ledger.ok("import trades random.csv");
}

#[test]
fn rebuild_equals_live_on_random_books() {
    for seed in 0..4 {
        let (ledger, mut random) = (Ledger::sample(), Rng::with_seed(seed));
        ledger.ok(&format!("nominate F4975 M{} --principal HOUSE --date 2011-09-29", random.u32(1..=2)));
        // A run is refused if its series have been traded since LDT, so trades and runs take turns.
        for (ldt, due) in [("2010-04-09", "2011-04-15"), ("2011-09-30", "2011-10-03")] {
            trade_at_random(&ledger, &mut random, ldt, &["ADHQ", "AMAQ", "ADWQ"]);
            ledger.ok(&format!("apply --due {due}"));
        }
        trade_at_random(&ledger, &mut random, "2011-10-04", &["ADWQ", "ADWX", "DTCQ"]);
        ledger.ok("expire 2011-12-15 --confirm");
        ledger.ok("apply F7108");

        let mut sql = ledger.sql();
        let nets: Vec<i64> = sql.column("SELECT sum(quantity)::bigint FROM positions GROUP BY series");
        assert!(nets.len() > 10 && nets.iter().all(|net| *net == 0), "seed {seed}: {nets:?}");
        let live = lists(&ledger);
        ledger.ok("verify");
        sql.execute("TRUNCATE actions, contracts, lineage, series, position_blocks");
        ledger.ok("rebuild");
        assert_eq!(lists(&ledger), live, "seed {seed}");
        ledger.ok("verify");
    }
}

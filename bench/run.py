#!/usr/bin/env python3
"""Times exdate against baselines in the same run, and prints a Markdown table of the ratios."""

import argparse
import itertools
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import ageing
import book
import pages
from results import Results
from rig import Ledger, Server

PEER_INDEXES = {"holder": "by contract, member and account", "contract": "by contract alone"}
MARKETS = {"market": (10_000, 250, True), "decade": (1_000, 2_500, False)}  # trades a day, days, and whether with prices
PARTS = [*MARKETS, "share", "peer", "pages"]


def listed(server: Server, shares: list[str]) -> Ledger:
    ledger = server.ledger()
    ledger.run("import", "contracts", book.contracts(server.folder / "contracts.csv", shares))
    return ledger


def announce(ledger: Ledger, name: str, share: str, ex_date: str, kind: str = "capital_reduction") -> str:
    ledger.run("announce", book.terms(ledger.server.folder / f"{name}.toml", share, ex_date, kind))
    ldt = next(action["ldt"] for action in ledger.run("actions") if action["id"] == name)
    ledger.run("close", share, ldt, "6.10")
    return name


def one_share(server: Server, results: Results, files: dict[str, Path], peer: Path | None) -> Ledger:
    """One round of everything that is measured on a single large share. Gives the ledger after its run."""
    ledger = listed(server, ["ADH"])
    results.bulk("`import positions`", ledger, "import", "positions", files["large"], "--date", book.OPENING)

    other = server.ledger(like=ledger)
    _, booked = results.bulk("`import trades`", other, "import", "trades", files["trades"])
    results.bulk("`import trades`, the same file again", other, "import", "trades", files["trades"], log=booked)
    other.drop()
    other = server.ledger(like=ledger)
    results.bulk("`import trades`, random ids", other, "import", "trades", files["scattered"])
    other.drop()
    other = server.ledger(like=ledger)
    results.bulk("`apply`, rights issue", other, "apply", announce(other, "RIGHTS", "ADH", "2010-04-12", "rights_issue"))
    other.drop()
    equalised(server, results, ledger)
    seconds, run = results.bulk("`apply`, F4237's terms", ledger, "apply", announce(ledger, "F4237", "ADH", "2010-04-12"))

    other = listed(server, ["ADH"])
    other.run("import", "positions", files["tenth"], "--date", book.OPENING)
    announce(other, "F4237", "ADH", "2010-04-12")
    other.settle()
    tenth = other.time("apply", "F4237").seconds
    results.add("The run, against one a tenth its size", "×", seconds / tenth, f"{seconds:.2f} s against {tenth:.2f} s")
    other.drop()

    for found_by, indexed in PEER_INDEXES.items() if peer else []:
        other = server.ledger()
        batch, rate = map(int, server.output([peer.resolve(), ledger.url, other.url, found_by]).split())
        work, ours = f"Events a second, against `disintegrate-postgres` indexed {indexed}", run.events / seconds
        width = server.sql(other.url, "SELECT avg(pg_column_size(event))::integer FROM event")
        results.add(work, "×", ours / rate, f"{ours:,.0f} against {rate:,}, in batches of {batch:,} rows of {width} bytes")
        other.drop()

    corrections(server, results, ledger)
    known_at = ledger.head()
    ledger.run("close", "ADH", "2010-04-12", "5.97")
    ledger.settle()
    account = ("positions", "--member", "M07", "--account", "A0000007", "--as-of", "2010-04-12", "--known-at", known_at)
    results.quick("One account, `--as-of` and `--known-at`", "× `status`", lambda: ledger.time(*account).seconds, lambda: ledger.time("status").seconds)

    log, export = ledger.baseline(0), server.folder / "export.jsonl"
    results.bulk("`verify`", ledger, "verify", log=log)
    results.bulk("`export`", ledger, "export", export, log=log)
    export.unlink()
    results.bulk("`rebuild`", ledger, "rebuild", log=log)

    ledger.settle()
    trades = (book.trade(server.folder / "trade.csv", "ADH", number) for number in itertools.count())
    results.quick("One trade, in a future that every account holds", "× `status`", lambda: ledger.time("import", "trades", next(trades)).seconds, lambda: ledger.time("status").seconds)
    return ledger


def equalised(server: Server, results: Results, opened: Ledger) -> None:
    ledger = server.ledger(like=opened)
    terms = book.terms(server.folder / "EQUAL.toml", "ADH", "2010-04-12", "capital_reduction")
    terms.write_text(f"{terms.read_text()}equalise = true\n")
    ledger.run("announce", terms)
    ledger.run("close", "ADH", "2010-04-09", "6.10")
    rows = (f"2010-04-09,{it['contract']},{it['kind']},{it['expiry']},{it['strike'] or ''},{'0.30' if it['strike'] else '6.20'}" for it in ledger.run("series"))
    ledger.run("import", "prices", book.write(server.folder / "prices.csv", book.PRICES, rows))
    results.bulk("`apply`, F4237's terms with `equalise`", ledger, "apply", "EQUAL")
    ledger.drop()


def corrections(server: Server, results: Results, ledger: Ledger) -> None:
    """On copies of the ledger after its run."""
    for work, args in [("`correct --close`", ["correct", "F4237", "--close", "6.20"]), ("`reverse`", ["reverse", "F4237"])]:
        other = server.ledger(like=ledger)
        results.bulk(work, other, *args, "--reason", "to be timed")
        other.drop()


def replaced_trades(server: Server, results: Results, opened: Ledger, size: int) -> None:
    """Each trade is in one future, and is replaced by one at another price."""
    seconds = {}
    for count in (size // 100, size // 50, size // 25):
        other = server.ledger(like=opened)
        other.run("import", "trades", book.one_future(server.folder / "wrong.csv", "ADH", count, "6.10"))
        other.settle()
        right = book.one_future(server.folder / "right.csv", "ADH", count, "6.20")
        seconds[count] = other.time("correct", "--trades", right, "--reason", "to be timed").seconds
        other.drop()
    few, _, many = seconds
    detail = "; ".join(f"{count:,} in {taken:.2f} s" for count, taken in seconds.items())
    results.add("`correct --trades`, four times as many", "×", seconds[many] / seconds[few], detail)


def fifth(server: Server, results: Results, positions: Path, size: int) -> None:
    ledger = listed(server, ["ADH"])
    ledger.run("import", "positions", positions, "--date", book.OPENING)
    replaced_trades(server, results, ledger, size)
    ledger.run("apply", announce(ledger, "F4237", "ADH", "2010-04-12"))
    results.bulk("`rebuild`, a fifth the size", ledger, "rebuild", log=ledger.baseline(0))
    ledger.drop()


def console(server: Server, results: Results, positions: Path, trades: Path, rounds: int) -> None:
    """The console on the large book with a day's trades, against the sample market and during a run."""
    large, small = listed(server, ["ADH"]), pages.sample(server)
    large.run("import", "positions", positions, "--date", book.OPENING)
    large.run("import", "trades", trades)
    action = announce(large, "F4237", "ADH", "2010-04-12")
    large.settle()
    with pages.Console(large) as ours, pages.Console(small) as theirs:
        for _ in range(rounds):
            for name, path in pages.LISTS.items():
                work = f"First page of {name}, against the sample market's"
                results.quick(work, "×", lambda: ours.time(path), lambda: theirs.time(path))
    for _ in range(rounds):
        other = server.ledger(like=large)
        other.settle()
        slowest, detail = pages.during_run(other, action)
        results.add("The slowest page during a run", "s", slowest, detail)
        other.drop()
    large.drop()
    small.drop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1_000_000, help="positions in the large share")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--binary", type=Path, default=Path("target/release/exdate"))
    parser.add_argument("--peer", type=Path, default=Path("target/peer/release/peer"))
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="measure only these parts; peer goes with share")
    options = parser.parse_args()
    if options.size < 1000 or options.rounds < 1 or options.rounds % 2 == 0:
        parser.error("the size must be 1000 or more, and the rounds odd, so that one of them is the median")
    # In a process of their own, since it grows with them, and a command starts with its parent's peak of memory.
    with ProcessPoolExecutor(1) as pool:
        results = pool.submit(ageing.whole_markets, options.binary, [size for part, size in MARKETS.items() if part in options.only]).result()
    with Server(options.binary) as server:
        size = options.size
        files = {
            "large": book.positions(server.folder / "large.csv", "ADH", size),
            "fifth": book.positions(server.folder / "fifth.csv", "ADH", size // 5),
            "tenth": book.positions(server.folder / "tenth.csv", "ADH", size // 10),
            "trades": book.trades(server.folder / "trades.csv", "ADH", size),
            "scattered": book.trades(server.folder / "scattered.csv", "ADH", size, random_ids=True),
        }
        for _ in range(options.rounds if "share" in options.only else 0):
            one_share(server, results, files, options.peer if "peer" in options.only else None).drop()
            fifth(server, results, files["fifth"], size)
        if "pages" in options.only:
            console(server, results, files["large"], files["trades"], options.rounds)
    print(results.table())


if __name__ == "__main__":
    main()

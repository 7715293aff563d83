"""Each ordinary job on a whole market, old against young."""

import itertools
import multiprocessing
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.synchronize import Event
from pathlib import Path

from market import MEMBERS, Market
from pages import Api, Console
from results import Results
from rig import Server

YOUNG = 25
READERS = 16
NIGHTS = 7
MEMBER = "M07"
ACCOUNT = "A0007"
YEAR = 250


def old_against_young(results: Results, old: Market, young: Market) -> None:
    ages = f"at {len(old.days):,} days against {len(young.days)}"

    def compare(work: str, measure: Callable[[Market], float], tries: int = 7) -> None:
        results.quick(f"{work}, {ages}", "×", lambda: measure(old), lambda: measure(young), tries)

    def command(work: str, args: Callable[[Market], list[object]]) -> None:
        compare(work, lambda market: market.ledger.time(*args(market), "--format", "csv").seconds)

    for market in (old, young):
        own = market.ledger.server.output(market.ledger.command("positions", "--member", MEMBER, "--format", "csv"))
        (market.folder / "own.csv").write_text(own + "\n")
    command("`positions --member`", lambda _: ["positions", "--member", MEMBER])
    command("`reconcile --member`", lambda market: ["reconcile", market.folder / "own.csv", "--member", MEMBER])
    for name, (axis, flag), (age, day) in itertools.product(("positions", "contracts"), enumerate(("--as-of", "--known-at")), (("recent", -2), ("old", 10))):
        command(f"`{name} {flag}`, {age}", lambda market: [name, flag, market.days[day][axis]])
    command("`series`", lambda _: ["series"])
    command("`contracts`", lambda _: ["contracts"])
    command("`explain` of the first run", lambda market: ["explain", market.actions[0]])

    with Console(old.ledger) as of_old, Console(young.ledger) as of_young:
        apis = {old: of_old.api(), young: of_young.api()}
        for name in ("trades", "events"):
            compare(f"A member's first page of {name}", lambda market: apis[market].time(f"/{name}?member={MEMBER}"), tries=15)

    nights: dict[Market, list[tuple[float, float]]] = {old: [], young: []}
    for market in (old, young):
        market.ledger.run("checkpoint", "--output", market.folder / "last.json")
    for _, market in itertools.product(range(NIGHTS), (old, young)):
        nights[market].append(night(market))
    for step, work in enumerate(("A night's imports", "The nightly check")):
        times = {market: iter(nights[market]) for market in nights}
        compare(work, lambda market: next(times[market])[step], tries=NIGHTS)


def imports(market: Market) -> float:
    trades, closes = market.next_day()
    market.ledger.settle()
    return market.ledger.time("import", "trades", trades).seconds + market.ledger.time("import", "closes", closes).seconds


def night(market: Market) -> tuple[float, float]:
    """How long its imports and its check took."""
    imported = imports(market)
    market.end_day()
    last = market.folder / "last.json"
    checked = market.ledger.time("verify", "--since", last).seconds
    market.ledger.run("checkpoint", "--since", last, "--output", last)
    return imported, checked


def page_until(stop: Event, api: Api, member: str, times: "multiprocessing.Queue[list[float]]") -> None:
    """Pages through a member's positions without a pause, again and again."""
    first_pages, path = [], f"/positions?member={member}"
    while not stop.is_set():
        start = time.perf_counter()
        cursor = api.get(path)["next"]
        first_pages.append(time.perf_counter() - start)
        while cursor and not stop.is_set():
            cursor = api.get(f"{path}&cursor={cursor}")["next"]
    times.put(first_pages)


def served(results: Results, market: Market, days: int) -> None:
    age = f"at {days:,} days"
    with Console(market.ledger) as console:
        api = console.api()
        results.quick(f"A member's first page of positions, {age}", "× `status`", lambda: api.time(f"/positions?member={MEMBER}"), lambda: api.time("/status"))

        results.quick(f"The first page of an account's history, {age}", "× `status`", lambda: api.time(f"/history?member={MEMBER}&account={ACCOUNT}"), lambda: api.time("/status"))

        second_pages = {name: f"/{name}?cursor={api.get(f'/{name}')['next']}" for name in ("series", "contracts")}
        night(market)
        for name, path in second_pages.items():
            results.quick(f"Page 2 of `{name}` after a night's writes, {age}", "× page 1", lambda: api.time(path), lambda: api.time(f"/{name}"))

        waits: list[float] = []

        def idle() -> float:
            seconds = imports(market)
            market.end_day()
            return seconds

        def while_read() -> float:
            processes = multiprocessing.get_context("fork")
            stop, times = processes.Event(), processes.Queue()
            readers = [processes.Process(target=page_until, args=(stop, console.api(), f"M{number % MEMBERS:02}", times)) for number in range(READERS)]
            for reader in readers:
                reader.start()
            try:
                seconds = imports(market)
            finally:
                stop.set()
            for _ in readers:
                waits.extend(times.get(timeout=60))
            market.end_day()
            return seconds

        results.quick(f"A night's imports while {READERS} readers page, {age}", "× idle", while_read, idle, tries=3)
        results.add(f"A member's first page meanwhile, {age}", "s", statistics.median(waits), f"the slowest {max(waits):.2f} s")


def whole_markets(binary: Path, sizes: list[tuple[int, int, bool]]) -> Results:
    """Each size is a number of trades a day, an age in days, and whether the old market has had prices each day. All are lived through before any is timed."""
    results = Results()
    with Server(binary) as server:
        pairs = [(Market(server, trades, has_prices), Market(server, trades), age) for trades, age, has_prices in sizes]
        with ThreadPoolExecutor(2) as pool:
            lives = [pool.submit(old.live_until, age) for old, _, age in pairs]
            lives += [pool.submit(young.live_until, YOUNG) for _, young, _ in pairs]
            for life in lives:
                life.result()
        for old, young, age in pairs:
            measure(results, old, young, age)
    return results


def measure(results: Results, old: Market, young: Market, age: int) -> None:
    held = old.ledger.server.sql(old.ledger.url, "SELECT count(*) FROM positions")
    results.add(f"Open positions at {age:,} days of {old.trades_a_day:,} trades", "", int(held), f"{old.ledger.head():,} events")
    if old.has_prices:
        priced_nights(results, old)
    audited(results, old, age)
    old_against_young(results, old, young)
    served(results, old, age)


def audited(results: Results, market: Market, days: int) -> None:
    ledger, age = market.ledger, f"at {days:,} days"
    history = ("history", "--member", MEMBER, "--account", ACCOUNT)
    work = f"An account's whole history of {len(ledger.run(*history)):,} movements, {age}"
    results.quick(work, "× `status`", lambda: ledger.time(*history).seconds, lambda: ledger.time("status").seconds)
    year = ["roll-forward", "--from", market.days[-YEAR:][0][0], "--to", market.days[-1][0]]
    for form, flags in (("CSV", ["--format", "csv"]), ("a workbook", ["--output", market.folder / "year.xlsx"])):
        cost = ledger.time_alone(*year, *flags)
        results.add(f"Peak memory: a year's roll-forward as {form}, {age}", "MiB", cost.mebibytes, f"{cost.seconds:.1f} s")


def priced_nights(results: Results, market: Market) -> None:
    def prices() -> float:
        seconds = market.ledger.time("import", "prices", market.prices()).seconds
        market.end_day()
        return seconds

    pairs = [(imports(market), prices()) for _ in range(3)]
    others, own = (statistics.median(side) for side in zip(*pairs))
    results.add(f"A night's prices, at {len(market.days):,} days", "× its other imports", own / others, f"{own * 1000:.1f} ms against {others * 1000:.1f} ms")

"""A whole market, lived day by day."""

import random
import subprocess
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import book
from rig import Ledger, Server

SHARES = [f"S{number:03}" for number in range(200)]
MEMBERS = 60
ACCOUNTS = 4000
HOLDERS = 68  # in each series, and its trades are between them
STRIKES = ["5.50", "6.00", "6.50", "7.00"]
FIRST_DAY = date(2012, 1, 3)

Series = tuple[str, str, str, str]  # contract, kind, expiry, strike


def holder(number: int) -> str:
    return f"M{number % MEMBERS:02},A{number:04}"


def next_weekday(day: date) -> date:
    return day + timedelta(3 if day.weekday() == 4 else 1)


def next_expiry(day: date) -> date:
    """The third Thursday of a quarter's last month."""
    day += timedelta(1)
    while not (day.month % 3 == 0 and day.weekday() == 3 and 15 <= day.day <= 21):
        day += timedelta(1)
    return day


def series_expiring(expiry: date) -> Iterator[Series]:
    for share in SHARES:
        yield f"{share}Q", "future", str(expiry), ""
        yield from ((f"{share}Q", kind, str(expiry), strike) for kind in ("call", "put") for strike in STRIKES)


class Market:
    """Each share has a CFD, and a future and eight options in each of two expiries. As one expires, the next opens."""

    def __init__(self, server: Server, trades_a_day: int, has_prices: bool = False) -> None:
        self.ledger: Ledger = server.ledger()
        self.folder = server.folder / self.ledger.name
        self.folder.mkdir()
        self.trades_a_day = trades_a_day
        self.has_prices = has_prices
        self.chance = random.Random(3)
        self.today = FIRST_DAY
        self.holders: dict[Series, list[int]] = {}
        self.days: list[tuple[date, int]] = []  # each with the head at its end
        self.actions: list[str] = []

        front = next_expiry(self.today)
        cfds = [(f"{share}Q", "cfd", "", "") for share in SHARES]
        opened = self.open([*cfds, *series_expiring(front), *series_expiring(next_expiry(front))])
        rows = (row for series, buyer, seller, size in opened for row in (f"{buyer},{series},{size}", f"{seller},{series},{-size}"))
        self.ledger.run("import", "contracts", book.contracts(self.folder / "contracts.csv", SHARES))
        self.ledger.run("import", "positions", book.write(self.folder / "opening.csv", book.POSITIONS, rows), "--date", self.today)

    def open(self, new: list[Series]) -> Iterator[tuple[str, str, str, int]]:
        """Gives each series its holders, in pairs that face each other."""
        for series in new:
            holders = self.holders[series] = self.chance.sample(range(ACCOUNTS), HOLDERS)
            for buyer, seller in zip(holders[::2], holders[1::2]):
                yield ",".join(series), holder(buyer), holder(seller), self.chance.randint(1, 2000)

    def next_day(self) -> tuple[Path, Path]:
        """Moves on a day, and writes its trades and closes."""
        self.today = next_weekday(self.today)
        live = list(self.holders)
        deals = []
        for series in self.chance.choices(live, k=self.trades_a_day):
            buyer, seller = self.chance.sample(self.holders[series], 2)
            deals.append((",".join(series), holder(buyer), holder(seller), self.chance.randint(1, 200)))
        if self.is_expiry():
            deals.extend(self.open(list(series_expiring(next_expiry(next_expiry(self.today))))))
            self.holders = {series: holders for series, holders in self.holders.items() if series[2] != str(self.today)}
        trades = (f"{self.chance.getrandbits(64):016X},{self.today},{series},{size},6.10,{buyer},{seller}" for series, buyer, seller, size in deals)
        closes = (f"{share},{self.today},6.10" for share in SHARES)
        return book.write(self.folder / "trades.csv", book.TRADES, trades), book.write(self.folder / "closes.csv", "share,date,price", closes)

    def prices(self) -> Path:
        """Today's, of every series that is open."""
        rows = (f"{self.today},{','.join(series)},{'0.30' if series[3] else '6.20'}" for series in self.holders)
        return book.write(self.folder / "prices.csv", book.PRICES, rows)

    def is_expiry(self) -> bool:
        return next_expiry(self.today - timedelta(1)) == self.today

    def end_day(self, *files: object) -> None:
        """The day's batch, with the flags of any files that are still to be imported. Nothing is ever confirmed."""
        if len(self.days) // 3 > len(self.actions):
            self.announce()
        checkpoint = self.folder / "batch.json"
        since = ["--since", checkpoint] if checkpoint.exists() else []
        for run in self.ledger.run("night", self.today, "--lapse", *files, *since)["runs"]:
            self.move_holders(run["series"])
        self.ledger.run("checkpoint", *since, "--output", checkpoint)
        self.days.append((self.today, self.ledger.head()))

    def announce(self) -> None:
        """An action that goes ex tomorrow; every fifth is a rights issue. Around a holiday it waits for another day."""
        number = len(self.actions)
        kind = "rights_issue" if number % 5 == 4 else "capital_reduction"
        terms = book.terms(self.folder / f"A{number:04}.toml", SHARES[number % len(SHARES)], str(next_weekday(self.today)), kind)
        terms.write_text(f"{terms.read_text()}ldt = {self.today}\n")
        if subprocess.run(self.ledger.command("announce", terms), env=self.ledger.server.env, capture_output=True).returncode == 1:
            return
        self.actions.append(terms.stem)

    def move_holders(self, adjusted_series: list[dict[str, str]]) -> None:
        moved = {}
        for row in adjusted_series:
            old = row["contract"], row["kind"], row["expiry"] or "", row["strike"] or ""
            moved[row["to_contract"], old[1], old[2], row["to_strike"] or ""] = self.holders.pop(old)
        self.holders |= moved

    def live_until(self, age: int) -> "Market":
        while len(self.days) < age:
            trades, closes = self.next_day()
            prices = ["--prices", self.prices()] if self.has_prices else []
            self.end_day("--trades", trades, "--closes", closes, *prices)
            # Autovacuum is off, so this does its work on the tables that churn, and now and then on all.
            if len(self.days) % 5 == 0:
                self.ledger.server.sql(self.ledger.url, "VACUUM position_blocks, series")
            if len(self.days) in (5, 25, 100, 500):
                self.ledger.server.sql(self.ledger.url, "ANALYZE")
        self.ledger.settle()
        return self

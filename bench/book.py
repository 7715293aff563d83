"""Seeded books for the benchmark."""

import random
from collections.abc import Iterator
from pathlib import Path

OPENING = "2010-04-08"
MEMBERS = 50
HELD = 10  # series an account holds: half futures, half options
POSITIONS = "member,account,contract,kind,expiry,strike,quantity"
PRICES = "date,contract,kind,expiry,strike,price"
TRADES = (
    "trade_id,date,contract,kind,expiry,strike,quantity,price,"
    "buyer_member,buyer_account,seller_member,seller_account"
)
EXPIRIES = ["2021-03-18", "2021-06-17", "2021-09-16", "2021-12-15", "2022-03-17"]
FUTURES = [f"future,{expiry}," for expiry in EXPIRIES]
OPTIONS = [f"{kind},{expiry},{5 + step / 4:.2f}" for kind in ("call", "put") for expiry in EXPIRIES for step in range(10)]


def holder(number: int) -> str:
    return f"M{number % MEMBERS:02},A{number:07}"


def write(path: Path, header: str, rows: Iterator[str]) -> Path:
    with path.open("w") as file:
        file.write(header + "\n")
        file.writelines(row + "\n" for row in rows)
    return path


def contracts(path: Path, shares: list[str]) -> Path:
    return write(path, "code,share,size", (f"{share}Q,{share},100" for share in shares))


def positions(path: Path, share: str, count: int) -> Path:
    """Each pair of accounts faces each other in every future and in as many options."""
    chance = random.Random(1)

    def rows() -> Iterator[str]:
        for long in range(0, count // HELD, 2):
            for series in FUTURES + chance.sample(OPTIONS, HELD - len(FUTURES)):
                quantity = chance.randint(1, 2000)
                yield f"{holder(long)},{share}Q,{series},{quantity}"
                yield f"{holder(long + 1)},{share}Q,{series},{-quantity}"

    return write(path, POSITIONS, rows())


def trades(path: Path, share: str, count: int, random_ids: bool = False) -> Path:
    """A day's trades between the accounts of a book of the same size, in any of its series."""
    chance = random.Random(2)

    def rows() -> Iterator[str]:
        for number in range(count):
            series = chance.choice(FUTURES if number % 2 else OPTIONS)
            buyer, seller = (holder(chance.randrange(count // HELD)) for _ in range(2))
            name = f"{chance.getrandbits(64):016X}" if random_ids else f"T{number:08}"
            yield f"{name},2010-04-09,{share}Q,{series},{chance.randint(1, 200)},6.10,{buyer},{seller}"

    return write(path, TRADES, rows())


def trade(path: Path, share: str, number: int) -> Path:
    """A file of one trade, after the run."""
    return write(path, TRADES, iter([f"ONE{number},2010-04-13,{share}Q,{FUTURES[0]},1,6.10,{holder(0)},{holder(1)}"]))


def one_future(path: Path, share: str, count: int, price: str) -> Path:
    rows = (f"T{n:08},2010-04-09,{share}Q,{FUTURES[0]},1,{price},{holder(n % 1000)},{holder(n % 1000 + 1)}" for n in range(count))
    return write(path, TRADES, rows)


def terms(path: Path, share: str, ex_date: str, kind: str) -> Path:
    """F4237's terms, or F4975's at a price that suits the same close. The file's stem is the id."""
    own = {"capital_reduction": 'amount = "13.5c"', "rights_issue": 'held = 100\nnew = "112.145"\nprice = "R3.05"'}
    path.write_text(f'id = "{path.stem}"\nshare = "{share}"\nkind = "{kind}"\nex_date = {ex_date}\n{own[kind]}\n')
    return path

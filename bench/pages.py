"""The server's pages, timed as a signed-in browser or a program gets them."""

import http.client
import itertools
import json
import re
import subprocess
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import book
from rig import Ledger, Server

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
LISTS = {name: f"/lists/{name}" for name in ("positions", "trades", "events")}
DURING_RUN = {"today": "/", "actions": "/actions", "lineage": "/lineage?code=ADHQ", **LISTS}
PAUSE = 0.05  # between pages, so that the reader does not take a core from the run
TIMEOUT = 600


class Api:
    """One connection to the API."""

    def __init__(self, port: int, token: str) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)
        self.headers = {"Authorization": f"Bearer {token}"}

    def get(self, path: str) -> Any:
        self.connection.request("GET", f"/api/v1{path}", headers=self.headers)
        answer = self.connection.getresponse()
        body = answer.read()
        if answer.status != 200:
            raise SystemExit(f"{path} failed with status {answer.status}: {body.decode()}")
        return json.loads(body)

    def time(self, path: str) -> float:
        start = time.perf_counter()
        self.get(path)
        return time.perf_counter() - start


class Console:
    """`exdate serve` on a free port of loopback, with an auditor signed in."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.log = ledger, ledger.server.folder / f"{ledger.name}.log"

    def __enter__(self) -> "Console":
        self.token = self.ledger.run("user", "add", f"reader-{uuid.uuid4().hex[:8]}", "--role", "auditor")["token"]
        with self.log.open("w") as log:
            command = self.ledger.command("serve", "--listen", "127.0.0.1:0")
            self.process = subprocess.Popen(command, env=self.ledger.server.env, stderr=log)
        try:
            self.connection = http.client.HTTPConnection("127.0.0.1", self.port(), timeout=TIMEOUT)
            self.cookie = self.sign_in(self.token)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()

    def api(self) -> Api:
        return Api(self.port(), self.token)

    def port(self) -> int:
        while not (found := re.search(r"http://127\.0\.0\.1:(\d+)\s", self.log.read_text())):
            if self.process.poll() is not None:
                raise SystemExit(f"exdate serve failed: {self.log.read_text()}")
            time.sleep(PAUSE)
        return int(found[1])

    def sign_in(self, token: str) -> str:
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        self.connection.request("POST", "/sign-in", urlencode({"token": token}), form)
        answer = self.connection.getresponse()
        answer.read()
        if not (cookie := answer.getheader("Set-Cookie")):
            raise SystemExit(f"signing in failed with status {answer.status}")
        return cookie.split(";")[0]

    def time(self, path: str) -> float:
        """From the request to the page's last byte."""
        start = time.perf_counter()
        self.connection.request("GET", path, headers={"Cookie": self.cookie})
        answer = self.connection.getresponse()
        page = answer.read()
        seconds = time.perf_counter() - start
        # A list shows its refusal inside a page, and that would be quick for the wrong reason.
        if answer.status != 200 or b'role="alert"' in page:
            raise SystemExit(f"{path} failed with status {answer.status}: {page.decode()}")
        return seconds


def sample(server: Server) -> Ledger:
    """The market of examples/, with its trades booked and its five actions applied."""
    ledger = server.ledger()
    ledger.run("import", "contracts", EXAMPLES / "contracts.csv")
    ledger.run("import", "positions", EXAMPLES / "positions.csv", "--date", book.OPENING)
    for terms in sorted(EXAMPLES.glob("F*.toml")):
        ledger.run("announce", terms)
    ledger.run("import", "closes", EXAMPLES / "closes.csv")
    ledger.run("apply", "F4237")
    ledger.run("import", "trades", EXAMPLES / "trades.csv")
    ledger.run("apply", "--due", "2014-12-31")
    ledger.settle()
    return ledger


def during_run(ledger: Ledger, action: str) -> tuple[float, str]:
    """Asks for page after page while the action is applied. Gives the slowest answer, and how it came about."""
    answers: list[tuple[float, str]] = []
    with Console(ledger) as console, ThreadPoolExecutor(1) as pool:
        idle = {name: min(console.time(path) for _ in range(3)) for name, path in DURING_RUN.items()}
        run = pool.submit(ledger.time, "apply", action)
        for name, path in itertools.cycle(DURING_RUN.items()):
            answers.append((console.time(path), name))
            time.sleep(PAUSE)
            if run.done():
                break
    slowest, name = max(answers)
    detail = f"{name}, {idle[name]:.2f} s when idle; {len(answers)} pages in a run of {run.result().seconds:.2f} s"
    return slowest, detail

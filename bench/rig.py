"""A private PostgreSQL, and timed commands against it."""

import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


@dataclass(frozen=True)
class Baseline:
    seconds: float
    events: int
    width: float


class Server:
    """exdate's own embedded cluster, with its usual settings and fsync on."""

    def __init__(self, binary: Path) -> None:
        self.binary = binary.resolve()
        self.folder = Path(tempfile.mkdtemp(prefix="exdate-bench-"))
        self.folder.chmod(0o755)
        self.env = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        self.env |= {"EXDATE_DATA_DIR": str(self.folder / "data"), "EXDATE_ACTOR": "bench"}
        self.env["EXDATE_SIGNING_KEY"] = str(self.folder / "signing.key")
        self.count = 0

    def __enter__(self) -> "Server":
        self.url = self.output([self.binary, "db", "url"])
        # A vacuum that happened to start would be charged to whichever command was running.
        self.sql(self.url, "ALTER SYSTEM SET autovacuum = off", "SELECT pg_reload_conf()")
        return self

    def __exit__(self, *_: object) -> None:
        self.output([self.binary, "db", "stop"])
        shutil.rmtree(self.folder)

    def output(self, command: list[Any]) -> str:
        done = subprocess.run(command, env=self.env, cwd=self.folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(f"{command} failed: {done.stderr}")
        return done.stdout.strip()

    def sql(self, url: str, *statements: str) -> str:
        return self.output(["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", url, *(f"--command={each}" for each in statements)])

    def ledger(self, like: "Ledger | None" = None) -> "Ledger":
        self.count += 1
        ledger = Ledger(self, f"bench_{self.count}")
        strategy = " STRATEGY FILE_COPY" if int(self.sql(self.url, "SHOW server_version_num")) >= 150000 else ""
        self.sql(self.url, f"CREATE DATABASE {ledger.name}" + (f" TEMPLATE {like.name}{strategy}" if like else ""))
        return ledger


class Ledger:
    def __init__(self, server: Server, name: str) -> None:
        self.server, self.name, self.url = server, name, f"{server.url}&dbname={name}"

    def command(self, *args: object) -> list[str]:
        return [str(self.server.binary), "--database-url", self.url, *map(str, args)]

    def run(self, *args: object) -> Any:
        return json.loads(self.server.output(self.command("--format", "json", *args)))

    def head(self) -> int:
        return int(self.run("status")["head"])

    def settle(self) -> None:
        """What autovacuum and the checkpointer would have done by the time of the next command."""
        self.server.sql(self.url, "VACUUM (ANALYZE)", "CHECKPOINT")

    def time(self, *args: object) -> Cost:
        """The whole process, from its start to its exit."""
        with tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            process = subprocess.Popen(self.command(*args), env=self.server.env, stdout=subprocess.DEVNULL, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != 0:
                errors.seek(0)
                raise SystemExit(f"exdate {args} failed: {errors.read().decode()}")
        return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))

    def time_alone(self, *args: object) -> Cost:
        """The same from a fresh process, since a command starts with its parent's peak of memory."""
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(self.time, *args).result()

    def baseline(self, after: int) -> Baseline:
        """A bare binary COPY of the events after that seq, into a table with only a primary key."""
        sql, file = self.server.sql, self.server.folder / "events.bin"
        sql(self.url, f"\\copy (SELECT * FROM events WHERE seq > {after} ORDER BY seq) TO '{file}' (FORMAT binary)")
        sql(self.url, "CREATE TABLE baseline (LIKE events, PRIMARY KEY (seq))", "CHECKPOINT")
        os.sync()
        start = time.perf_counter()
        sql(self.url, f"\\copy baseline FROM '{file}' (FORMAT binary)")
        seconds = time.perf_counter() - start
        events, size = self.head() - after, file.stat().st_size
        sql(self.url, "DROP TABLE baseline")
        file.unlink()
        return Baseline(seconds, events, size / events)

    def drop(self) -> None:
        self.server.sql(self.server.url, f"DROP DATABASE {self.name}")

"""The figures of one run, and their table."""

import statistics
import sys
from collections import defaultdict
from collections.abc import Callable

from rig import Baseline, Ledger

QUICK_TRIES = 15


class Results:
    def __init__(self) -> None:
        self.rows: dict[tuple[str, str], list[tuple[float, str]]] = defaultdict(list)

    def add(self, work: str, unit: str, figure: float, detail: str) -> None:
        self.rows[work, unit].append((figure, detail))
        print(f"{work}: {figure:.2f} {unit} ({detail})", file=sys.stderr)

    def bulk(self, work: str, ledger: Ledger, *args: object, log: Baseline | None = None) -> tuple[float, Baseline]:
        """Times a command against COPY of the events that it wrote, or else of the `log` that it reads."""
        ledger.settle()
        head = ledger.head()
        cost = ledger.time(*args)
        copy = log or ledger.baseline(head)
        self.add(work, "× COPY", cost.seconds / copy.seconds, f"{cost.seconds:.2f} s; COPY {copy.seconds:.2f} s; {copy.events:,} events")
        self.add(f"Peak memory: {work}", "MiB", cost.mebibytes, "")
        if not log:
            self.add(f"Event width: {work}", "bytes", copy.width, "")
        return cost.seconds, copy

    def quick(self, work: str, unit: str, measured: Callable[[], float], against: Callable[[], float], tries: int = QUICK_TRIES) -> None:
        """For short commands: the two take turns, so that a slow moment falls on both."""
        pairs = [(measured(), against()) for _ in range(tries)]
        ours, theirs = (statistics.median(side) for side in zip(*pairs))
        self.add(work, unit, ours / theirs, f"{ours * 1000:.1f} ms against {theirs * 1000:.1f} ms")

    def table(self) -> str:
        lines = ["| Work | Median | Spread | The median run |", "|---|---|---|---|"]
        for (work, unit), runs in sorted(self.rows.items(), key=lambda row: row[0][1] in ("MiB", "bytes") and row[0][1] or ""):
            runs.sort()
            digits = 0 if unit in ("MiB", "bytes", "") else 2
            figure, detail = runs[len(runs) // 2]
            lines.append(f"| {work} | {figure:.{digits}f} {unit} | {runs[0][0]:.{digits}f}–{runs[-1][0]:.{digits}f} | {detail} |")
        return "\n".join(lines)

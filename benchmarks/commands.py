"""Whole commands, from start to exit."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import openpyxl

from benchmarks.measure import duration

_PEER = """
import sys, pandas, scipy.stats
table = (pandas.read_excel if sys.argv[1].endswith("xlsx") else pandas.read_csv)(sys.argv[1])
table["adjusted"] = scipy.stats.false_discovery_control(table["p"])
table.assign(rejected=table["adjusted"] <= 0.05).to_csv(sys.argv[2], index=False)
"""


def run(*arguments: object) -> tuple[float, str]:
    """The time of one process, and the time and its peak resident size in words."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise subprocess.CalledProcessError(status, process.args)
    return seconds, f"{duration(seconds)}, {usage.ru_maxrss / 1e6:.1f} GB"  # kilobytes on Linux


def write_text(path: Path) -> None:
    p = np.random.default_rng(0).random(10**7) ** 2
    with path.open("w") as file:
        file.write("id,p\n")
        file.writelines(f"g{i},{value:.6g}\n" for i, value in enumerate(p))


def write_workbook(path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["gene", "mean", "change", "error", "statistic", "p"])
    for i, values in enumerate(np.random.default_rng(0).random((200_000, 5)) ** 2):
        sheet.append([f"g{i}", *values.tolist()])
    book.save(path)


def rows() -> Iterator[dict[str, str]]:
    verify = run("-m", "cfdr_kit", "verify")[1]
    yield {
        "Command": "`cfdr verify`",
        "Time, peak memory": verify,
        "Peer": "none",
        "Time ratio": "",
    }
    for what, name, write in [
        ("10⁷ rows of CSV", "p.csv", write_text),
        ("a workbook of 200,000 rows and 6 columns", "p.xlsx", write_workbook),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            write(source := Path(folder, name))
            ours, shown = run("-m", "cfdr_kit", "bh", source, "--output", Path(folder, "ours.csv"))
            peer, peer_shown = run("-c", _PEER, source, Path(folder, "peer.csv"))
        yield {
            "Command": f"`cfdr bh --output` on {what}",
            "Time, peak memory": shown,
            "Peer": peer_shown,
            "Time ratio": f"{ours / peer:.2f}",
        }

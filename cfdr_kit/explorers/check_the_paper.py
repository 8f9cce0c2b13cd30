"""Notebook 30: verdicts and slips as tables that wrap their text."""

import re
from collections.abc import Iterable, Sequence

from IPython.display import Markdown

from cfdr_kit.claims import Verdict
from cfdr_kit.claims.slips import SLIPS


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Markdown:
    escaped = ([re.sub(r"([|*_<\\])", r"\\\1", cell) for cell in row] for row in rows)
    lines = [headings, [":--"] * len(headings), *escaped]
    return Markdown("\n".join(f"| {' | '.join(cells)} |" for cells in lines))


def verdict_table(verdicts: Iterable[Verdict]) -> Markdown:
    """What `cfdr verify` prints."""
    rows = (
        (
            v.result,
            v.claim,
            f"{v.evidence}; {v.approach}",
            v.figure,
            "passed" if v.passed else "FAILED",
        )
        for v in verdicts
    )
    return _table(["Result", "Claim", "Evidence", "Figure", "Verdict"], rows)


def slip_table() -> Markdown:
    """What `cfdr verify --slips` prints. The demonstrations are run."""
    rows = (
        (s.where, s.what, s.status, s.demonstration() if s.demonstration else "") for s in SLIPS
    )
    return _table(["Where", "What", "Status", "Demonstration"], rows)

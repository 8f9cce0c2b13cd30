"""The rows under the header, as columns, with every row that is not data accounted for."""

import re
from collections.abc import Iterator
from itertools import compress, islice

import numpy as np

from cfdr_kit._warn import warn
from cfdr_kit.tables._header import rows_named
from cfdr_kit.tables._rows import MARK, filled, is_number, is_rule, kind_of, starts_marked
from cfdr_kit.tables.numbers import is_missing, looks_like_probabilities

_CHUNK = 500  # small, so that the rows die young and cost the garbage collector little
_UNUSUAL_START = re.compile(rf"\n\s*(?:\n|{MARK}|[-=+|:_`─━═┌└├]{{3}})")
_NOTE = re.compile(r"\s*(notes?|sources?|abbreviations?|signif\. codes)\b.*\S", re.I | re.S)


class Body:
    """Columns of `width` cells, and for each entry its row number and its record's length."""

    def __init__(self, records: Iterator[list[str]], number: int, width: int) -> None:
        self.columns: list[list[str]] = [[] for _ in range(width)]
        self.spare: set[int] = set()  # the numbers of rows with filled cells past the last column
        self.marked: list[int] = []  # the numbers of rows that start like comments
        numbers, lengths = [np.empty(0, np.int64)], [np.empty(0, np.int32)]
        while chunk := list(islice(records, _CHUNK)):
            sizes = np.fromiter(map(len, chunk), np.int32, len(chunk))
            kept = np.arange(len(chunk))
            cells = list(zip(*chunk, strict=True)) if (sizes == width).all() else []
            if not cells or _UNUSUAL_START.search("\n" + "\n".join(cells[0]) + "\n"):
                kept = np.array(self._sort_out(chunk, number), dtype=np.int64)
                padded = [(chunk[i] + [""] * (width - len(chunk[i])))[:width] for i in kept]
                cells = list(zip(*padded, strict=True))
            for column, part in zip(self.columns, cells, strict=False):
                column.extend(part)
            numbers.append(number + kept)
            lengths.append(sizes[kept])
            number += len(chunk)
        self.rows = np.concatenate(numbers)
        self.lengths = np.concatenate(lengths)

    def _sort_out(self, chunk: list[list[str]], number: int) -> list[int]:
        kept = []
        for i, record in enumerate(chunk):
            text = "".join(record).strip()
            if not text or (not text[0].isalnum() and is_rule(record)):
                continue
            kept.append(i)
            if not text[0].isalnum() and starts_marked(record):
                self.marked.append(number + i)
            if filled(record[len(self.columns) :]):
                self.spare.add(number + i)
        return kept

    def entry(self, place: int) -> list[str]:
        return [column[place] for column in self.columns]

    def drop(self, places: list[int], what: str, notes: list[str]) -> None:
        if places:
            notes.append(f"{what} left out ({rows_named(self.rows[places].tolist())}).")
            kept = np.ones(len(self.rows), dtype=bool)
            kept[places] = False
            self.columns = [list(compress(column, kept.tolist())) for column in self.columns]
            self.rows = self.rows[kept]
            self.lengths = self.lengths[kept]


def keep_only_data(body: Body, header: list[str], name: str, notes: list[str]) -> None:
    """Drop repeats of the header, comments and notes below the table, each with a note."""
    body.drop(_repeated_headers(body, header), "Repeats of the header were", notes)
    marked = np.flatnonzero(np.isin(body.rows, body.marked)).tolist()
    unmarked = np.setdiff1d(np.arange(min(len(body.rows), len(marked) + 200)), marked)
    typical = [
        [column[i] for i in (unmarked if len(unmarked) else marked)] for column in body.columns
    ]
    numeric = {
        k: looks_like_probabilities(cells) and kind_of(cells) == "decimal" and len(cells) > 2
        for k, cells in enumerate(typical)
        if kind_of(cells) in ("whole", "decimal")
    }
    if not numeric:
        return

    def fits(place: int) -> bool:
        """Whether a row has numbers, or says that they are missing, where the others have them."""
        cells = {k: body.columns[k][place] for k in numeric if body.columns[k][place].strip()}
        return (
            bool(cells)
            and body.rows[place] not in body.spare
            and any(is_number(cell) or is_missing(cell) for cell in cells.values())
        )

    def is_comment(place: int) -> bool:
        first = (filled(body.entry(place)) or ["##"])[0].strip()
        if first.startswith("##"):
            return True
        is_prose = " " in first or len(first) == 1
        is_whole = body.lengths[place] >= len(header) and body.rows[place] not in body.spare
        cells = [body.columns[k][place] for k in numeric]
        if is_prose or not is_whole:
            in_range = all(
                looks_like_probabilities([body.columns[k][place]]) for k in numeric if numeric[k]
            )
            return not (is_whole and all(map(is_number, cells)) and in_range)
        is_inside = len(unmarked) > 0 and unmarked[0] < place < last_unmarked
        return not (fits(place) or is_inside)

    known = set(marked)
    last_unmarked = next((i for i in range(len(body.rows) - 1, -1, -1) if i not in known), 0)
    comments = list(filter(is_comment, marked))
    hidden = [
        i
        for i in sorted(known - set(comments))
        if filled(body.entry(i))[0].strip()[0] == "#" and fits(i)
    ]
    if 0 < len(hidden) < len(body.rows) / 2:
        warn(
            f"{name}: some rows start with # but look like data, so they were used "
            f"({rows_named(body.rows[hidden].tolist())}). If they are comments, delete them"
        )
    body.drop(comments, "Comments were", notes)
    end = len(body.rows)
    while end and not (fits(end - 1) and body.lengths[end - 1] >= len(header)):
        end -= 1
    body.drop(_footer(body, end, len(header)), "Text below the table was", notes)


def _repeated_headers(body: Body, header: list[str]) -> list[int]:
    """Files that were joined end to end keep their headers."""
    column = max((k for k, heading in enumerate(header) if heading.strip()), default=0)
    if header[column] not in body.columns[column] or is_number(header[column]):
        return []
    found = [i for i, cell in enumerate(body.columns[column]) if cell == header[column]]
    return [i for i in found if body.entry(i)[: len(header)] == header]


def _footer(body: Body, end: int, width: int) -> list[int]:
    """The last rows, from the first that is plainly prose. Others may be tests with no value."""
    for place in range(end, len(body.rows)) if end else ():
        cells = filled(body.entry(place)) or [""]
        is_set_apart = body.rows[place] > body.rows[place - 1] + 1
        is_sentence = " " in cells[0].strip() or body.rows[place] in body.spare
        is_cut_short = body.lengths[place] < width and len(cells) == 1
        if _NOTE.fullmatch(" ".join(cells)) or (is_sentence and (is_set_apart or is_cut_short)):
            return list(range(place, len(body.rows)))
    return []

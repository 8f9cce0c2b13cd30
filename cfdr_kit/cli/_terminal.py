"""Printing to a terminal or a pipe that may not know α or ≤, and printing warnings."""

import codecs
import io
import re
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_SPELLED = {
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "−": "-", "–": "-", "—": "--"},
    **{"·": "*", "×": "x", "√": "sqrt", "∞": "infinity", "→": "->", "…": "...", "′": "'"},
    **{"ℓ": "l", "Σ": "sum", "∈": "in", "’": "'", "\u0304": "bar", "\u0302": "hat", "\u0303": "~"},
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ"


def _spelled(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    if letter := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(character, "")):
        return letter[2].lower() if letter[1] == "SMALL" else letter[2].title()
    plain = unicodedata.normalize("NFKD", character).replace("−", "-")
    return plain.encode("ascii", "ignore").decode() or ascii(character)[1:-1]


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, place = error.object, error.start
    if power := re.compile(f"[{_RAISED}]+").match(text, place):
        return "^" + "".join(map(_spelled, power[0])), power.end()
    return _spelled(text[place]), place + 1


def spell_out_symbols() -> None:
    """Where the output's encoding lacks a symbol, write "alpha" or "<=" in its place."""
    codecs.register_error("cfdr-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cfdr-spell-out")


@contextmanager
def warnings_as_lines() -> Iterator[None]:
    """Print each warning as one line on standard error. They come last, where they are seen."""
    caught: list[Any] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            yield
        sys.stdout.flush()
    finally:
        for message in dict.fromkeys(str(warning.message) for warning in caught):
            print(f"warning: {message}", file=sys.stderr)

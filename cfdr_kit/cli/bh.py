"""Run the Benjamini–Hochberg procedure on a file of p-values."""

import argparse
import re

from cfdr_kit._numbers import whole_number
from cfdr_kit.cli.files import add_file_arguments, analyze
from cfdr_kit.tables import bh_file


def _count(text: str) -> int:
    try:
        return whole_number(float(re.sub(r",(?=\d{3}\b)", "", text)), "--tests")
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a count such as 20000, got {text!r}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--column", metavar="NAME", help="the heading of the p-values")
    parser.add_argument("--neglog10", action="store_true", help="the column holds −log₁₀ p")
    parser.add_argument(
        "--tests",
        type=_count,
        metavar="M",
        help="the number of tests in all, if the file lists only the smallest p-values",
    )
    parser.add_argument("--name", metavar="NAME", help="the heading of the tests' names")


def run(options: argparse.Namespace) -> int:
    own = {name: getattr(options, name) for name in ("column", "neglog10", "name")}
    return analyze(bh_file, options, m=options.tests, **own)

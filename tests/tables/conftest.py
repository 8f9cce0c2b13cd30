from pathlib import Path

import pytest

from cfdr_kit.cli import main


@pytest.fixture
def cfdr(monkeypatch, capsys):
    """Runs a command among the small cases, and gives its exit code, output and errors."""
    monkeypatch.chdir(Path(__file__).parent / "cases")
    return lambda line, *more: (main([*line.split(), *map(str, more)]), *capsys.readouterr())

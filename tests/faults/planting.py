"""Planting a fault in the package, in memory only, and watching the steps of a check."""

import ast
import inspect
import pkgutil
import sys
import textwrap
from collections import defaultdict
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import pytest

from cfdr_kit.claims import claim


class Fault(NamedTuple):
    target: str  # a name in the package, such as "bounds.independent" or "Law.fdr"
    change: str
    plant: Callable[[pytest.MonkeyPatch], None]


def _find(target):
    return pkgutil.resolve_name(f"cfdr_kit.{target}")


def _modules():
    return [module for name, module in sys.modules.items() if name.split(".")[0] == "cfdr_kit"]


def _rebind(patch, original, replacement):
    """Replace an object under every name that it has, as `from … import` gives it several."""
    for module in _modules():
        for name in [name for name, value in vars(module).items() if value is original]:
            patch.setattr(module, name, replacement)


def edit(target, old, new):
    """Recompile a function with one substitution in its source, which must match exactly once."""

    def plant(patch):
        function = inspect.unwrap(_find(target))
        source = inspect.getsource(function)
        assert source.count(old) == 1, f"{old!r} is in {target} {source.count(old)} times"
        tree = ast.parse(textwrap.dedent(source.replace(old, new)))
        tree.body[0].decorator_list.clear()
        scope = dict(function.__globals__)
        exec(compile(tree, function.__code__.co_filename, "exec"), scope)
        # The function object stays, so every reference to it sees the fault.
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            patch.setattr(function, part, getattr(scope[function.__name__], part))

    return Fault(target, f"{old} → {new}", plant)


def wrap(target, change, wrapper):
    """Call ``wrapper(function, *arguments)`` in place of a function."""

    def plant(patch):
        function = _find(target)
        _rebind(patch, function, lambda *args, **options: wrapper(function, *args, **options))

    return Fault(target, change, plant)


def spoil(target, change, **fields):
    """Change the dataclass that a function returns. Each field is a function of the true result."""

    def wrapper(function, *args, **options):
        result = function(*args, **options)
        return replace(result, **{name: field(result) for name, field in fields.items()})

    return wrap(target, change, wrapper)


def _names_in(code):
    inner = (_names_in(constant) for constant in code.co_consts if inspect.iscode(constant))
    return set(code.co_names).union(*inner)


@cache
def _caches():
    """Each cached function, with the names that it uses, directly or through other functions."""
    uses = defaultdict(set)
    cached = set()
    for module in _modules():
        for value in list(vars(module).values()):
            for member in vars(value).values() if inspect.isclass(value) else [value]:
                function = inspect.unwrap(member) if callable(member) else None
                if inspect.isfunction(function) and function.__module__.startswith("cfdr_kit"):
                    uses[function.__name__] |= _names_in(function.__code__)
                    cached |= {member} if hasattr(member, "cache_clear") else set()
    reach = {}
    for function in cached:
        names = {function.__name__}
        while more := set().union(*(uses[name] for name in names)) - names:
            names |= more
        reach[function] = names
    return reach


@contextmanager
def planted(fault):
    """The fault is in force inside this block. Caches that it could reach are set aside."""
    with pytest.MonkeyPatch.context() as patch:
        for function, names in _caches().items():
            if fault.target.split(".")[-1] in names:
                _rebind(patch, function, cache(function.__wrapped__))
        fault.plant(patch)
        yield


@contextmanager
def only_step(wanted):
    """Let only this step refute a check. If it does, the whole check fails there or earlier."""
    ensure = claim.ensure

    def muted(holds, step, detail=""):
        ensure(holds or step != wanted, step, detail)

    with pytest.MonkeyPatch.context() as patch:
        _rebind(patch, ensure, muted)
        yield


@contextmanager
def recording_steps():
    """Yields a dict from each step's name to the places in the source that test it."""
    ensure = claim.ensure
    places = defaultdict(set)

    def recording(holds, step, detail=""):
        frame = sys._getframe(1)
        while frame.f_globals is vars(claim):
            frame = frame.f_back
        places[step].add((frame.f_code.co_filename, frame.f_lineno))
        ensure(holds, step, detail)

    with pytest.MonkeyPatch.context() as patch:
        _rebind(patch, ensure, recording)
        yield places

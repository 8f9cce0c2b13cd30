"""How often the warnings speak on simulated input: when it is sound, and when it is not."""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from scipy import stats

import cfdr_kit as cf

RUNS = 500
Trial = Callable[[np.random.Generator], object]


def size(rng: np.random.Generator, least: int = 5, most: int = 5000) -> int:
    return int(np.exp(rng.uniform(np.log(least), np.log(most))))


def z_tests(rng: np.random.Generator, m: int, share: float | None = None) -> np.ndarray:
    """Two-sided p-values. By default up to half are non-null."""
    is_real = rng.random(m) < (rng.uniform(0, 0.5) if share is None else share)
    return 2 * stats.norm.sf(np.abs(rng.normal(size=m) + is_real * rng.uniform(1, 5)))


def fisher_tests(rng: np.random.Generator, m: int) -> np.ndarray:
    events = 1 + rng.poisson(rng.exponential(10, m))
    treated = rng.binomial(events, np.where(rng.random(m) < 0.1, 0.8, 0.5))
    return stats.hypergeom.sf(treated - 1, 2000, 1000, events)


def rank_tests(rng: np.random.Generator, m: int) -> np.ndarray:
    data = rng.normal(size=(2, m, rng.integers(3, 12)))
    return stats.mannwhitneyu(*data, axis=1, method="asymptotic").pvalue


def analyse(p: np.ndarray, form: str = "%.6g", **others: np.ndarray) -> None:
    table = pd.DataFrame({"p": p, **others})
    cf.tables.bh_file(table.to_csv(index_label="id", float_format=form).encode())


def with_adjusted(rng: np.random.Generator) -> None:
    p = z_tests(rng, size(rng))
    by = stats.false_discovery_control(p, method="by")
    analyse(p, "%.3g", padj=stats.false_discovery_control(p), by=by, bonf=np.minimum(p * len(p), 1))


def correlated(rng: np.random.Generator) -> None:
    share = rng.uniform(0, 0.9)
    z = np.sqrt(share) * rng.normal() + np.sqrt(1 - share) * rng.normal(size=size(rng))
    analyse(2 * stats.norm.sf(np.abs(z)))


def cut(rng: np.random.Generator, at: float, least: int, most: int) -> None:
    p = z_tests(rng, 20 * most, 0.1)
    analyse(p[p < at][: size(rng, least, most)])


def two_groups(rng: np.random.Generator, spread: float = 1, sort: bool = False) -> None:
    """Normal or skewed data, with a real shift in a fifth of the tests."""
    n1, n0 = rng.integers(3, 12, 2)
    m = size(rng, 100, 500)
    data = (rng.normal if rng.random() < 0.5 else rng.exponential)(size=(m, n1 + n0))
    data[:, :n1] = spread * data[:, :n1] + 2 * (rng.random((m, 1)) < 0.2)
    if sort:
        data = np.hstack([np.sort(data[:, :n1]), np.sort(data[:, n1:])])
    cf.permutation_pvalues(
        data, np.arange(n1 + n0) < n1, n_resamples=19, rng=rng, shared_draws=True
    )


def weighted(rng: np.random.Generator, from_data: bool) -> None:
    m = size(rng, 100)
    effect = rng.exponential(1, m) * (rng.random(m) < 0.3)
    data = rng.normal(size=(m, 6)) + effect[:, None]
    weights = np.abs(data.mean(axis=1)) if from_data else effect + rng.exponential(0.5, m)
    cf.weighted_pvalues(stats.ttest_1samp(data, 0, axis=1).pvalue, weights / weights.mean())


SOUND: dict[str, Trial] = {
    "z-tests, 5 to 5,000 rows, up to half non-null": lambda rng: analyse(z_tests(rng, size(rng))),
    "the same, to 2 significant digits": lambda rng: analyse(z_tests(rng, size(rng)), "%.2g"),
    "the same, beside three adjusted columns": with_adjusted,
    "z-tests, 5 to 50 rows, to 3 decimals": lambda rng: analyse(
        z_tests(rng, size(rng, 5, 50)), "%.3f"
    ),
    "Fisher's tests": lambda rng: analyse(fisher_tests(rng, size(rng))),
    "rank tests on small groups": lambda rng: analyse(rank_tests(rng, size(rng))),
    "Monte Carlo p-values from 999 draws": lambda rng: analyse(
        (1 + rng.binomial(999, z_tests(rng, size(rng)))) / 1000
    ),
    "z-tests with a common correlation of up to 0.9": correlated,
    "z-tests, 90% non-null": lambda rng: analyse(z_tests(rng, size(rng), 0.9)),
    "z-tests, all non-null": lambda rng: analyse(z_tests(rng, size(rng), 1)),
    "two groups, with shared draws": two_groups,
    "informative weights, fixed in advance": lambda rng: weighted(rng, False),
}
FAULTY: dict[str, Trial] = {
    "cut at p < 0.1, 30 to 500 rows left": lambda rng: cut(rng, 0.1, 30, 500),
    "cut at p < 0.05, 30 to 500 rows left": lambda rng: cut(rng, 0.05, 30, 500),
    "cut at p < 0.05, 8 to 30 rows left": lambda rng: cut(rng, 0.05, 8, 30),
    "the smallest 100 of 5,000": lambda rng: analyse(np.sort(z_tests(rng, 5000))[:100]),
    "5,000 null p-values to 3 decimals": lambda rng: analyse(rng.random(5000), "%.3f"),
    "adjusted values headed p, 200 to 5,000 rows": lambda rng: analyse(
        stats.false_discovery_control(z_tests(rng, size(rng, 200)))
    ),
    "two groups, one with twice the spread": lambda rng: two_groups(rng, spread=2),
    "two groups, sorted, with shared draws": lambda rng: two_groups(rng, sort=True),
    "weights from the observed effects": lambda rng: weighted(rng, True),
}


def rows() -> Iterator[dict[str, str]]:
    for kind, trials in [("sound", SOUND), ("faulty", FAULTY)]:
        for name, trial in trials.items():
            rng = np.random.default_rng(0)
            warned = 0
            for _ in range(RUNS):
                with warnings.catch_warnings(record=True) as caught:
                    warnings.simplefilter("always", UserWarning)
                    trial(rng)
                warned += any(warning.category is UserWarning for warning in caught)
            yield {"Input": name, "Kind": kind, f"Warned, of {RUNS:,}": f"{warned:,}"}

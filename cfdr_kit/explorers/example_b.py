"""Notebook 11: the paper's decreasing-density figure, and BH on the same kind of data."""

import warnings

import numpy as np
from matplotlib.axes import Axes

from cfdr_kit.benjamini_hochberg import bh
from cfdr_kit.explorers import Explorer, Slider
from cfdr_kit.plots.labels import color_key
from cfdr_kit.plots.picture import Picture
from cfdr_kit.plots.step_up import count_false
from cfdr_kit.plots.style import COLOR, SHADE, stroke, styled
from cfdr_kit.pvalues import decreasing_density_pvalues
from cfdr_kit.scenarios.decreasing_densities import heap_and_bump


def _draw_histogram(ax: Axes, x: np.ndarray, nulls: np.ndarray) -> float:
    """Non-nulls stacked on nulls, with the widest gap shaded. Returns that gap's width."""
    points = np.r_[0, np.sort(x)]
    widest = np.diff(points).argmax()
    ax.axvspan(points[widest], points[widest + 1], color=SHADE, lw=0, zorder=0)
    edges = np.arange(0, x.max() + 0.4, 0.2) - 1e-9  # keeps rounded values off the edges
    for role, values in [("non-null", x), ("null", x[nulls])]:
        ax.stairs(np.histogram(values, edges)[0], edges, fill=True, color=COLOR[role], lw=0)
    key = [("null", "null"), ("non-null", "non-null"), ("shaded: widest gap", "other")]
    color_key(ax, key, x=0.58)
    ax.set(xlabel="observed value", ylabel="count", title=f"{len(x):,} simulated values")
    ax.locator_params(nbins=5)
    return float(points[widest + 1] - points[widest])


def _draw_sorted(ax: Axes, p: np.ndarray, nulls: np.ndarray) -> None:
    order = np.argsort(p, kind="stable")
    shown = np.unique(np.linspace(0, len(p) - 1, 2000).round().astype(int))  # a pixel holds several
    size = 2.5 if len(p) > 100 else 5
    for role, chosen in [("non-null", ~nulls), ("null", nulls)]:
        ranks = shown[chosen[order[shown]]]
        ax.plot(ranks + 1, p[order[ranks]], "o", ms=size, mew=0, color=COLOR[role], label=role)
    ax.set(xlabel="rank")
    ax.locator_params(nbins=5)


@styled
def paper_figure(x: np.ndarray, nulls: np.ndarray) -> Picture:
    """A histogram of simulated data, and their sorted p-values beside the diagonal."""
    p, m = decreasing_density_pvalues(x).pvalues, len(x)
    picture = Picture()
    left, right = picture.row(1, 1)
    gap = _draw_histogram(left, x, nulls)
    _draw_sorted(right, p, nulls)
    right.plot([0, m], [0, 1], **stroke("alpha"))
    color_key(right, [("- - uniform p-values", "alpha")], x=0.5, y=0.3)
    right.set(ylabel="p-value", title="Their p-values, sorted")
    return picture.described(
        f"Simulated. Left: a histogram of {m:,} values, whose widest gap is {gap:.2f}. Right: the "
        f"sorted p-values and the diagonal. The non-nulls' p-values run from {p[~nulls].min():.4f} "
        f"to {p[~nulls].max():.4f}."
    )


@styled
def one_study(
    alpha: float, m: int, share: float, centre: float, rounding: float, study: int
) -> Picture:
    """One simulated study, and BH's line against its smallest corrected p-values."""
    n = round(share * m)
    x, nulls = heap_and_bump(m, n, centre=centre, rng=study)
    if rounding:
        x = np.round(x / rounding) * rounding
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the caption says it
        p = decreasing_density_pvalues(x)
        result = bh(p, alpha)
    false = count_false(result, nulls)

    picture = Picture()
    left, right = picture.row(1, 1, gap=1.0)
    gap = _draw_histogram(left, x, nulls)
    ranks = min(m, round(1.5 * max(n, result.n_rejected)))
    first = np.argsort(p.corrected)[:ranks]
    _draw_sorted(right, p.corrected[first], nulls[first])
    right.plot([0, ranks], [0, alpha * ranks / m], **stroke("alpha"))
    color_key(right, [("- - BH's line", "alpha")])
    top = 1.3 * max(alpha * ranks / m, p.corrected[first[n // 2]])
    right.set(ylim=(0, top), title=f"{result.n_rejected:,} discoveries, {false:,} false")
    right.set_ylabel("p-value + 1/m")
    right.yaxis.set_label_coords(-0.2, 0.5)
    promise = (
        "Rounded data have no density, so no guarantee applies."
        if rounding
        else f"The guarantee is FDR ≤ min(α·h_m, 1) = {result.guarantee.bound:.2f}."
    )
    return picture.described(
        f"One simulated study of {m:,} values, with a widest gap of {gap:.2f}. BH at α = {alpha} "
        f"finds {result.n_rejected - false:,} of the {n:,} non-nulls, and rejects {false:,} of "
        f"the nulls. {promise}"
    )


def explorer() -> Explorer:
    """Sliders for the level and for the data, starting at the paper's settings."""
    return Explorer(
        one_study,
        alpha=Slider("level α", [0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3], 0.2),
        m=Slider("tests m", [300, 1000, 3000, 10_000, 30_000, 100_000], 10_000),
        share=Slider("share non-null", [0.01, 0.02, 0.05, 0.1, 0.2, 0.3], 0.1),
        centre=Slider("centre of bump", [4, 6, 8, 9, 10, 11, 12, 15, 20, 30], 10),
        rounding=Slider("round to (0: don't)", [0, 0.001, 0.01, 0.1, 0.5], 0),
        study=Slider("study", range(20), 0),
    )

"""The same numbers in another container give the same p-values, and names are never ignored."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import cfdr_kit as cf

NAMES = [f"S-{n}" for n in range(1, 9)]
DATA = pd.DataFrame([[9, 8, 7, 9.5, 1, 2, 3, 2.5], [1, 5, 2, 6, 3, 7, 4, 8]], ["gA", "gB"], NAMES)
TREATED = np.arange(8) < 4
SHEET = pd.Series(TREATED, NAMES).iloc[[0, 4, 1, 5, 2, 6, 3, 7]]
RIGHT = [2 / 70, 24 / 70]
needs_new_scipy = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")


def individual(*arguments, **options):
    return list(cf.permutation_pvalues(*arguments, **options).individual)


@pytest.mark.parametrize(
    ("data", "treated"),
    [
        (DATA, SHEET),
        (DATA, SHEET.to_dict()),
        (DATA, SHEET.astype("boolean")),
        (DATA, SHEET.to_frame("treated")),
        (DATA, pd.concat([pd.Series({"spare": True}), SHEET])),
        (DATA, pd.DataFrame([SHEET, SHEET], DATA.index)),
        (DATA, [SHEET, SHEET[::-1]]),
        (DATA, pd.Series(TREATED, np.arange(8) * 2)),  # row numbers, not names
        (DATA.to_numpy(), pd.Series(TREATED, NAMES)),
        (DATA.rename(columns=lambda name: name[2]), SHEET.rename(lambda name: int(name[2]))),
        (DATA.astype("Float32"), SHEET),
        ({"gA": DATA.loc["gA"], "gB": DATA.loc["gB"][::-1]}, SHEET),
        ([DATA.loc["gA"][::-1], DATA.loc["gB"]], pd.DataFrame([SHEET, SHEET])),
        (pl.DataFrame(DATA.to_dict("list")), SHEET),
        (pl.DataFrame(DATA.to_dict("list")), pl.Series(TREATED)),
        (iter(DATA.to_numpy()), TREATED),
    ],
)
def test_groups_in_any_form(data, treated):
    assert individual(data, treated) == RIGHT


@pytest.mark.parametrize(
    ("data", "treated", "named"),
    [
        (DATA, SHEET.rename({"S-5": "S-5 "}), "lacks 'S-5' .* has 'S-5 '"),
        (DATA.rename(columns=lambda name: name.replace("-", ".")), SHEET, "'S.1'.* has 'S-1'"),
        (DATA.rename(columns=lambda name: f"X{name[2]}"), SHEET.rename(lambda n: n[2]), "'X1'"),
        (DATA, pd.Series(TREATED, list("abcdefgh")), "'S-1'.*by position"),
    ],
)
def test_names_that_differ_are_given(data, treated, named):
    with pytest.warns(UserWarning, match=named):
        assert individual(data, treated) == RIGHT


@pytest.mark.parametrize(
    ("data", "treated", "message"),
    [
        (DATA, SHEET.rename({"S-5": "five"}), "lacks 'S-5' .* has 'five'"),
        (
            DATA.rename(columns=lambda n: n[2]),
            SHEET.rename(lambda n: int(n[2]) % 8),
            "lacks '8' of",
        ),
        (DATA, SHEET[:-1], "lacks 'S-8'"),
        (DATA, pd.concat([SHEET, SHEET[:1]]), "repeats 'S-1'"),
        (DATA.T, SHEET, "transpose it"),
        (DATA.T.to_numpy(), TREATED, "transpose it"),
        (pd.DataFrame(np.eye(8), NAMES, list("abcdefgh")), SHEET, "transpose it"),
        (pd.DataFrame(np.eye(8), NAMES), SHEET, "transpose it"),
        (pl.DataFrame(DATA.T.to_dict("list")), TREATED, "transpose it"),
    ],
)
def test_what_cannot_be_matched_is_refused(data, treated, message):
    with pytest.raises(ValueError, match=message):
        cf.permutation_pvalues(data, treated)


def test_other_pairs_of_named_arguments():
    x, scale = pd.Series({"a": 3.0, "b": 1.0}), pd.Series({"b": 1.0, "a": 2.0})
    for null in (stats.norm(scale=scale), stats.norm(0, scale)):
        assert cf.average_null_pvalues(x, null).individual["a"] == stats.norm.sf(1.5)
    records = pd.DataFrame({"u": [0.0, 5], "v": [1.0, 1]})
    by_name = cf.alignment_pvalues(
        records, records[["v", "u"]], 1, statistic=pd.Series({"v": 0, "u": 1})
    )
    assert by_name.pvalues.equals(
        cf.alignment_pvalues(records, records, 1, statistic=[1, 0]).pvalues
    )
    for call in (
        cf.weighted_pvalues,
        lambda x, s: cf.gaussian_means_pvalues(x.to_frame(), sigma=s),
    ):
        with pytest.raises(ValueError, match="same labels in the same order"):
            call(x / 10, scale / 1.5)


TIED = {"a": [0.025], "b": [0.05]}


@pytest.mark.parametrize(
    "p",
    [
        *(pd.DataFrame(TIED, dtype=kind) for kind in ("Float32", "Float64", "float32", "float16")),
        pd.DataFrame(TIED).astype({"a": "Float32"}),
        pd.DataFrame(TIED).astype({"b": "float32"}),
        pd.Series([0.025, None, 0.05], dtype="Float32"),
        pd.Series([0.025, 0.05], dtype="float32").astype("category"),
        pd.array([0.025, 0.05], dtype="Float32"),
        pl.DataFrame(TIED).cast({"b": pl.Float32}),
        pl.Series([0.025, None, 0.05], dtype=pl.Float32),
        [0.025, np.float32(0.05)],
        [np.float32(0.025), None, np.float32(0.05)],
        [np.float32([0.05]), [0.025]],
    ],
)
def test_single_precision_stays_on_its_threshold(p):
    assert cf.bh(p, 0.05, "omit").n_rejected == 2


def test_mixed_columns_keep_their_ties_in_a_permutation_test():
    data = pd.DataFrame([[0.1, 0.5, 0.6, 0.2, 0.3, 0.7]]).astype({0: "Float32", 4: "float32"})
    assert individual(data, TREATED[1:7], "mean", "greater") == [0.55]


MASKED = np.ma.masked_equal([[9, 8, -1, 1, 2, 3], [1, 5, 2, 6, 3, 7]], -1)


@pytest.mark.parametrize(
    "data",
    [
        MASKED,
        list(MASKED),
        [list(row) for row in MASKED],
        dict(enumerate(MASKED)),
        pd.Series(list(MASKED)),
        pd.DataFrame(MASKED).astype("Int64"),
    ],
)
def test_masks_are_honoured_at_any_depth(data):
    with pytest.raises(ValueError, match=r"nan_policy='omit'.*NaN"):
        individual(data, TREATED[1:7])
    assert individual(data, TREATED[1:7], nan_policy="omit") == [0.1, 0.2]


def test_masks_elsewhere():
    hidden = np.ma.masked_equal([0.0, 0.5], 0)
    for p in ([hidden, hidden], [[hidden]], [list(hidden)], (hidden,)):
        assert cf.bh(p, 0.05, "omit").n_rejected == 0
    with pytest.raises(ValueError, match="draws must be finite"):
        cf.monte_carlo_pvalues([1], [hidden])
    with pytest.raises(ValueError, match="masked"):
        cf.average_null_pvalues([1, 2], stats.norm(loc=hidden))
    with pytest.raises(TypeError, match="masked"):
        individual(DATA, np.ma.masked_array(TREATED, np.arange(8) == 1))


def test_a_test_with_an_empty_group_is_left_out_of_the_pool_and_of_m():
    data = DATA.copy()
    data.loc["gC"] = [np.nan] * 4 + [1, 2, 3, 4]
    result = cf.permutation_pvalues(data, SHEET, nan_policy="omit", shared_draws=True)
    assert result.pvalues.dropna().equals(cf.permutation_pvalues(DATA, SHEET).pvalues)
    decided = cf.bh(result, 0.1)
    assert (decided.m, decided.guarantee.bound) == (2, pytest.approx(0.15))
    with pytest.raises(ValueError, match="neither group may be empty"):
        cf.permutation_pvalues(data[2:], SHEET, nan_policy="omit")


def test_boolean_data_and_scipys_tests():
    assert individual(DATA > 4.5, SHEET) == individual((DATA > 4.5) * 1, SHEET) == [2 / 70, 1]
    assert individual(DATA, SHEET, stats.ttest_ind) == RIGHT
    assert individual(DATA, SHEET, lambda x, y: stats.ttest_ind(x, y)) == RIGHT
    with pytest.raises(TypeError, match="must hold numbers"):
        cf.bh([True, False], 0.05)


@pytest.mark.parametrize("statistic", ["t", "welch", "mean"])
def test_a_huge_offset_of_whole_numbers_is_removed(statistic):
    assert individual(2 * DATA + 4e15, SHEET, statistic) == RIGHT


@pytest.mark.parametrize(
    "call",
    [
        lambda: individual(DATA + 1e15, SHEET),
        lambda: individual(DATA + 1e19, SHEET),
        lambda: individual((2 * DATA).astype(int) + 1_700_000_000 * 10**9, SHEET),
        lambda: individual(2 * DATA + 4e15, SHEET, lambda x, y: x.sum() - y.sum()),
        lambda: individual((DATA + 1e8).astype("float32"), SHEET),
        lambda: individual(1 + DATA * 1e-15, SHEET),
        lambda: cf.pooled_pvalues(DATA["S-1"] + 1e15, DATA + 1e15),
        lambda: cf.monte_carlo_pvalues(DATA["S-1"] + 1e15, DATA + 1e15, statistic="t"),
        lambda: cf.alignment_pvalues([1e15, 1e15 + 9], [1e15, 1e15], 1, statistic=[1], n_draws=9),
    ],
)
def test_any_other_huge_offset_warns(call):
    with pytest.warns(UserWarning, match="last digits.*offset"):
        call()


def test_modest_offsets_and_rounding_errors_do_not():
    assert individual(DATA + 1e9, SHEET) == RIGHT
    assert individual([[0.1 + 0.2, 0.3] * 4, [1e9] * 8], TREATED) == [1, 1]


@pytest.mark.parametrize(
    ("statistic", "message"),
    [
        (stats.mannwhitneyu, "not centred on 0"),
        (lambda x, y: x.mean() / y.mean(), "not centred on 0"),
        (lambda x, y: x.var() / y.var(), "not centred on 0"),
        (lambda x, y: x.sum(), "not centred on 0"),
        (lambda x, y, axis: stats.ttest_ind(x, y, axis=axis).pvalue, "as a p-value is"),
        (lambda x, y: min(u := stats.mannwhitneyu(x, y).statistic, 16 - u), "as a p-value is"),
        (lambda x, y, axis: -stats.ttest_ind(x, y, axis=axis).pvalue, "as a p-value is"),
        (lambda x, y: np.median(x - y), "order of the values"),
        (lambda x, y, axis: stats.zscore(x.mean(axis) - y.mean(axis)), "across the rows"),
    ],
)
def test_a_statistic_that_cannot_mean_what_the_test_needs(statistic, message):
    with pytest.warns(UserWarning, match=message):
        individual(DATA, ~SHEET, statistic)


@pytest.mark.parametrize("n_treated", [3, 4])
@pytest.mark.parametrize(
    "statistic",
    [
        lambda x, y: stats.mannwhitneyu(x, y).statistic - len(x) * len(y) / 2,
        lambda x, y: stats.ks_2samp(x, y, method="asymp"),
        lambda x, y: np.median(x) - np.median(y),
        lambda x, y: abs(x.mean() - np.r_[x, y].mean()),
        lambda x, y: x.mean() - np.r_[x, y].mean(),
        lambda x, y: np.log(x.var() / y.var()),
        lambda x, y: abs(x.std() - y.std()),
    ],
)
def test_sound_statistics_raise_no_alarm(statistic, n_treated):
    assert min(individual(DATA / 10, np.arange(8) < n_treated, statistic)) > 0


@needs_new_scipy
@pytest.mark.parametrize("alternative", ["greater", "less"])
def test_scipys_newer_distributions_equal_the_older(alternative):
    x = [0.07 * 100, 9.5, -1, 0, 0.29 * 100 / 29 * 3, 10, 10.5]
    chances = np.linspace(0.2, 0.8, 7)
    for new, old in [
        (stats.Binomial(n=10, p=0.5), stats.binom(10, 0.5)),
        (stats.Binomial(n=10, p=chances), stats.binom(10, chances)),
        (stats.make_distribution(stats.poisson)(mu=3), stats.poisson(3)),
        (stats.abs(stats.Normal()), stats.halfnorm()),
        (2 * stats.Normal() + 1, stats.norm(1, 2)),
    ]:
        found, expected = (
            cf.average_null_pvalues(x, d, alternative=alternative) for d in (new, old)
        )
        np.testing.assert_allclose(found.to_frame(), expected.to_frame(), atol=1e-300)
    p = cf.average_null_pvalues(x[:2], stats.Binomial(n=10, p=0.5)).pvalues
    np.testing.assert_allclose(p, [176 / 1024, 1 / 1024])


@needs_new_scipy
def test_more_of_scipys_distributions():
    one = stats.poisson_binom([0.1, 0.1, 0.9])
    np.testing.assert_allclose(cf.average_null_pvalues([3, 2, 0], one).pvalues, [0.009, 0.172, 1])
    two = stats.poisson_binom([[0.1, 0.1, 0.9], [0.5, 0.5, 0.5]])
    np.testing.assert_allclose(cf.average_null_pvalues([3, 3], two).pvalues, 0.067)
    new, old = (
        cf.alignment_pvalues([0, 3], [0, 1], noise) for noise in (stats.Normal(), stats.norm())
    )
    np.testing.assert_allclose(new.pvalues, old.pvalues)
    with pytest.raises(ValueError, match="not in the order of x"):
        cf.average_null_pvalues(
            pd.Series({"a": 1, "b": 2}), stats.Normal(sigma=pd.Series({"b": 1.0, "a": 2.0}))
        )
    with pytest.raises(TypeError, match="call it"):
        cf.average_null_pvalues([1], stats.Normal)


@pytest.mark.parametrize("gap", [1e8, np.nan])
def test_a_single_precision_offset_warns_when_values_may_be_omitted(gap):
    data = (DATA + 1e8).astype("float32")
    data.iloc[0, 7] = gap
    with pytest.warns(UserWarning, match="last digits"):
        individual(data, SHEET, nan_policy="omit")

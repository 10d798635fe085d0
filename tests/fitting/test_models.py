"""Each fit is the maximum of the textbook likelihood, or says why there is none."""

import math

import numpy as np
import pytest
from scipy import optimize

import claimbound
from claimbound.fitting.judging import judge
from scripts import growth_table
from tests.support import EXAMPLES, REFERENCE


@pytest.mark.parametrize(("failures", "mttf"), growth_table.PUBLISHED.items())
def test_table_1_of_littlewood_and_strigini(failures, mttf):
    assert growth_table.mttf_after(failures) == pytest.approx(mttf, abs=0.1)


def poisson(expected, rate):
    def likelihood(gaps, spell, *p):
        end = gaps.sum() + spell
        return np.log(rate(gaps.cumsum(), *p)).sum() - expected(end, *p), rate(end, *p)

    return likelihood


def jelinski_moranda(gaps, spell, faults, phi):
    rates = phi * (faults - np.arange(len(gaps) + 1))
    return np.log(rates[:-1]).sum() - rates @ [*gaps, spell], rates[-1]


def littlewood_verrall(gaps, spell, a, b0, b1):
    b, times = b0 + b1 * np.arange(1, len(gaps) + 2), np.append(gaps, spell)
    survived = a * np.log(b / (b + times)).sum()
    return survived + np.log(a / (b + times))[:-1].sum(), a / (b[-1] + spell)


TEXTBOOK = {
    "littlewood-verrall": (littlewood_verrall, (3, 50, 20)),
    "jelinski-moranda": (jelinski_moranda, (200, 1e-5)),
    "goel-okumoto": (
        poisson(lambda t, w, b: w * (1 - np.exp(-b * t)), lambda t, w, b: w * b * np.exp(-b * t)),
        (200, 1e-5),
    ),
    "musa-okumoto": (
        poisson(lambda t, r, k: np.log(1 + r * k * t) / k, lambda t, r, k: r / (1 + r * k * t)),
        (0.02, 0.01),
    ),
    "duane": (poisson(lambda t, a, b: a * t**b, lambda t, a, b: a * b * t ** (b - 1)), (1, 0.5)),
}


@pytest.mark.parametrize("name", TEXTBOOK)
def test_a_general_search_of_the_textbook_likelihood_agrees(name):
    found = claimbound.growth(EXAMPLES / "musa-sys1.csv")
    likelihood, start = TEXTBOOK[name]

    def at(logs):
        with np.errstate(invalid="ignore"):
            return likelihood(np.array(found.gaps), 2526, *np.exp(logs))

    options = {"xatol": 1e-9, "fatol": 1e-12, "maxfev": 5000}
    best = optimize.minimize(
        lambda logs: np.nan_to_num(-at(logs)[0], nan=np.inf),
        np.log(start),
        method="Nelder-Mead",
        options=options,
    ).x
    assert found.models[name].rate == pytest.approx(at(best)[1], rel=1e-5)
    assert list(found.models[name].parameters.values()) == pytest.approx(np.exp(best), rel=1e-4)


def test_sys2_has_no_best_a_and_gets_the_limit():
    found = claimbound.growth(REFERENCE / "growth" / "musa-sys2.csv")
    times, model = np.append(found.gaps, found.last_spell), found.models["littlewood-verrall"]

    def misfit(line):
        means = line[0] + line[1] * np.arange(1, 56)
        return np.log(means[:-1]).sum() + (times / means).sum()

    line = optimize.minimize(misfit, (100, 50), method="Nelder-Mead", tol=1e-9).x
    assert "no best a" in model.note
    assert model.mttf == pytest.approx(line[0] + 55 * line[1], rel=1e-5)


def test_ss2_shows_no_growth_and_earns_nothing():
    found = claimbound.growth(REFERENCE / "growth" / "musa-ss2.csv").to_dict()
    assert (found["growth"], found["rate"], found["chosen"]) == (False, None, None)
    assert found["models"]["goel-okumoto"]["rate"] == pytest.approx(192 / found["length"])


def test_a_fit_with_no_fault_left_gives_no_figure():
    model = claimbound.growth(REFERENCE / "growth" / "musa-sys3.csv").models["jelinski-moranda"]
    assert (model.rate, model.mttf, "no fault left" in model.note) == (None, None, True)


def test_a_of_at_most_1_gives_a_rate_and_no_mttf():
    gaps = np.random.default_rng(1).pareto(0.5, 19) * np.arange(1, 20)
    model = judge(gaps, 0).models["littlewood-verrall"]
    assert model.parameters["a"] < 1
    assert (model.mttf, model.rate > 0, "a ≤ 1" in model.note) == (None, True, True)


def test_the_models_known_to_be_optimistic_on_sys1_are_not_taken():
    found = claimbound.growth(EXAMPLES / "musa-sys1.csv")
    rejected = {name for name, model in found.models.items() if model.objection}
    assert rejected == {"jelinski-moranda", "goel-okumoto"}
    assert found.rate == max(model.rate for model in found.models.values())


def test_a_burst_of_failures_after_a_bad_fix_takes_the_credit_away():
    gaps = claimbound.growth(EXAMPLES / "musa-sys1.csv").gaps
    found = judge([*gaps, 20, 5, 30, 10, 15], 0)
    assert (found.shows_growth, found.why_no_credit) == (True, "no model has predicted acceptably")


@pytest.mark.parametrize(
    ("gaps", "spell"),
    [
        ([], 5),
        ([4], 0),
        ([0] * 25, 0),
        ([0] * 25, 9),
        ([0] * 24 + [3], 0),
        ([3] + [0] * 24, 0),
        ([0, 0, *range(1, 24)], 7),
        ([5] * 25, 0),
        ([0, 7] * 13, 1e12),
        ([10.0**k for k in range(-12, 13)], 0),
        ([10.0**-k for k in range(-12, 13)], 0),
        ([1e-300] * 24 + [1e30], 0),
    ],
)
def test_odd_histories_give_positive_figures_or_a_reason(gaps, spell):
    for model in judge(gaps, spell).models.values():
        assert model.note if model.rate is None else 0 < model.rate < math.inf
        assert model.mttf is None or 0 < model.mttf < math.inf


def test_a_first_time_of_zero_is_no_optimum_for_duane():
    assert judge([0, *range(1, 12)], 0).models["duane"].rate is None

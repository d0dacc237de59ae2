import numpy as np
import pytest

import mrmc_teach as mt
from mrmc_teach._published.power_paper import PILOT

OPTIONS = [
    {},
    {"var_tr": 2e-4},
    {"fixed": "readers"},
    {"fixed": "cases"},
    {"blocks": 2},
    {"alternative": "greater", "margin": 0.01},
]


@pytest.mark.parametrize("options", OPTIONS)
def test_the_solvers_agree_with_a_scan(options):
    step = options.get("blocks", 1)
    cases, readers = np.arange(8, 3000, step), np.arange(2, 200, step)
    enough = cases[mt.power(PILOT, 6, cases, 0.05, **options).power >= 0.8]
    assert mt.cases_needed(PILOT, 6, 0.05, **options) == enough[0]
    enough = readers[mt.power(PILOT, readers, 200, 0.05, **options).power >= 0.8]
    assert mt.readers_needed(PILOT, 200, 0.05, **options) == enough[0]
    effect = mt.detectable_effect(PILOT, 6, 200, 0.9, **options)
    assert mt.power(PILOT, 6, 200, effect, **options).power == pytest.approx(0.9)


def test_too_few_readers_gives_the_ceiling_and_the_fewest_that_do():
    cases = np.geomspace(4, 1e7, 3000).round()
    best = {J: mt.power(PILOT, J, cases, 0.05, var_tr=0.001).power.max() for J in range(3, 15)}
    with pytest.raises(
        mt.PowerOutOfReach, match=r"ceiling is 0\.\d+.*at least \d+ readers"
    ) as caught:
        mt.cases_needed(PILOT, 4, 0.05, var_tr=0.001)
    assert caught.value.ceiling == pytest.approx(best[4], abs=1e-3)
    assert caught.value.fewest_readers == min(J for J in best if best[J] >= 0.8)


def test_too_few_cases_gives_the_fewest_that_do():
    with pytest.raises(mt.PowerOutOfReach, match="no number of readers") as caught:
        mt.readers_needed(PILOT, 50, 0.05)
    # With endless readers the variance is 2(Cov2 − Cov3), and 80% power needs 2.80 standard errors.
    floor = 114 * 2 * (PILOT.cov2 - PILOT.cov3) * (2.8016 / 0.05) ** 2
    assert caught.value.fewest_cases == np.ceil(floor)


def test_the_cheapest_design_is_the_cheapest_of_all():
    J, K = np.arange(3, 31)[:, None], np.arange(4, 2500)
    cost = np.where(
        mt.power(PILOT, J, K, 0.05, var_tr=1e-4).power >= 0.8,
        900 * J + 70 * K + 2 * 8 * J * K,
        np.inf,
    )
    found = mt.cheapest_design(PILOT, 0.05, per_reader=900, per_case=70, per_reading=8, var_tr=1e-4)
    assert found.cost == cost.min() == cost[found.readers - 3, found.cases - 4]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"effect": 0}, "null hypothesis"),
        ({"alternative": "less"}, "null hypothesis"),
        ({"power": 80}, "power=80"),
        ({"power": 0.01}, "alpha"),
    ],
)
def test_goals_that_make_no_sense(options, message):
    with pytest.raises(mt.InputError, match=message):
        mt.cases_needed(PILOT, **{"readers": 5, "effect": 0.05} | options)


def test_resampling_predicts_the_components_of_another_mix():
    model = mt.RoeMetz.named("HL")
    truth = mt.simulate_tests(model, 4, 200, 200, studies=300, rng=1).components.mean()
    pilots = model.sample_many(4, 200, 50, studies=60, rng=2)
    found = [mt.change_case_mix(pilot, 0.5, resamples=3, rng=1) for pilot in pilots]
    assert (found[0].cases, found[0].var_tr) == (400, mt.orh(pilots[0]).components.var_tr)
    for name in ("var", "cov1", "cov2"):
        assert np.mean([getattr(c, name) for c in found]) == pytest.approx(truth[name], rel=0.1)


def test_the_mix_of_a_free_response_pilot_can_change():
    pilot = mt.SearchModel.named("MED").sample(3, 100, 25, rng=1)
    assert (
        mt.change_case_mix(pilot, 0.5, resamples=20, rng=1).var
        < mt.estimate(pilot).components.var / 2
    )


def test_an_assignment_is_balanced_and_reads_back_as_a_split_plot():
    truth = {f"P{k}": int(k < 14) for k in range(45)}
    table = mt.assign_readings(truth, list("ABCDEFG"), ["aided", "unaided"], blocks=3, rng=1)
    by_block = table.drop_duplicates("case").groupby("block").truth.agg(["size", "sum"])
    assert (np.ptp(by_block.to_numpy(), axis=0) <= 1).all()
    assert table.groupby(["reader", "session", "case"]).size().max() == 1
    in_session = table.groupby(["reader", "session", "truth"]).treatment.value_counts().unstack()
    assert (in_session.aided - in_session.unaided).abs().max() <= 1
    study = mt.read_study(table.assign(rating=1.0))
    assert sorted(map(len, study.design.blocks)) == [2, 2, 3]
    assert dict(zip(study.cases, study.truth, strict=True)) == truth
    assert not table.equals(
        mt.assign_readings(truth, list("ABCDEFG"), ["aided", "unaided"], blocks=3, rng=2)
    )

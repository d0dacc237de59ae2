import numpy as np
import pytest
from scipy import stats

import mrmc_teach as mt

SITE_TERMS = dict.fromkeys(["var_cl", "var_tcl", "var_rcl", "var_trcl"], 0)
UNEVEN = mt.SearchModel.named("MED").replace(
    bins=(), finding=(1, 1), noise_sites=(12, 12), mean_lesions=3,
    var_c=0.2, var_tc=0.13, var_rc=0.08, var_trc=0.05, var_cl=0.17, var_tcl=0.07, var_rcl=0.11,
    var_trcl=0.19, rho_c=0.8, rho_tc=0.6, rho_rc=-0.7,
)  # fmt: skip


def draw(model, J, sizes, studies=1):
    return model._draw(studies, J, sizes, np.random.default_rng(1))


def test_sample_correlations_match_the_eleven_formulas():
    drawn = draw(UNEVEN, 2, (0, 60_000))
    noise, lesions = drawn.noise[:2, 0], np.moveaxis(drawn.lesions[0], -1, 0)[:2]
    present = np.isfinite(noise).all(axis=(0, 1, 2)) & np.isfinite(lesions).all(axis=(0, 1, 2))
    readings = {"both": (0, 0), "reader": (1, 0), "treatment": (0, 1), "neither": (1, 1)}
    for own, other in ((noise, lesions), (lesions, noise)):
        sites = {
            "same site": own[0],
            "two sites of one kind": own[1],
            "a lesion and a noise site": other[0],
        }
        for (relation, shared), expected in UNEVEN.correlations.stack().items():
            found = np.corrcoef(own[0, 0, 0, present], sites[relation][readings[shared]][present])[
                0, 1
            ]
            assert found == pytest.approx(expected, abs=4 / np.sqrt(present.sum()))
    assert UNEVEN.correlations.reader["same site"] == pytest.approx(
        0.2 + 0.08 + 0.17 + 0.11
    )  # Eq. 13


def test_without_location_terms_it_is_roe_metz():
    terms = {"var_r": 0.03, "var_tr": 0.03, "var_c": 0.3, "var_tc": 0.3, "var_rc": 0.2}
    search = UNEVEN.replace(
        **SITE_TERMS, **terms, var_trc=0.2, most_lesions=1, mean_lesions=1, separations=(1.8, 1.5)
    )
    ours = mt.simulate_tests(search, 4, 30, 30, studies=1500, fom="afroc", rng=1)
    theirs = mt.simulate_tests(mt.RoeMetz.named("HH", effect=0.3), 4, 30, 30, studies=1500, rng=2)
    for name in ours.components:
        assert stats.ttest_ind(ours.components[name], theirs.components[name]).pvalue > 0.001
    assert stats.ks_2samp(ours.theta[:, 0, 0], theirs.theta[:, 0, 0]).pvalue > 0.001
    assert stats.ks_2samp(ours.difference, theirs.difference).pvalue > 0.001


def test_predicted_areas_are_the_papers():
    model = mt.SearchModel.named("LOW", effect=True)
    assert model.predicted_aucs.round(3).tolist() == [0.874, 0.829]
    assert model.replace(most_lesions=1, mean_lesions=1).predicted_aucs.round(3).tolist() == [
        0.85,
        0.8,
    ]


@pytest.mark.parametrize("cutoff", [-np.inf, 0.674])
def test_independent_sites_give_the_predicted_curves(cutoff):
    nothing = dict.fromkeys(["var_r", "var_tr", "var_c", "var_tc", "var_rc", "var_trc"], 0)
    model = mt.SearchModel.named("LOW", cutoff=cutoff, effect=True).replace(
        **nothing, **SITE_TERMS | {"var_trcl": 1}, bins=()
    )
    study = model.sample(2, 10_000, 10_000, rng=1)
    assert mt.estimate(study, "auc").theta.mean(axis=1) == pytest.approx(
        model.predicted_aucs, abs=0.006
    )
    end = mt.free_response_curve(study, "froc", treatment="2", reader="1").iloc[-1]
    assert end.tolist() == pytest.approx(
        model.predicted_curves(1)[["nlf", "llf"]].iloc[-1].tolist(), rel=0.025
    )


def test_lesion_counts_and_weights_follow_the_appendices():
    lesions = mt.SearchModel.named("LOW").sample(1, 0, 20_000, rng=1).lesions
    counts = lesions.groupby("case").weight.transform("size")
    assert len(lesions) / 20_000 == pytest.approx(1.299, abs=0.012)
    assert set(lesions.weight[counts == 3].round(9)) == {round(3 / 7, 9), round(1 / 7, 9)}
    assert lesions.weight[(counts == 2) & (lesions.lesion == "1")].mean() == pytest.approx(
        0.5, abs=0.01
    )


def test_cutoff_and_bins_change_only_the_report():
    model = mt.SearchModel.named("MED")
    z, rated = (
        model.replace(**c).sample(2, 30, 30, rng=1).marks
        for c in ({"bins": ()}, {"cutoff": 0, "bins": (1, 2)})
    )
    kept = z[z.rating >= 0]
    assert (
        kept.assign(rating=np.digitize(kept.rating, [0, 1, 2])).values.tolist()
        == rated.values.tolist()
    )


@pytest.mark.parametrize("fom", ["auc", "afroc", "wafroc", "afroc1", "wafroc1"])
def test_a_batch_gives_what_each_study_gives(monkeypatch, fom):
    model = mt.SearchModel.named("HIGH", cutoff=0)
    drawn = draw(model, 3, (15, 20), studies=3)
    monkeypatch.setattr(mt.SearchModel, "_draw", lambda *_: drawn)
    each = [mt.dbm(drawn.study(n), fom=fom).pvalue for n in range(3)]
    assert mt.simulate_tests(model, 3, 15, 20, studies=3, fom=fom).pvalue.tolist() == pytest.approx(
        each
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"var_c": 0.5}, "add up to 1.3"),
        ({"finding": (2, 1)}, "finding=2"),
        ({"finding": 1}, "one value a treatment"),
        ({"rho_c": 2}, "rho_c=2"),
        ({"bins": (2, 1)}, "ascending"),
        ({"mean_lesions": 4}, "mean_lesions=4"),
    ],
)
def test_impossible_models(changes, message):
    with pytest.raises(mt.InputError, match=message):
        UNEVEN.replace(**changes)

"""What a fitter calls: single points the short way, Jacobians, and the stability of arrays."""

import pickle

import numpy as np
import pytest

import matchrun

CALLS = [
    {},
    {"Mt": 172, "MH": np.float64(125.3)},
    {"Mt": 171.3, "mu": 200, "ew_loops": 1, "preset": "pdg2024"},
    {"mt_msbar": 163.1, "MW_bw": 80.37, "rg_loops": 2},
    {"Mt": 172.1, "method": "best"},
    {"MW_bw": 80.37, "method": "best", "flavour": "all"},
    {"delta_alpha_had": 0.0276},
]


@pytest.mark.parametrize("keywords", CALLS, ids=str)
def test_the_short_way_gives_what_the_long_one_does(keywords):
    short, long = matchrun.match(**keywords), matchrun.match(**keywords, threads=1)
    assert short._keywords is not None
    assert long._keywords is None
    for first, second in ((short, long), (short.run(1e12), long.run(1e12)), (pickle.loads(pickle.dumps(short)), long)):
        assert list(first.to_dict().items()) == list(second.to_dict().items())
        assert (repr(first), first.inputs, first.notes) == (repr(second), second.inputs, second.notes)
    assert short.predictions == long.predictions
    assert matchrun.run(1e12, **keywords).derivatives == long.run(1e12).derivatives
    assert short.to_slha() == long.to_slha()


def test_the_short_way_keeps_warnings_and_errors():
    with pytest.warns(matchrun.MatchrunWarning, match="near mt"):
        matchrun.match(Mt=163)
    with pytest.raises(matchrun.InvalidInput, match="Mt = -1"):
        matchrun.match(Mt=-1)
    with pytest.raises(matchrun.InvalidInput, match="exclude each other"):
        matchrun.match(Mt=172, mt_msbar=163)


def test_a_jacobian_has_the_differences_of_the_results():
    here, there = (matchrun.match(method="best", Mt=172.5 + step) for step in (0, 1e-4))
    jacobian = here.jacobian()
    assert jacobian.matrix.shape == (len(jacobian.quantities), len(jacobian.inputs))
    assert jacobian["lambda", "Mt"] == pytest.approx((there.lam - here.lam) / 1e-4, rel=1e-4)
    assert jacobian["MW_bw", "Mt"] == pytest.approx((there.predictions.MW_bw - here.predictions.MW_bw) / 1e-4, rel=1e-4)
    change = (there.run([1e5, 1e10]).yt - here.run([1e5, 1e10]).yt) / 1e-4
    assert here.run([1e5, 1e10]).jacobian()["yt", "Mt"] == pytest.approx(change, rel=1e-5)
    change = (there.stability(critical=False).lambda_min - here.stability(critical=False).lambda_min) / 1e-4
    assert here.stability(critical=False).jacobian()["lambda_min", "Mt"] == pytest.approx(change, rel=1e-4)


def test_stability_takes_arrays_and_can_leave_out_the_critical_masses():
    many = matchrun.stability(Mt=[170.0, 172.5], MH=[[125.0], [126.0]])
    one = matchrun.stability(Mt=172.5, MH=126.0)
    assert many.verdict.tolist() == [["stable", "metastable"]] * 2
    assert (many.critical_Mt[1, 1], many.log10_decay_rate[1, 1]) == (one.critical_Mt, one.log10_decay_rate)
    quick = matchrun.stability(Mt=172.5, MH=126.0, critical=False)
    assert (quick.critical_Mt, quick.lambda_min) == (None, one.lambda_min)


def test_the_program_repeats_a_stability_without_critical_masses(program, tmp_path):
    first = program("stability", "--no-critical", "--format=json").stdout
    (tmp_path / "first.json").write_text(first)
    assert '"critical_Mt": null' in first
    assert program("stability", "--input", tmp_path / "first.json", "--format=json").stdout == first

"""Yukawa matrices, predictions, masses and the table in Python."""

import pickle

import numpy as np
import pytest

import matchrun

ANGLES = ["s12", "s23", "s13", "delta"]


def test_a_users_matrices_at_a_high_scale_give_masses_and_angles():
    high = matchrun.run(1e16, flavour="all")
    random = np.random.default_rng(18)
    left, *right = (np.linalg.qr(random.normal(size=(3, 3)) + 1j * random.normal(size=(3, 3)))[0] for _ in range(4))
    turned = [left @ matrix @ rotation for matrix, rotation in zip(matchrun.yukawa_matrices(high), right, strict=True)]
    start = {name: high[name] for name in ("g1", "g2", "gs", "lam", "mphi")} | matchrun.decompose(*turned)
    low = matchrun.masses([2, "MZ"], start=start, mu=1e16)
    assert list(low.theory) == ["4q3l", "5q3l"]
    assert np.isnan(low.m_b[0])
    for name in ("mb_msbar", "mup_2gev", "Me", "inv_alpha0", *ANGLES):
        assert low.observables[name] == pytest.approx(high.inputs[name], rel=1e-8)
    assert matchrun.run("MZ", start=start, mu=1e16).s13 == pytest.approx(high.inputs["s13"], rel=1e-8)


@pytest.mark.parametrize(
    ("matrix", "message"), [(np.eye(2), "shape"), (np.eye(3) * np.nan, "finite"), ("x", "numbers")]
)
def test_what_is_no_matrix_is_refused(matrix, message):
    with pytest.raises(matchrun.InvalidInput, match=f"Yd.*{message}"):
        matchrun.decompose(np.eye(3), matrix, np.eye(3))


def test_arrays_select_and_predict(program):
    found = matchrun.match(delta_alpha_had=[0.0276, 0.0278], s23=[[0.04], [0.05]])
    single = program.json("match", "--delta-alpha-had", 0.0278, "--s23", 0.05)
    assert (found.s23[1, 1], found.input_s23[1, 1]) == (single["parameters"]["s23"], 0.05)
    assert found.predictions.MW_bw[1, 1] == single["predictions"]["MW_bw"]
    assert abs(matchrun.ckm_matrix(found)[1, 1, 2, 0]) == pytest.approx(single["ckm"]["Vtd"], rel=1e-14)
    assert np.array_equal(pickle.loads(pickle.dumps(found)).run(1e5).yc, matchrun.run(1e5, **found.inputs).yc)
    from_w = matchrun.scan(MW_bw=[80.3, 80.4], method="best")
    assert (from_w.inputs["ew_input"], from_w.g2[0] < from_w.g2[1]) == ("MW", True)
    assert matchrun.match(method="best").comparison() == program.json("match", "--method", "best")["comparison"]


def test_the_table(program):
    found = matchrun.table(["MZ", 1e10])
    expected = program.json("table", "--to", "MZ,1e10")["trajectory"][1]
    names = list(found.uncertainty.experimental)
    assert found.lam[1] == expected["lambda"]
    covariance = found.uncertainty.covariance[1, names.index("yt"), names.index("yb")]
    assert covariance == pytest.approx(expected["covariance"]["yt"]["yb"], rel=1e-14)
    assert "0.9684(16)(4)" in repr(found)
    assert r"\begin{tabular}" in found.latex


def test_a_quark_mass_in_qcd():
    top = matchrun.alphas("Mt", from_="Mt", pole_mass=[170, 175])
    assert top.mass == pytest.approx([159.6, 164.5], abs=0.3)

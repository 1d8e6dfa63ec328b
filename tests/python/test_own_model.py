"""Models and solve() in Python."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import matchrun


def test_arrays_of_a_models_values_broadcast_with_the_inputs(program):
    t = matchrun.run([500, 1e10], model="singlet", set={"lamHS": [0.1, 0.2, 0.3], "M": 2000}, Mt=[[172], [173]])
    single = program.json("run", "--model", "singlet", "--set", "lamHS=0.3,M=2000", "--Mt", 173, "--to", 1e10)
    assert (t.lamHS[1, 2, 1], t.lam[1, 2, 1]) == (single["trajectory"][0]["lamHS"], single["trajectory"][0]["lambda"])
    assert np.isnan(t.lamHS[..., 0]).all()
    assert t.input_lamHS[0, :, 0].tolist() == [0.1, 0.2, 0.3]
    assert matchrun.run([500, 1e10], **t.inputs).lam == pytest.approx(t.lam, rel=1e-12)
    assert np.array_equal(pickle.loads(pickle.dumps(t)).lam, t.lam)
    assert "model=singlet" in repr(t)


def test_a_start_and_fractions():
    p = matchrun.match()
    start = {name: p[name] for name in ("g1", "g2", "gs", "yt", "yb", "ytau", "lam", "mphi")}
    chosen = {"model": "vectorlike", "set": {"Y": "1/6", "N": [1, 2]}}
    assert matchrun.run(1e8, start=start, mu=p.mu, **chosen).gs == pytest.approx(matchrun.match(**chosen).run(1e8).gs)


def test_a_scan_sends_the_text_to_its_workers(root, tmp_path):
    path = tmp_path / "mine.model"
    path.write_text((root / "formulas/models/singlet.model").read_text())
    model = matchrun.Model(path)
    path.unlink()
    keywords = {"model": model, "set": {"lamHS": [0.1, 0.3, 0.7]}, "stability": True, "to": 1e5}
    with ProcessPoolExecutor(1) as pool:
        here, there = matchrun.scan(**keywords), matchrun.scan(**keywords, executor=pool)
    assert here.verdict.tolist() == ["bound-violated", "stable", "non-perturbative"]
    assert np.array_equal(here.scale, there.scale, equal_nan=True)
    single = matchrun.stability(model=model, set={"lamHS": 0.1})
    assert (single.cause, single.scale) == (here.cause[0], here.scale[0])
    (tmp_path / "points.csv").write_text("lamHS,Mt\n0.1,172.6\n")
    assert matchrun.scan(tmp_path / "points.csv", model=model, stability=True).scale[0] == single.scale


def test_import_and_check(root):
    model = matchrun.import_model(root / "examples/models/singlet.m", map={"lamS": "k"})
    assert model.defaults == {"M": 1000, "lamHS": 0, "k": 0}
    assert model.check()
    assert not matchrun.Model.from_text(model.text.replace("1/4*L", "L")).check().passed


def test_solve(program):
    found = matchrun.solve(model="mssm", set={"M": 1e4, "tanb": 20}, for_="MH", uncertainty=True)
    (expected,) = program.json("solve", "--model", "mssm", "--set", "M=1e4,tanb=20", "--for", "MH", "--uncertainty")[
        "solutions"
    ]
    assert (
        expected["MH"]
        == found.solutions[0].MH
        == pytest.approx(matchrun.solve(**found.inputs).solutions[0].MH, rel=1e-12)
    )
    assert expected["uncertainty"]["theory"]["MH"] == found.solutions[0].uncertainty.theory.MH
    assert len(matchrun.solve({"xt": (-4, 4)}, model="mssm", set={"M": 5000, "tanb": 20}).solutions) == 4
    with pytest.raises(matchrun.NoResult, match="closest approach"):
        matchrun.solve("MH=120:125", ["lambda=0@planck"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: matchrun.run(1e4, set={"M": [1, 2]}), "nothing to set"),
        (lambda: matchrun.run(1e4, model="singlet", set={"Mt": [1, 2]}), "the model has: M, lamHS, lamS"),
        (lambda: matchrun.boundary(MH=125, model="singlet"), "takes no model"),
        (lambda: matchrun.fit_formula(1e4, model="singlet"), "takes no model"),
        (lambda: matchrun.run(1e4, model="singlet").to_slha(), "no place"),
        (lambda: matchrun.Model.from_text("format: 1\nmodel: m\n"), "lacks 'loops:'"),
    ],
)
def test_what_a_model_cannot_do_is_refused(call, message):
    with pytest.raises(matchrun.InvalidInput, match=message):
        call()


@pytest.mark.filterwarnings("ignore:.*solve imposes it")
def test_the_plots():
    (ax,) = matchrun.plot.running(model="singlet").axes
    assert r"$\lambda_\mathrm{HS}$" in [line.get_label() for line in ax.lines]
    (ax,) = matchrun.plot.unification(model="mssm").axes
    first, second, _ = (line.get_ydata() for line in ax.lines)
    assert ax.lines[0].get_xdata()[np.argmin(abs(first - second))] == pytest.approx(1.15e16, rel=0.1)
    plane = {"M": np.geomspace(1e3, 1e12, 4), "lamHS": [[0.1], [0.3]]}
    (ax,) = matchrun.plot.phase_diagram(matchrun.scan(model="singlet", set=plane, stability=True)).axes
    assert (ax.get_xlabel(), ax.get_xscale(), ax.get_yscale()) == ("$M$ [GeV]", "log", "linear")

"""That each plot shows the numbers that it claims to, and reaches its file."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import matchrun
from matchrun.__main__ import plot_command


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def curves(figure):
    (ax,) = figure.axes
    assert "GeV" in ax.get_xlabel()
    assert ax.get_ylabel()
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def test_running():
    t = matchrun.run([1e10, 1e3, 1e19])
    lines = curves(matchrun.plot.running(t))
    assert len(lines) == 7
    assert lines["$y_t$"].get_ydata().tolist() == t.yt[[1, 0, 2]].tolist()


def test_lambda_has_its_bands():
    t = matchrun.run([1e3, 1e10, 1e19], uncertainty=True)
    figure = matchrun.plot.lam(matchrun.run(t.mu))
    assert curves(figure)["theoretical"].get_ydata() == pytest.approx(t.lam + t.uncertainty.theory.lam)
    lowest = [band.get_paths()[0].vertices[:, 1].min() for band in figure.axes[0].collections]
    assert lowest == pytest.approx([(t.lam - n * t.uncertainty.experimental.lam).min() for n in (3, 1)])


def test_phase_diagram_of_a_scan():
    s = matchrun.scan(Mt=[168, 173, 182], MH=[[124], [126]], stability=True, error={"Mt": 0.5})
    (ax,) = matchrun.plot.phase_diagram(s).axes
    assert ax.collections[0].get_array().tolist() == [[0, 0], [1, 1], [2, 2]]
    inputs = matchrun.match().inputs
    assert [(*ellipse.center, ellipse.height) for ellipse in ax.patches] == [
        (inputs["MH"], inputs["Mt"], n) for n in (1, 2, 3)
    ]
    with pytest.raises(matchrun.InvalidInput, match="stability=True"):
        matchrun.plot.phase_diagram(matchrun.scan(Mt=[172, 173]))
    with pytest.raises(matchrun.InvalidInput, match="already computed"):
        matchrun.plot.phase_diagram(s, Mt=172)


def test_phase_diagram_from_the_boundary():
    (ax,) = matchrun.plot.phase_diagram(MH=126).axes
    assert np.interp(126, *ax.lines[0].get_data()) == pytest.approx(matchrun.stability(MH=126).critical_Mt, abs=1e-4)


def points_of(contours):
    return np.concatenate([path.vertices for path in contours.get_paths()])


def test_a_coarse_scan_has_the_borders_of_the_root_search():
    s = matchrun.scan(Mt=np.linspace(168, 182, 15)[:, None], alphas=np.linspace(0.115, 0.121, 4), stability=True)
    (ax,) = matchrun.plot.phase_diagram(s).axes
    for border, name in zip(ax.collections[1::2], ("stable_Mt", "unstable_Mt"), strict=True):
        alphas, masses = points_of(border).T
        assert masses == pytest.approx(matchrun.boundary(alphas=alphas)[name], abs=0.03)
    assert "MH=125.13" in ax.get_title("left")


def test_contours_lie_at_their_scales():
    (ax,) = matchrun.plot.phase_diagram(x="alphas", contours=True, MW=80.3).axes
    lines = ax.collections[-1]
    alphas, masses = lines.get_paths()[list(lines.levels).index(10)].vertices.T
    scales = matchrun.stability(alphas=alphas, Mt=masses, MW=80.3, critical=False).lambda_zero_scale
    assert np.log10(scales) == pytest.approx(10, abs=0.01)
    assert "MW=80.3" in ax.get_title("left")


def test_the_potential_peaks_at_its_barrier():
    lines = list(curves(matchrun.plot.potential(Mt=173)).values())
    field, height = lines[0].get_data()
    found = matchrun.potential(Mt=173)
    assert field[height.argmax()] == pytest.approx(found.barrier_field, rel=0.03)
    assert height.max() ** 4 == pytest.approx(found.barrier_V, rel=0.01)


def test_scale_dependence_shrinks_with_the_order():
    lines = list(curves(matchrun.plot.matching_scale("yt")).values())
    spreads = [np.ptp(line.get_ydata()) for line in lines]
    assert len(spreads) == 3
    assert spreads == sorted(spreads, reverse=True)
    assert lines[-1].get_ydata()[16] == pytest.approx(matchrun.match().yt, rel=1e-12)


@pytest.mark.parametrize(
    ("words", "magic"),
    [
        ("lambda -o out.pdf --Mt 172 --rg-loops=2", b"%PDF"),
        ("phase-diagram --x alphas --contours -o out.pdf", b"%PDF"),
        ("matching-scale --quantity g2 -o out.png", b"\x89PNG"),
    ],
)
def test_the_command_writes_the_format_of_the_ending(words, magic, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert plot_command(words.split()) == 0
    assert next(tmp_path.iterdir()).read_bytes().startswith(magic)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("-o out", 2, ".pdf"),
        ("-o no/out.pdf", 2, "no/out.pdf"),
        ("-o out.pdf --Mt -1", 2, "Mt"),
        ("-o out.pdf --MH 400", 3, "diverges"),
    ],
)
def test_the_command_refuses(words, status, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert plot_command(["running", *words.split()]) == status
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_compiled_program_hands_plots_to_python(program, tmp_path):
    def plot(**changes):
        environment = os.environ | {"PATH": str(Path(sys.executable).parent)} | changes
        command = [program.path, "plot", "running", "-o", "out.png"]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)

    for lacking in (plot(PYTHONPATH=""), plot(PATH=str(tmp_path))):
        assert (lacking.returncode, "pip install" in lacking.stderr) == (1, True)
    assert plot().returncode == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")

"""Figures for a paper: labelled, and readable in grey.

Each function draws on `ax`, or on a new figure, writes it to `output` if that is given, and returns the figure.
Without a result to draw, it computes one from the keywords, which are those of matchrun.match().
"""

from __future__ import annotations

import io
import itertools
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Patch
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from . import _core
from ._declared import FilePath, Unpack
from ._keywords import DECLARED, Array, Keywords, Request, python_name
from ._parameters import Trajectory, match, run
from ._result import QUANTITIES
from ._scan import Scan
from ._scan import scan as scan_of
from ._stability import boundary
from .errors import InvalidInput, MatchrunWarning

__all__ = ["lam", "matching_scale", "phase_diagram", "running", "unification"]

BLUE, RED, GREEN = "#004488", "#bb5566", "#117733"
COUPLINGS = {python_name(name): is_optional for name, is_optional in DECLARED["is_optional_coupling"].items()}
LINES = [
    (BLUE, ":"),
    (BLUE, "--"),
    (BLUE, "-."),
    (RED, "-"),
    (RED, (0, (4, 1, 1, 1, 1, 1))),
    (GREEN, (0, (1, 3))),
    ("black", "-"),
]
# From light to dark, so that they differ in grey too.
PHASES = {"stable": "#eef7e8", "metastable": "#f3d98b", "unstable": "#d9827a", "non-perturbative": "#666677"}
MODEL_PHASES = {"stable": "#eef7e8", "bound-violated": "#e8a87c", "non-perturbative": "#666677"}
MODEL_COLOURS = ["#997700", "#6699cc", "#994455", "#44aa99", "#aa4499"]


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        ax = plt.subplots(figsize=(5.2, 4), layout="constrained")[1]
    ax.tick_params(which="both", direction="in", top=True, right=True)
    return ax


def _finished(ax: Axes, output: FilePath | None) -> Figure:
    figure: Any = ax.figure.figure
    if output is not None:
        path = Path(output)
        if path.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
            raise InvalidInput(f"{path} must end in the name of a format, such as .pdf or .png")
        drawn = io.BytesIO()  # a failure while drawing leaves the file as it was
        figure.savefig(drawn, format=path.suffix[1:].lower(), dpi=200)
        path.write_bytes(drawn.getvalue())
    assert isinstance(figure, Figure)
    return figure


def _refuse_keywords(keywords: Mapping[str, object]) -> None:
    for key in keywords:
        raise InvalidInput(f"{key} cannot change a result that is already computed; give the result or keywords")


def _trajectory(given: Trajectory | None, keywords: Keywords) -> Trajectory:
    if given is None:
        request = Request(keywords).one_point("a plot")
        first = _core.start(request.settings)[1]
        return run(np.geomspace(first, _core.planck_mass, 600 if "model" in request.values else 150), **keywords)
    _refuse_keywords(keywords)
    if not isinstance(given, Trajectory) or len(given.shape) != 1 or given.shape[0] < 2:
        raise InvalidInput("this plot needs one point at a list of scales, as from match().run([...])")
    return given


def _scale_axis(ax: Axes, mu: Array) -> None:
    ax.set(xscale="log", xlim=(mu.min(), mu.max()), xlabel=r"scale $\mu$ [GeV]")
    ax.xaxis.set_major_locator(LogLocator(numticks=10))


def running(
    trajectory: Trajectory | None = None,
    *,
    ax: Axes | None = None,
    output: FilePath | None = None,
    **keywords: Unpack[Keywords],
) -> Figure:
    """All couplings against the scale."""
    t = _trajectory(trajectory, keywords)
    rising = np.argsort(t.mu)
    ax = _axes(ax)
    ax.axhline(0, color="0.75", linewidth=0.6)
    for (name, is_optional), (colour, style) in zip(COUPLINGS.items(), itertools.cycle(LINES)):
        label = r"$g_1 = \sqrt{5/3}\,g'$" if name == "g1" else f"${QUANTITIES[name]['latex']}$"
        if np.nan_to_num(t[name]).any():
            factor = 20 if is_optional and np.nanmax(t[name]) < 0.05 else 1  # or they vanish in the axis
            ax.plot(
                t.mu[rising],
                factor * t[name][rising],
                label=label if factor == 1 else f"{factor} {label}",
                color=colour,
                linestyle=style,
                linewidth=2.2 if name == "lam" else 1.3,
            )
    added = [name for name in t._request.of_model if name in t.derivatives]
    for name, colour, marker in zip(added, itertools.cycle(MODEL_COLOURS), itertools.cycle("os^vD<>")):
        label = f"${t._request.of_model[name]['latex']}$"
        ax.plot(t.mu[rising], t[name][rising], label=label, color=colour, marker=marker, markevery=0.1, markersize=3.5)
    _scale_axis(ax, t.mu)
    ax.set_ylabel("coupling" if "model" in t.inputs else r"$\overline{\mathrm{MS}}$ coupling")
    ax.legend(ncols=2, frameon=False, handlelength=3)
    return _finished(ax, output)


def unification(
    trajectory: Trajectory | None = None,
    *,
    ax: Axes | None = None,
    output: FilePath | None = None,
    **keywords: Unpack[Keywords],
) -> Figure:
    """The inverse gauge couplings 4 pi/g^2 against the scale, with g1 = sqrt(5/3) g'."""
    t = _trajectory(trajectory, keywords)
    rising = np.argsort(t.mu)
    ax = _axes(ax)
    for index, name, colour, style in ((1, "g1", BLUE, ":"), (2, "g2", RED, "--"), (3, "gs", "black", "-")):
        label = rf"$\alpha_{index}^{{-1}}$"
        ax.plot(t.mu[rising], 4 * np.pi / t[name][rising] ** 2, label=label, color=colour, linestyle=style)
    _scale_axis(ax, t.mu)
    ax.set(ylabel=r"inverse gauge coupling $4\pi/g_i^2$", ylim=(0, None))
    ax.legend(frameon=False, handlelength=3)
    return _finished(ax, output)


def lam(
    trajectory: Trajectory | None = None,
    *,
    ax: Axes | None = None,
    output: FilePath | None = None,
    **keywords: Unpack[Keywords],
) -> Figure:
    """lambda against the scale, with its experimental and theoretical errors unless it was run from `start`."""
    t = _trajectory(trajectory, keywords)
    if t.uncertainty is None and "start" not in t.inputs:
        with warnings.catch_warnings(record=True) as caught:
            t = Trajectory(t._request, t._starts, t.mu, True, [])
        has_errors = (
            t.uncertainty is not None
            and np.isfinite(t.uncertainty.theory.lam + t.uncertainty.experimental.lam)[np.isfinite(t.lam)].all()
        )
        for warning in (record.message for record in caught):
            if not (has_errors and isinstance(warning, MatchrunWarning) and warning.kind == "no-error"):  # of v
                warnings.warn(warning, stacklevel=2)
    rising = np.argsort(t.mu)
    mu, centre = t.mu[rising], t.lam[rising]
    ax = _axes(ax)
    ax.axhline(0, color="0.4", linewidth=0.6)
    if t.uncertainty is not None:
        experimental, theory = t.uncertainty.experimental.lam[rising], t.uncertainty.theory.lam[rising]
        for sigmas, colour in ((3, "#dbe7f3"), (1, "#8fb3d9")):
            width = sigmas * experimental
            ax.fill_between(
                mu, centre - width, centre + width, color=colour, linewidth=0, label=rf"experimental, ${sigmas}\sigma$"
            )
        for sign, label in ((1, "theoretical"), (-1, None)):
            ax.plot(mu, centre + sign * theory, color=RED, linestyle="--", linewidth=0.9, label=label)
    ax.plot(mu, centre, color="black", linewidth=1.1, label="central value")
    _scale_axis(ax, mu)
    ax.set_ylabel(r"Higgs self-coupling $\lambda(\mu)$")
    ax.legend(frameon=False, reverse=True)
    return _finished(ax, output)


def _plane_of(scan: Scan) -> list[str]:
    """The keys along the two axes."""
    varied = list(scan._request.arrays) if isinstance(scan, Scan) and "verdict" in scan else []
    if set(varied) == {"MH", "Mt"}:
        return ["MH", "Mt"]
    if len(varied) != 2 or "model" not in scan.inputs:
        raise InvalidInput(
            "the phase diagram needs a scan with stability=True in which MH and Mt, and only they, vary; "
            "with a model, any two values"
        )
    return varied


def _label_axis(ax: Axes, axis: str, key: str, scan: Scan) -> None:
    values = np.unique(scan._request.arrays[key])
    symbol, unit = ((QUANTITIES | scan._request.of_model)[key][part] for part in ("latex", "unit"))
    is_logarithmic = values[0] > 0 and values[-1] > 100 * values[0] and np.median(values) < values[-1] / 5
    ax.set(**{f"{axis}label": f"${symbol}$" + (f" [{unit}]" if unit else "")})
    ax.set(**{f"{axis}scale": "log" if is_logarithmic else "linear"})


def _edges(centres: Array, scale: str) -> Array:
    x = np.log(centres) if scale == "log" else centres
    edges = np.concatenate([[1.5 * x[0] - x[1] / 2], (x[1:] + x[:-1]) / 2, [1.5 * x[-1] - x[-2] / 2]])
    return np.exp(edges) if scale == "log" else edges


def _draw_scan(ax: Axes, scan: Scan) -> list[Any]:
    keys = _plane_of(scan)
    phases = MODEL_PHASES if "model" in scan.inputs else PHASES
    phase = np.full(scan.shape, np.nan)
    for number, name in enumerate(phases):
        phase[scan.verdict == name] = number
    for axis, key in zip("xy", keys, strict=True):
        _label_axis(ax, axis, key, scan)
    points = [scan._request.arrays[key] for key in keys]
    (x, columns), (y, rows) = (np.unique(values.ravel(), return_inverse=True) for values in points)
    colours: dict[str, Any] = {"cmap": ListedColormap(list(phases.values())), "vmin": -0.5, "vmax": len(phases) - 0.5}
    if len(x) * len(y) == phase.size and min(len(x), len(y)) > 1:
        cells = np.full((len(y), len(x)), np.nan)
        cells[rows, columns] = phase.ravel()
        ax.pcolormesh(_edges(x, ax.get_xscale()), _edges(y, ax.get_yscale()), cells, rasterized=True, **colours)
    else:
        ax.scatter(points[0], points[1], c=phase, s=16, edgecolors="0.4", linewidths=0.3, **colours)
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    return [
        Patch(facecolor=colour, edgecolor="0.4", label=name) for name, colour in phases.items() if name in scan.verdict
    ]


def _scan_of_model(request: Request, keywords: Keywords) -> Scan:
    """A model's borders are found on a grid."""
    higgs, top = request.measured("MH")[0], request.measured("Mt")[0]
    plane: dict[str, Any] = {
        "MH": np.linspace(higgs - 4, higgs + 4, 41),
        "Mt": np.linspace(top - 8, top + 8, 81)[:, None],
    }
    return scan_of(stability=True, **{**keywords, **plane})


def _draw_boundary(ax: Axes, request: Request, keywords: Keywords) -> list[Any]:
    centre, top = request.measured("MH")[0], request.measured("Mt")[0]
    changed: Keywords = {"MH": np.linspace(centre - 4, centre + 4, 9), "uncertainty": True}
    line = boundary(**keywords | changed)
    assert line.uncertainty is not None
    known = np.concatenate([line.stable_Mt, line.unstable_Mt, [top]])
    low, high = np.nanmin(known) - 2, np.nanmax(known) + 1
    edges = [np.full(line.shape, low), line.stable_Mt, line.unstable_Mt, np.full(line.shape, high)]
    for name, below, above in zip(PHASES, edges, edges[1:], strict=False):
        ax.fill_between(line.MH, below, above, color=PHASES[name], linewidth=0)
        column = {"stable": 7, "metastable": 2, "unstable": 1}[name]
        if np.isfinite(height := (below[column] + above[column]) / 2):
            ax.text(line.MH[column], height, name, ha="center", va="center", fontsize="large")
    ax.plot(line.MH, line.stable_Mt, line.MH, line.unstable_Mt, color="black", linewidth=1)
    # The errors of MH and Mt belong to the measured point, and not to the line.
    shifts = line.uncertainty.shifts.critical_Mt
    parts = [
        line.uncertainty.theory.critical_Mt,
        *(shift for name, shift in shifts.items() if name not in ("MH", "Mt")),
    ]
    width = np.linalg.norm(parts, axis=0)
    style: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 0.7}
    ax.plot(line.MH, line.stable_Mt - width, **style)
    ax.set(xlim=(line.MH[0], line.MH[-1]), ylim=(low, high))
    return ax.plot(line.MH, line.stable_Mt + width, label=r"$\pm 1\sigma$: other inputs and theory", **style)


def phase_diagram(
    scan: Scan | None = None, *, ax: Axes | None = None, output: FilePath | None = None, **keywords: Unpack[Keywords]
) -> Figure:
    """Where the vacuum is stable in the plane of MH and Mt, with the measured point and its error ellipses.

    It shows the verdicts of `scan`, or else the boundaries around the measured point. With a model, the scan may vary
    any two values.
    """
    if scan is not None:
        _refuse_keywords(keywords)
    ax = _axes(ax)
    if scan is None:
        request = Request(keywords).one_point("a plot")
        has_model = "model" in request.values
        handles = (
            _draw_scan(ax, _scan_of_model(request, keywords)) if has_model else _draw_boundary(ax, request, keywords)
        )
    else:
        handles = _draw_scan(ax, scan)
        request = scan._request
    if scan is None or _plane_of(scan) == ["MH", "Mt"]:
        handles += _draw_measured(ax, request)
    ax.set_axisbelow(False)
    ax.legend(handles=handles, fontsize="small", loc="lower right", framealpha=0.9)
    return _finished(ax, output)


def _draw_measured(ax: Axes, request: Request) -> list[Any]:
    (higgs, higgs_error), (top, top_error) = request.measured("MH"), request.measured("Mt")
    for sigmas in (1, 2, 3):
        ax.add_patch(
            Ellipse(
                (higgs, top), 2 * sigmas * higgs_error, 2 * sigmas * top_error, fill=False, color=BLUE, linewidth=0.9
            )
        )
    label = r"measured, with $1, 2, 3\sigma$" if higgs_error or top_error else "input"
    ax.set(xlabel="Higgs pole mass $M_H$ [GeV]", ylabel="top pole mass $M_t$ [GeV]")
    return ax.plot(higgs, top, "o", color=BLUE, markersize=2, label=label)


def matching_scale(
    quantity: str = "lam", *, ax: Axes | None = None, output: FilePath | None = None, **keywords: Unpack[Keywords]
) -> Figure:
    """A coupling at the scale `mu` (default: Mt), against the scale at which it was matched, order by order."""
    quantity = "lam" if quantity == "lambda" else quantity
    if quantity not in COUPLINGS:
        raise InvalidInput(f"quantity = '{quantity}' is not one of: {', '.join(COUPLINGS)}")
    best = match(**keywords)
    best._request.one_point("a plot")
    if "alphas_mu" in best.inputs:
        raise InvalidInput("alphas_mu belongs to one matching scale; give alphas for this plot")
    ew, qcd = best.inputs["ew_loops"], best.inputs["qcd_loops"]
    orders = list(dict.fromkeys((min(loops, ew), min(loops, qcd)) for loops in (1, 2, max(ew, qcd))))
    scales = best.mu * np.geomspace(1 / 4, 4, 33)
    ax = _axes(ax)
    styles = [(RED, ":"), (BLUE, "--"), ("black", "-")][-len(orders) :]
    for (i, j), (colour, style) in zip(orders, styles, strict=True):
        added = best.inputs["with_"] if (i, j) == orders[-1] else []
        changed: dict[str, Any] = {"mu": scales, "ew_loops": i, "qcd_loops": j, "with_": added, "tolerance": 1e-12}
        changed |= {"uncertainty": False, "monte_carlo": None, "seed": None}
        values = match(**best.inputs | changed).run(best.mu)[quantity]
        ax.plot(scales, values, color=colour, linestyle=style, label=f"{i}-loop electroweak, {j}-loop QCD")
    symbol = QUANTITIES[quantity]["latex"]
    ax.set(
        xscale="log",
        xlim=(scales[0], scales[-1]),
        xlabel=r"matching scale $\mu_0$ [GeV]",
        ylabel=f"${symbol}$ at {best.mu:.5g} GeV",
    )
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter(ScalarFormatter())
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.legend(frameon=False)
    return _finished(ax, output)

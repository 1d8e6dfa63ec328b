"""The phase diagram, from a scan or from the boundaries."""

from __future__ import annotations

import textwrap
import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse, Patch

from . import _core
from ._declared import FilePath, Unpack
from ._figure import BLUE, axes_of, finished, refuse_keywords
from ._keywords import VARIABLES, Array, Keywords, Request, noted
from ._result import QUANTITIES
from ._scan import Scan
from ._scan import scan as scan_of
from ._stability import boundary
from .errors import InvalidInput, MatchrunWarning

# From light to dark, so that they differ in grey too.
PHASES = {"stable": "#eef7e8", "metastable": "#f3d98b", "unstable": "#d9827a", "non-perturbative": "#666677"}
MODEL_PHASES = {"stable": "#eef7e8", "bound-violated": "#e8a87c", "non-perturbative": "#666677"}
AXIS_NAMES = {"MH": "Higgs pole mass ", "Mt": "top pole mass "}
CONTOUR_STYLE: dict[str, Any] = {"color": "0.3", "linestyle": ":", "linewidth": 0.8}


def _plane_of(scan: Scan) -> list[str]:
    """The keys along the two axes. The top's mass goes upwards."""
    varied = list(scan._request.arrays) if isinstance(scan, Scan) and "verdict" in scan else []
    if len(varied) != 2:
        raise InvalidInput(
            "the phase diagram needs a scan with stability=True in which two values, and only they, vary"
        )
    return sorted(varied, key=lambda key: VARIABLES.get(key) == "Mt")


def _label_axes(ax: Axes, keys: list[str], request: Request) -> None:
    for axis, key in zip("xy", keys, strict=True):
        symbol, unit = ((QUANTITIES | request.of_model)[key][part] for part in ("latex", "unit"))
        ax.set(**{f"{axis}label": f"{AXIS_NAMES.get(key, '')}${symbol}$" + (f" [{unit}]" if unit else "")})


def _scale_of(values: Array) -> str:
    is_logarithmic = values[0] > 0 and values[-1] > 100 * values[0] and np.median(values) < values[-1] / 5
    return "log" if is_logarithmic else "linear"


def _edges(centres: Array, scale: str) -> Array:
    x = np.log(centres) if scale == "log" else centres
    edges = np.concatenate([[1.5 * x[0] - x[1] / 2], (x[1:] + x[:-1]) / 2, [1.5 * x[-1] - x[-2] / 2]])
    return np.exp(edges) if scale == "log" else edges


class _Grid:
    """The points of a scan, by their places on two axes."""

    def __init__(self, scan: Scan, keys: list[str]) -> None:
        self.points = [scan._request.arrays[key].ravel() for key in keys]
        (self.x, self._columns), (self.y, self._rows) = (np.unique(p, return_inverse=True) for p in self.points)
        self.side = min(len(self.x), len(self.y)) if len(self.x) * len(self.y) == len(self.points[0]) else 0

    def cells(self, values: Array) -> Array:
        cells = np.full((len(self.y), len(self.x)), np.nan)
        cells[self._rows, self._columns] = np.ravel(values)
        return cells


def _fill_smoothly(ax: Axes, scan: Scan, grid: _Grid) -> None:
    """The borders are the zeros of two functions that are close to linear in the inputs."""
    decays = np.minimum(scan.log10_decay_rate + np.log10(_core.light_cone_volume), 299)
    beyond = {"metastable": -scan.lambda_min, "unstable": np.nan_to_num(decays / (300 - decays), nan=-1)}
    ax.set(facecolor=PHASES["stable"], xlim=grid.x[[0, -1]], ylim=grid.y[[0, -1]])
    for name, excess in beyond.items():
        if excess.max() > 0:
            ax.contourf(grid.x, grid.y, grid.cells(excess), [0, np.inf], colors=[PHASES[name]])
        if excess.max() > 0 > excess.min():
            ax.contour(grid.x, grid.y, grid.cells(excess), [0], colors="black", linewidths=1)


def _draw_scan(ax: Axes, scan: Scan, keys: list[str]) -> list[Any]:
    phases = MODEL_PHASES if "model" in scan.inputs else PHASES
    phase = np.full(scan.shape, np.nan)
    for number, name in enumerate(phases):
        phase[scan.verdict == name] = number
    grid = _Grid(scan, keys)
    ax.set(xscale=_scale_of(grid.x), yscale=_scale_of(grid.y))
    colours: dict[str, Any] = {"cmap": ListedColormap(list(phases.values())), "vmin": -0.5, "vmax": len(phases) - 0.5}
    if grid.side > 3 and phases is PHASES and (phase < 3).all() and (scan.lambda_min > -1).all():
        _fill_smoothly(ax, scan, grid)
    elif grid.side > 1:
        edges = _edges(grid.x, ax.get_xscale()), _edges(grid.y, ax.get_yscale())
        ax.pcolormesh(*edges, grid.cells(phase), rasterized=True, **colours)
    else:
        ax.scatter(grid.points[0], grid.points[1], c=phase.ravel(), s=16, edgecolors="0.4", linewidths=0.3, **colours)
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    return [
        Patch(facecolor=colour, edgecolor="0.4", label=name) for name, colour in phases.items() if name in scan.verdict
    ]


def _draw_contours(ax: Axes, scan: Scan, keys: list[str]) -> list[Any]:
    grid = _Grid(scan, keys)
    if "lambda_zero_scale" not in scan or grid.side < 2:
        raise InvalidInput("contours need a whole grid in the Standard Model")
    exponents = grid.cells(np.log10(scan.lambda_zero_scale))
    levels = [n for n in (4, 6, 7, 8, 9, 10, 12, 14) if (exponents < n).any() and (exponents > n).any()]
    if not levels:
        return []
    lines = ax.contour(grid.x, grid.y, exponents, levels, colors="0.3", linestyles=":", linewidths=0.8)
    ax.clabel(lines, fmt=lambda n: f"$10^{{{n:.0f}}}$", fontsize="x-small")
    return [Line2D([], [], label=r"scale of $\lambda = 0$ [GeV]", **CONTOUR_STYLE)]


def _range_of(key: str, request: Request, points: int) -> Array:
    centre, error = request.measured(key)
    half = 4 if key in AXIS_NAMES else 5 * error or centre / 20
    return np.linspace(centre - half, centre + half, points)


def _scan_over(x: Array, y: Array, keys: list[str], keywords: Keywords) -> Scan:
    changed: dict[str, Any] = {**keywords, keys[0]: x, keys[1]: y[:, None]}
    with warnings.catch_warnings():  # the user has not chosen these points; the keywords have had their warnings
        warnings.simplefilter("ignore", MatchrunWarning)
        return scan_of(stability=True, **changed)


def _draw_boundary(ax: Axes, request: Request, keys: list[str], keywords: Keywords) -> list[Any]:
    x, y = keys
    changed: dict[str, Any] = {**keywords, x: _range_of(x, request, 9), y: None, "uncertainty": True}
    line = boundary(for_=y, **changed)
    assert line.uncertainty is not None
    stable, unstable = line[f"stable_{y}"], line[f"unstable_{y}"]
    if not np.isfinite(stable - unstable).any():
        raise InvalidInput(f"{y} has no borders near its value: {line.status[0]}")
    known = np.concatenate([stable, unstable, [request.measured(y)[0]]])
    low, high = np.nanmin(known), np.nanmax(known)
    rises = np.nanmean(unstable - stable) > 0
    start, end = (low, high) if rises else (high, low)
    start, end = start - 0.3 * (end - start), end + 0.1 * (end - start)
    edges = [np.full(line.shape, start), stable, unstable, np.full(line.shape, end)]
    for name, near, far in zip(PHASES, edges, edges[1:], strict=False):
        ax.fill_between(line[x], near, far, color=PHASES[name], linewidth=0)
        # Each name stands where its region is tall.
        column = 2 if name == "metastable" else 1 + int(np.argmax(np.nan_to_num(np.abs(far - near)[1:-1])))
        if np.isfinite(height := near[column] + (0.75 if name == "stable" else 0.5) * (far - near)[column]):
            ax.text(line[x][column], height, name, ha="center", va="center", fontsize="large")
    ax.plot(line[x], stable, line[x], unstable, color="black", linewidth=1)
    # The errors of the two inputs belong to the measured point, and the boundary leaves them out.
    width = np.hypot(line.uncertainty.theory[f"critical_{y}"], line.uncertainty.experimental[f"critical_{y}"])
    style: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 0.7}
    ax.plot(line[x], stable - width, **style)
    ax.set(xlim=line[x][[0, -1]], ylim=sorted((start, end)))
    return ax.plot(line[x], stable + width, label=r"$\pm 1\sigma$: other inputs and theory", **style)


def _draw_measured(ax: Axes, request: Request, keys: list[str]) -> list[Any]:
    if not all(key in request.values and key in request.values["error"] for key in keys):
        return []
    (x, x_error), (y, y_error) = map(request.measured, keys)
    for sigmas in (1, 2, 3):
        ax.add_patch(Ellipse((x, y), 2 * sigmas * x_error, 2 * sigmas * y_error, fill=False, color=BLUE, linewidth=0.9))
    label = r"measured, with $1, 2, 3\sigma$" if x_error or y_error else "input"
    return ax.plot(x, y, "o", color=BLUE, markersize=2, label=label)


def _state_inputs(ax: Axes, request: Request, keys: list[str]) -> None:
    """The method, the preset, the inputs that matter most, and those that are not the preset's."""
    values = request.values
    choices = {key: values[key] for key in ("model", "method", "preset") if key in values}
    usual = Request({key: choices[key] for key in choices.keys() - {"model"}}).values
    varied = {VARIABLES.get(key) for key in keys} | {"mu"}
    stated = [
        f"{key}={values[key]:.6g}"
        for key, quantity in VARIABLES.items()
        if key in values and quantity not in varied and (key in ("MH", "Mt", "alphas") or values[key] != usual.get(key))
    ]
    text = ", ".join([*(f"{key} {choice}" for key, choice in choices.items()), *stated])
    ax.set_title(textwrap.fill(text, 75), loc="left", fontsize="small")


def phase_diagram(
    scan: Scan | None = None,
    *,
    x: str | None = None,
    y: str | None = None,
    contours: bool = False,
    ax: Axes | None = None,
    output: FilePath | None = None,
    **keywords: Unpack[Keywords],
) -> Figure:
    """Where the vacuum is stable in the plane of two inputs, with the measured point and its error ellipses.

    It shows the verdicts of `scan`, or else the boundaries around the measured point, by default with x="MH" and
    y="Mt". `contours` adds lines of equal instability scale.
    """
    if scan is None:
        request = Request(keywords).one_point("a plot")
        keys = [x or ("Mt" if y == "MH" else "MH"), y or ("MH" if x == "Mt" else "Mt")]
    else:
        refuse_keywords(keywords | {key: None for key, name in (("x", x), ("y", y)) if name})
        keys, request = _plane_of(scan), scan._request
    ax = axes_of(ax)
    if scan is None and "model" in request.values:  # a model's borders are found on a grid
        noted(request.notes)
        centre, heights = request.measured(keys[1])[0], _range_of(keys[1], request, 81)
        scan = _scan_over(_range_of(keys[0], request, 41), 2 * heights - centre, keys, keywords)
    handles = _draw_boundary(ax, request, keys, keywords) if scan is None else _draw_scan(ax, scan, keys)
    if contours:
        scan = scan or _scan_over(np.linspace(*ax.get_xlim(), 30), np.linspace(*ax.get_ylim(), 90), keys, keywords)
        handles += _draw_contours(ax, scan, keys)
    handles += _draw_measured(ax, request, keys)
    _label_axes(ax, keys, request)
    _state_inputs(ax, request, keys)
    ax.set_axisbelow(False)
    ax.legend(handles=handles, fontsize="small", loc="lower right", framealpha=0.9)
    return finished(ax, output)

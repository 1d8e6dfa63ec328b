"""Figures for a paper: labelled, and readable in grey.

Each function draws on `ax`, or on a new figure, writes it to `output` if that is given, and returns the figure.
Without a result to draw, it computes one from the keywords, which are those of matchrun.match().
"""

from __future__ import annotations

import itertools
import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from . import _core
from ._commands import Potential
from ._declared import FilePath, Unpack
from ._figure import BLUE, GREEN, RED, axes_of, finished, refuse_keywords
from ._functions import potential as potential_at
from ._keywords import DECLARED, Array, Keywords, Request, python_name
from ._parameters import Trajectory, match, run
from ._phases import phase_diagram
from ._result import QUANTITIES
from .errors import InvalidInput, MatchrunWarning

__all__ = ["lam", "matching_scale", "phase_diagram", "potential", "running", "unification"]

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
MODEL_COLOURS = ["#997700", "#6699cc", "#994455", "#44aa99", "#aa4499"]


def _trajectory(given: Trajectory | None, keywords: Keywords) -> Trajectory:
    if given is None:
        request = Request(keywords).one_point("a plot")
        first = _core.start(request.settings)[1]
        return run(np.geomspace(first, _core.planck_mass, 600 if "model" in request.values else 150), **keywords)
    refuse_keywords(keywords)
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
    ax = axes_of(ax)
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
    return finished(ax, output)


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
    ax = axes_of(ax)
    for index, name, colour, style in ((1, "g1", BLUE, ":"), (2, "g2", RED, "--"), (3, "gs", "black", "-")):
        label = rf"$\alpha_{index}^{{-1}}$"
        ax.plot(t.mu[rising], 4 * np.pi / t[name][rising] ** 2, label=label, color=colour, linestyle=style)
    _scale_axis(ax, t.mu)
    ax.set(ylabel=r"inverse gauge coupling $4\pi/g_i^2$", ylim=(0, None))
    ax.legend(frameon=False, handlelength=3)
    return finished(ax, output)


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
    ax = axes_of(ax)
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
    return finished(ax, output)


def potential(
    result: Potential | None = None,
    *,
    ax: Axes | None = None,
    output: FilePath | None = None,
    **keywords: Unpack[Keywords],
) -> Figure:
    """The fourth root of the effective potential, with its sign, against the field."""
    if result is None:
        given: dict[str, Any] = {**keywords, "uncertainty": None, "monte_carlo": None}
        rough = potential_at(**given)
        fields = np.geomspace(100, _core.planck_mass, 200)
        # The root is steep where the potential changes sign.
        zeros = filter(None, [np.sqrt(2) * rough.features["minimum_field"], rough.zero_field])
        result = potential_at(np.concatenate([fields, *(zero * np.geomspace(0.5, 2, 60) for zero in zeros)]), **given)
    else:
        refuse_keywords(keywords)
    rising = np.argsort(result.field)
    field, value = result.field[rising], result.V[rising]
    ax = axes_of(ax)
    ax.axhline(0, color="0.4", linewidth=0.6)
    ax.plot(field, np.sign(value) * np.abs(value) ** 0.25, color="black", label="Landau gauge")
    if result.barrier_field and result.barrier_V:
        label = f"barrier at {result.barrier_field:.2g} GeV"
        ax.plot(result.barrier_field, result.barrier_V**0.25, "o", color=RED, markersize=4, label=label)
    _scale_axis(ax, field)
    ax.set_yscale("symlog", linthresh=100, linscale=2)
    low, high = ax.get_ylim()
    ax.set_yticks([tick for tick in (-1e18, -1e12, -1e6, 0, 1e6, 1e12, 1e18) if low <= tick <= high])
    ax.set(xlabel=r"field $\phi$ [GeV]", ylabel=r"$\mathrm{sign}(V)\,|V|^{1/4}$ [GeV]")
    ax.legend(frameon=False, loc="lower left")
    return finished(ax, output)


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
    ax = axes_of(ax)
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
    return finished(ax, output)

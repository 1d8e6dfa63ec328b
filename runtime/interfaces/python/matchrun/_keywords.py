"""From keyword arguments to the library's settings."""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .errors import InvalidInput, MatchrunWarning

Array: TypeAlias = NDArray[np.float64]
FilePath: TypeAlias = "str | os.PathLike[str]"
Orders: TypeAlias = Sequence[tuple[int, int]]
Assignment: TypeAlias = tuple[str, str, str]

MOST_NOTES = 10
# What may be an array, by the quantity that it gives.
VARIABLES = {
    "MW": "MW", "MW_bw": "MW", "MZ": "MZ", "MZ_bw": "MZ", "MH": "MH", "Mt": "Mt", "mt_msbar": "Mt", "Mb": "Mb",
    "mb_msbar": "Mb", "Mtau": "Mtau", "GF": "GF", "alphas": "alphas", "alphas_mu": "alphas", "mu": "mu",
}  # fmt: skip


class Keywords(TypedDict, total=False):
    """The inputs, named as the flags of the program. The later wins: `preset`, `input`, the other keywords.

    preset              "pdgYYYY" or "paper"; default: the newest edition
    input               a TOML, JSON, SLHA or SMDR file, or several
    MW, MZ, MH, Mt, Mb  pole masses in GeV
    Mtau                the tau's pole mass in GeV; 0 removes the tau
    MW_bw, MZ_bw        Breit-Wigner masses in GeV, as the PDG quotes them
    mb_msbar, mt_msbar  mb(mb) and mt(mt) in GeV, instead of Mb and Mt
    GF                  the Fermi constant in GeV^-2
    alphas              alpha_s(MZ), with five flavours
    alphas_mu           alpha_s at the matching scale, with six flavours, instead of alphas
    mu                  the matching scale in GeV; default: Mt
    ew_loops, qcd_loops the matching orders; default: the highest
    with_, without      single orders (i, j), of alpha^i alpha_s^j, to add and to leave out
    alpha               "solve" or "series": how alpha(mu) follows from GF
    variant             names of alternative formulas, such as "paper"
    rg_loops            a cap on the running's orders, or nine: a1, a2, as, at, ab, atau, alam, mphi, v
    generations         in the beta functions
    tolerance           relative accuracy of the running
    start               MS-bar g1 (or gp), g2, gs, yt, yb, ytau, lam and mphi at mu, instead of matching
    uncertainty         whether to give experimental and theoretical errors
    error               standard deviations of inputs, such as {"Mt": 0.5}, in their units
    monte_carlo, seed   samples for the experimental errors; default: linear propagation
    """

    preset: str
    input: FilePath | Sequence[FilePath]
    MW: ArrayLike
    MZ: ArrayLike
    MH: ArrayLike
    Mt: ArrayLike
    Mb: ArrayLike
    Mtau: ArrayLike
    MW_bw: ArrayLike
    MZ_bw: ArrayLike
    mb_msbar: ArrayLike
    mt_msbar: ArrayLike
    GF: ArrayLike
    alphas: ArrayLike
    alphas_mu: ArrayLike
    mu: ArrayLike
    ew_loops: int
    qcd_loops: int
    with_: Orders
    without: Orders
    alpha: Literal["solve", "series"]
    variant: str | Sequence[str]
    rg_loops: int | Sequence[int]
    generations: int
    tolerance: float
    start: Mapping[str, float]
    uncertainty: bool
    error: Mapping[str, float]
    monte_carlo: int
    seed: int


def text_of(value: object) -> str:
    """A value as it is written after its flag."""
    if isinstance(value, np.ndarray):
        value = value[()] if value.ndim == 0 else list(value)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        given = (item for item in value.items() if item[1] is not None)
        return ",".join(f"{'lambda' if key == 'lam' else key}={text_of(item)}" for key, item in given)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return ",".join(map(text_of, value))
    return str(value)


def assignments_of(keywords: Mapping[str, object], place: str = "") -> list[Assignment]:
    """None and an empty list stand for the default."""
    found = []
    for key, value in keywords.items():
        several_files = key == "input" and isinstance(value, list | tuple)
        items: Any = value if several_files else [value]
        found += [(key.rstrip("_"), text_of(item), place) for item in items if is_given(item)]
    return found


def is_given(value: object) -> bool:
    return value is not None and not (isinstance(value, list | tuple | dict) and len(value) == 0)


def numbers_of(name: str, value: object) -> Array:
    try:
        if np.iscomplexobj(np.asarray(value)) or np.ma.is_masked(value):
            raise TypeError("it has complex or masked entries")
        return np.array(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name} must be a real number or an array of them: {error}") from None


def scales_of(value: object) -> Array:
    """The word "planck" may stand for the Planck mass."""
    if isinstance(value, list | tuple):
        value = [scales_of(item) if isinstance(item, str) else item for item in value]
    return numbers_of("to", _core.planck_mass if isinstance(value, str) and value.lower() == "planck" else value)


def scale_of(name: str, value: object) -> float | None:
    if value is None:
        return None
    scales = scales_of(value)
    if scales.ndim > 0:
        raise InvalidInput(f"{name} must be one scale here; match(...).run(scales) takes many")
    return float(scales)


def noted(notes: Iterable[str]) -> list[str]:
    """Warns of each, once, at the user's own line."""
    distinct = list(dict.fromkeys(notes))
    if len(distinct) > MOST_NOTES:
        distinct[MOST_NOTES:] = [f"and {len(distinct) - MOST_NOTES} further notes"]
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in distinct:
        warnings.warn(note, MatchrunWarning, stacklevel=level)
    return distinct


def check_names(keywords: Iterable[str]) -> None:
    """Letter case matters here, unlike in files, because `mt` is also the name of a running mass."""
    for key in keywords:
        if key == "to":
            raise InvalidInput("to is not a keyword here; run() and scan() take scales")
        if key != "with" and key not in Keywords.__annotations__:
            meant = _core.suggested_key(key)
            advice = f"did you mean '{meant}'?" if meant else "see help(matchrun.Keywords)"
            raise InvalidInput(f"unknown keyword '{key}'; {advice}")


class Request:
    """Keywords, read once: the arrays among them, and the settings that all points share."""

    def __init__(self, keywords: Mapping[str, object]) -> None:
        check_names(keywords)
        arrays = {key: numbers_of(key, value) for key, value in keywords.items() if is_array(key, value)}
        try:
            self.arrays = dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
        except ValueError:
            shapes = ", ".join(f"{key} {value.shape}" for key, value in arrays.items())
            raise InvalidInput(
                f"the shapes of {shapes} do not broadcast; for a grid, write one as x[:, None]"
            ) from None
        for key in arrays:
            for other, value in keywords.items():
                if other != key and value is not None and VARIABLES.get(other) == VARIABLES[key]:
                    raise InvalidInput(f"{key} and {other} give the same quantity; leave out one")
        self.shape = np.broadcast_shapes(*(value.shape for value in arrays.values()))
        self.size = math.prod(self.shape)
        self._assignments = assignments_of({key: value for key, value in keywords.items() if key not in arrays})
        self.settings = _core.Settings(self._assignments)
        self.described = self.settings.describe()

    def points(self) -> Array:
        """A row for each point, and a column for each array."""
        columns = [value.reshape(-1) for value in self.arrays.values()]
        return np.column_stack(columns) if columns else np.empty((1, 0))

    def one_point(self, task: str) -> Request:
        if self.arrays:
            raise InvalidInput(f"{task} needs one point, but {next(iter(self.arrays))} is an array; see scan()")
        return self

    def self_contained(self) -> list[Assignment]:
        """The settings of the matching and running in full, for a process that may not have the user's files."""
        d = self.described
        fixed = {name: text for name, text, _, _ in d["measured"]} | {"mu": d["mu"]}
        return assignments_of({"preset": d["preset"]} | fixed | d["matching"] | d["running"], "the scan's settings")

    def inputs(self) -> dict[str, Any]:
        """Keywords that give the same result."""
        d = self.described
        if d["start"] is not None:
            start = {
                key: float(value[0]) for key, value in d["start"].items() if key != "gp" and not np.isnan(value[0])
            }
            return {"mu": start.pop("mu"), "start": start, **d["running"]}
        varied = {VARIABLES[key] for key in self.arrays}
        fixed = [(name, text) for name, text, _, _ in d["measured"]] + [("mu", d["mu"])]
        measured = {name: text and float(text) for name, text in fixed if VARIABLES[name] not in varied}
        errors = {"uncertainty": True, **self._error_keywords()} if d["uncertainty"] else {}
        return {"preset": d["preset"], **measured, **self.arrays, **d["matching"], **d["running"], **errors}

    def _error_keywords(self) -> dict[str, Any]:
        d = self.described
        sampling = {key: d[key] for key in ("monte_carlo", "seed") if d["monte_carlo"]}
        return {"error": {VARIABLES[name]: error for name, _, error, _ in d["measured"]}, **sampling}

    def measured(self, name: str) -> tuple[float, float]:
        """The value and standard deviation of an input, whether or not an array replaces it."""
        for key, text, error, _ in self.described["measured"]:
            if key == name:
                return float(text), error
        raise InvalidInput(f"this needs the pole mass {name}, and not a running mass")

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key != "settings"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        assignments = self._assignments
        if any(key == "input" for key, _, _ in assignments):  # the files may be gone by now
            more = {"uncertainty": self.described["uncertainty"], **self._error_keywords()}
            from_start = self.described["start"] is not None
            assignments = assignments_of(self.inputs()) if from_start else self.self_contained() + assignments_of(more)
        self.settings = _core.Settings(assignments)


def is_array(key: str, value: object) -> bool:
    return key in VARIABLES and not isinstance(value, str | bytes) and np.iterable(value)

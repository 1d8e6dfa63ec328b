"""Which result goes into which file of formulas/, under which name and with which explanation."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from derive.formula_text import formula_entry, formula_file
from derive.rational import rational
from derive.series import Order, Series
from derive.theories import GAUGELESS, ONE_LOOP, TWO_LOOP, WITH_TAU

_W, _Z = rational("w"), rational("z")
_LOOP_FACTOR_OVER_ALPHA = _Z / (4 * _W * (_Z - _W))
"""1/(16 pi^2 v^2) in units of alpha/(4 pi)."""

# By observable: the folder and what the series is.
_ENTRIES = {
    "W": ("w", "MW^2/w, where MW^2 is the real part of the complex pole of the W"),
    "Z": ("z", "MZ^2/z, where MZ^2 is the real part of the complex pole of the Z"),
    "H": ("higgs", "MH^2/h, where MH^2 is the real part of the complex pole of the Higgs boson"),
    "t": ("top", "Mt/sqrt(t), where Mt is the real part of the square root of the complex pole of the top quark"),
    "b": ("bottom", "Mb/sqrt(b), where Mb is the real part of the square root of the pole of the bottom quark"),
    "G_F": ("fermi", "sqrt(2) G_F v^2, where v is the minimum of the tree-level potential"),
    "v": ("vev", "v_landau^2/v^2, the minimum of the Landau-gauge effective potential over the tree-level one"),
}

_VARIABLES = (
    "Tadpoles are included. w, z, h, t, b are squared MS-bar masses at Q2 = mu^2; nL and nH count the closed "
    "fermion loops of a massless and of the third generation."
)
_GAUGELESS = (
    "Gaugeless model: no W, Z or photon in loops, so w and z enter only through 1/(16 Pi^2 v^2) = "
    "alpha/(4 Pi) z/(4 w (z - w)). In this limit MW^2/w = 1/drgl.MS: the one-loop shift of w is -drgl.MS."
)


def _file(observable: str, variant: str, order: Order, series: Series, remark: str) -> tuple[Path, str]:
    folder, meaning = _ENTRIES[observable]
    symbol = ("dr" if observable == "G_F" else "x") + variant
    name = f"{symbol}.MS" if observable == "G_F" else f"{symbol}.MS.{observable}"
    i, j = order
    comment = f"The coefficient of (alpha/(4 Pi))^{i} (alpha_s/(4 Pi))^{j} in {meaning}. {remark} {_VARIABLES}"
    text = formula_file(comment, [formula_entry(name, order, series[order] * _LOOP_FACTOR_OVER_ALPHA**i)])
    return Path("thresholds", folder, f"{symbol}{i}{j}.formula"), text


_DECOUPLED = {
    "alpha": "alpha of QCD x QED over that of the whole model",
    "as": "alpha_s of QCD x QED over that of the whole model",
    "b": "the bottom's mass in QCD x QED over yb v/sqrt(2)",
    "d": "the mass of the down or strange quark in QCD x QED over y v/sqrt(2)",
    "u": "the mass of the up or charm quark in QCD x QED over y v/sqrt(2)",
    "e": "a charged lepton's mass in QCD x QED over y v/sqrt(2)",
}


def decoupling_file(name: str, series: Series) -> tuple[Path, str]:
    comment = (
        f"Top, Higgs, Z and W leave. The coefficients of (alpha/(4 Pi))^i (alpha_s/(4 Pi))^j in {_DECOUPLED[name]}. "
        "Tadpoles are included, and light masses count at leading power, without mixing. w, z, h, t are squared "
        "MS-bar masses at Q2 = mu^2; nL counts the massless generations."
    )
    entries = [
        formula_entry(f"ew.MS.{name}", order, value * _LOOP_FACTOR_OVER_ALPHA ** order[0])
        for order, value in series.terms.items()
        if any(order)
    ]
    return Path("decoupling", f"{name}.formula"), formula_file(comment, entries)


def _light_bottom(observable: str) -> str:
    return "Leading power in b." if observable == "b" else "The bottom quark is massless."


def formula_files(results: Mapping[str, Mapping[str, Series]]) -> Iterator[tuple[Path, str]]:
    """The path below formulas/ and the text of each file, from the finite series by theory and observable."""
    for observable, series in results[ONE_LOOP.name].items():
        yield _file(observable, "", (1, 0), series, "Exact in b.")
    for observable in ("W", "Z", "H", "G_F", "v"):
        of_tau = results[WITH_TAU.name][observable] - results[ONE_LOOP.name][observable]
        yield _file(observable, "tau", (1, 0), of_tau, "This is what the squared mass tau of the tau adds.")
    yield _file("b", "_light", (1, 0), results[TWO_LOOP.name]["b"], _light_bottom("b"))
    for observable, series in results[TWO_LOOP.name].items():
        for order in ((1, 1), (2, 0)):
            yield _file(observable, "", order, series, _light_bottom(observable))
    for observable, series in results[GAUGELESS.name].items():
        for order in ((1, 0), (1, 1), (2, 0)):
            yield _file(observable, "gl", order, series, f"{_GAUGELESS} {_light_bottom(observable)}")

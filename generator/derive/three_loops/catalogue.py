"""The formula files of the three-loop results."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path

from derive.expression import Expression
from derive.formula_text import formula_entry, formula_file
from derive.rational import RING, VARIABLES, Rational, rational
from derive.three_loops.observables import Finite

_FOLDER = Path("landau", "derived")
_DIMENSIONS = {"I": 1, "E": 2, "F": 1, "Fbar": 1, "G": 1}
_YUKAWA = "(t*z/(2*w*(z - w)))"

# By observable: the file, the series and what it is.
_AT_REST = {
    "G_F": ("fermi", "drgl.L", "sqrt(2) G_F v_landau^2, which in this limit is also w/MW^2"),
    "Z": ("z", "xgl.L.Z", "MZ^2/z"),
    "m2": ("minimum", "xgl.L.m2", "mphi^2/h, the minimum condition"),
}
_NOTATION = (
    "h and t are squared MS-bar masses at Q2 = mu^2, made with the Landau-gauge vev. nL counts the massless "
    "generations; the bottom quark is massless too. The functions are those of arXiv:1610.07720."
)


def files_at_rest(results: Mapping[str, Finite]) -> Iterator[tuple[Path, str]]:
    for observable, (file, name, meaning) in _AT_REST.items():
        comment = (
            f"The coefficients of (alpha/(4 Pi))^i (alpha_s/(4 Pi))^j in {meaning}, without g and g' in loops. "
            f"{_YUKAWA} is yt^2/(16 Pi^2) over alpha/(4 Pi). {_NOTATION} Each pole in h/t but that at 0 is removable."
        )
        entries = [
            formula_entry(name, (i, j), _with_top_mass(value / 2**i), _YUKAWA + (f"^{i}" if i > 1 else ""))
            for (i, j), value in results[observable].items()
        ]
        yield _FOLDER / f"{file}.formula", formula_file(comment, entries)


def files_of_powers(results: Mapping[str, Finite], powers: int) -> Iterator[tuple[Path, str]]:
    """One for each power, in the normalisation of formulas/landau/published."""
    w, z, higgs = (results[name][1, 2].laurent("s", powers) for name in "WZH")
    for n in range(powers + 1):
        of_angle = z[n].laurent("sw2", 2)
        values = {"W_tb": w[n] / 4, "Z_axial": of_angle[0] * Fraction(4**n, 4)}
        values |= {"Z_vector": of_angle[2] * Fraction(9 * 4**n, 16)} if 2 in of_angle else {}
        values |= {"H_qcd": higgs[n] * Fraction(4**n, 2)} if n in higgs else {}
        comment = f"The coefficients of r^{n} in the series of these names, at the order alpha alpha_s^2. {_NOTATION}"
        entries = [formula_entry(f"power.{name}", (n,), _with_top_mass(value)) for name, value in values.items()]
        yield _FOLDER / f"power_{n}.formula", formula_file(comment, entries)


def _with_top_mass(value: Expression) -> Expression:
    """Restores t in an expression without dimension."""
    return Expression(
        (monomial, _of_ratio(coefficient) / rational("t") ** sum(_DIMENSIONS.get(f.name, 0) for f in monomial))
        for monomial, coefficient in value.terms.items()
    )


def _of_ratio(value: Rational) -> Rational:
    """With h/t in the place of h."""
    h, t = VARIABLES.index("h"), VARIABLES.index("t")
    degree = max(int(part.degrees()[h]) for part in (value.numerator, value.denominator))
    top, bottom = (
        Rational(RING.from_dict({(*key[:t], degree - key[h], *key[t + 1 :]): c for key, c in part.to_dict().items()}))
        for part in (value.numerator, value.denominator)
    )
    return top / bottom

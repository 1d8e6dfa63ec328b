"""From the reduced Green functions to finite observables, with their checks.

The Higgs field is expanded about the true vev, so there are no tadpole diagrams. The bare squared mass of the Goldstone
bosons is then the tadpole itself. It is inserted like a counterterm, and found by iteration.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod

from derive.errors import CheckError, DerivationError
from derive.expression import Expression, Function, Monomial
from derive.rational import DIMENSION, VARIABLES, rational
from derive.series import TREE, Order
from derive.three_loops.amplitudes import LOOPS, Part, Scope
from derive.three_loops.counterterms import Counterterms
from derive.three_loops.expansion import DEPTH, Expansion, expansion
from derive.three_loops.functions import bare

Finite = dict[Order, Expression]
"""The coefficients of (t/(16 pi^2 v^2))^i (gs^2/(16 pi^2))^j, at t = 1."""

_INSERTIONS = ("dh", "dm", "dg")


def finite_results(scope: Scope, amplitudes: Mapping[Part, Expression], z: Counterterms) -> dict[str, Finite]:
    """At rest: sqrt(2) G_F v^2, MZ^2/z and mphi^2/h. With a momentum: the self-energies of W, Z and Higgs."""
    terms = _bare_terms(scope, amplitudes, z)
    top, higgs = z.yukawa * z.vev - 1, z.quartic * z.vev
    inserted = {"dh": higgs - 1, "dm": top * Fraction(1, 2) - top * top * Fraction(1, 8), "dg": Expansion()}

    def green_function(process: str) -> Expansion:
        parts = (
            prod((inserted[name] ** power for name, power in zip(_INSERTIONS, powers, strict=True)), start=term)
            for powers, term in terms[process].items()
        )
        return sum(parts, Expansion())

    for _ in range(LOOPS):
        inserted["dg"] = green_function("tadpole")
    w_mass, z_mass = (z.vev * (green_function(vector) + 1) for vector in "WZ")
    if scope.powers:
        results = {"W": w_mass, "Z": z_mass, "H": _through_first_power(inserted["dg"] + green_function("H"))}
    else:
        results = {"G_F": w_mass**-1, "Z": z_mass}
    if scope.with_scalars:
        results["m2"] = (higgs - inserted["dg"] * (2 / rational("h"))) * z.mass**-1
    return {name: _checked(name, result, scope) for name, result in results.items()}


def check_identities(identities: Iterable[Expression]) -> list[Expression]:
    """What the reduction says of the finite functions. A wrong definition of one would leave a pole."""
    expanded = [_expanded(identity, LOOPS) for identity in identities]
    for identity in expanded:
        for (power, _), value in identity.terms.items():
            if power < 0:
                raise CheckError(f"an identity between the integrals has the pole ep^({power}) {value!r:.300}")
    return [value for identity in expanded for value in identity.terms.values()]


def _bare_terms(
    scope: Scope, amplitudes: Mapping[Part, Expression], z: Counterterms
) -> dict[str, dict[tuple[int, ...], Expansion]]:
    """In renormalised couplings, by process and by the powers of the insertions."""
    sums: dict[tuple[str, Order, tuple[int, ...]], Expression] = defaultdict(Expression)
    for (process, loops, symbols), value in amplitudes.items():
        powers = dict(symbols)
        strong, insertions = powers.pop("gs", 0) // 2, tuple(powers.pop(name, 0) for name in _INSERTIONS)
        divisors = [DIMENSION + 2 * n for n in range(powers.pop("pairs", 0))]
        divisors += [DIMENSION - bool(scope.powers)] * (process in ("W", "Z"))
        if unknown := powers.keys() - set(VARIABLES):
            raise DerivationError(f"FORM left the factor {min(unknown)} in {process}")
        factor = prod((rational(name) ** power for name, power in powers.items()), start=rational(1))
        sums[process, (loops - strong, strong), insertions] += value * factor / prod(divisors, start=rational(1))

    terms: dict[str, dict[tuple[int, ...], Expansion]] = defaultdict(lambda: defaultdict(Expansion))
    for (process, (i, j), insertions), value in sums.items():
        series = _expanded(value, i + j)
        if any(power < -(i + j) for power, _ in series.terms):
            raise CheckError(f"{process} has a pole beyond its number of loops at order {(i, j)}")
        terms[process][insertions] += series * (expansion(1, (i, j)) * z.vev**-i * z.strong**j)
    return terms


def _expanded(value: Expression, loops: int) -> Expansion:
    """Through the last power of ep that is needed."""
    result = Expansion()
    for monomial, coefficient in value.terms.items():
        if coefficient.leading_power("ep") < LOOPS - DEPTH:
            raise DerivationError(f"the coefficient of {monomial} needs over {DEPTH} powers of ep")
        result += expansion(coefficient, last=LOOPS).times(bare(_without_filling(monomial, loops)), LOOPS - loops)
    return result


def _without_filling(monomial: Monomial, loops: int) -> Monomial:
    functions = list(monomial)
    for _ in range(loops, LOOPS):
        functions.remove(Function("A", ("t",)))
    return tuple(functions)


def _through_first_power(series: Expansion) -> Expansion:
    """From s^2 on, the Higgs boson needs its cut through two gluons."""
    s = rational("s")
    return Expansion(
        (key, part * s**n) for key, value in series.terms.items() for n, part in value.laurent("s", 1).items()
    )


def _checked(name: str, series: Expansion, scope: Scope) -> Finite:
    terms = {
        (power, order): value
        for (power, order), value in series.through_finite().terms.items()
        if order != TREE and (scope.with_scalars or order[0] == 1)
    }
    for (_, order), value in terms.items():
        if "xiG" in value.variables():
            raise CheckError(f"{name} depends on the gauge of the gluon at order {order}")
    for (power, order), value in terms.items():
        if power < 0 and not (scope.powers and _is_counterterm(name, value)):
            raise CheckError(f"the pole ep^({power}) of {name} does not cancel at order {order}: {value!r:.300}")
        if any("sw2" in part.variables() for part in value.laurent("s", 0).values()):
            raise CheckError(f"the vector current of the Z has a mass at order {order}")
    return {order: value for (power, order), value in sorted(terms.items()) if power == 0}


def _is_counterterm(name: str, pole: Expression) -> bool:
    """Of g, g' or h, which the series in s leave out."""
    is_local = pole.functions() <= {Function("zeta(3)")}
    return is_local and (name == "H" or "s" not in (pole / rational("s")).variables())

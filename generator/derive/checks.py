"""The exact identities that every result must obey. Each function raises CheckError or returns nothing."""

from derive.derivatives import Rates
from derive.errors import CheckError
from derive.laurent import REMAINDER
from derive.observables import Observable
from derive.rational import GAUGE_PARAMETERS
from derive.renormalisation import Renormalised
from derive.scale_dependence import total_derivative
from derive.series import Series


def require_zero(series: Series, complaint: str) -> None:
    if series:
        order, value = next(iter(series.terms.items()))
        raise CheckError(f"{complaint}; at order {order} there remains {value!r:.300}")


def check_gauge_independence(name: str, bare: Series) -> None:
    for order, value in bare.terms.items():
        if found := sorted(value.variables().intersection(GAUGE_PARAMETERS)):
            raise CheckError(f"{name} depends on the gauge through {', '.join(found)} at order {order}")


def check_poles(observable: Observable, result: Renormalised, published: Rates) -> None:
    """The poles are those that the beta functions imply, and nothing but the finite basis is left."""
    name = observable.name
    for power, pole in result.higher_poles.items():
        require_zero(pole, f"the pole ep^({power}) of {name} does not cancel")
    for order, value in result.running.terms.items():
        if found := sorted(value.functions()):
            raise CheckError(f"the simple pole of {name} contains {found[0]} at order {order}")
    difference = result.running.substitute({"nH": 1}) - published[observable.parameter]
    require_zero(difference, f"the simple pole of {name} differs from the beta functions")
    check_finite_basis(name, result.finite)


def check_finite_basis(name: str, finite: Series) -> None:
    for order, value in finite.terms.items():
        if found := sorted(function for function in value.functions() if function.name.endswith(REMAINDER)):
            raise CheckError(f"{name} needs {found[0]} at order {order}")


def check_scale_independence(observable: Observable, finite: Series, running: Rates, loops: int) -> None:
    require_zero(total_derivative(observable, finite, running, loops), f"{observable.name} depends on mu")

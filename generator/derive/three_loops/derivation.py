"""The stages of the three-loop derivation, in their order."""

from pathlib import Path

from derive.expression import Expression
from derive.three_loops.amplitudes import Part, Scope, scalar_amplitudes
from derive.three_loops.catalogue import files_at_rest, files_of_powers
from derive.three_loops.counterterms import counterterms
from derive.three_loops.observables import check_identities, finite_results
from derive.three_loops.reduction import reduce

AT_REST = Scope("three_loops", with_scalars=True)


def series_in_momentum(thorough: bool) -> Scope:
    """Each further power costs about four times as much."""
    return Scope("three_loops_with_momentum", with_scalars=False, powers=3 if thorough else 1)


def reduced(scope: Scope, reducer: Path, work: Path) -> tuple[dict[Part, Expression], list[Expression]]:
    """The Green functions, and the identities between the finite functions that their reduction proves."""
    folder = work / scope.name
    folder.mkdir(parents=True, exist_ok=True)
    amplitudes, relations = reduce(reducer, scalar_amplitudes(scope, folder))
    return amplitudes, check_identities(relations)


def formula_files(scope: Scope, reducer: Path, work: Path, beta_functions: Path) -> dict[Path, str]:
    results = finite_results(scope, reduced(scope, reducer, work)[0], counterterms(beta_functions))
    return dict(files_of_powers(results, scope.powers) if scope.powers else files_at_rest(results))

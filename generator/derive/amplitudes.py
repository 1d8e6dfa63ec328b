"""From a process to its bare amplitude in d-dimensional basis functions: the stages in their order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from derive.diagrams import Diagram, diagrams
from derive.expression import Expression, total
from derive.feynman_rules import integrand
from derive.finite_basis import Rules, finite_rules
from derive.model import Bottom, Model
from derive.on_shell import momentum_derivative, reduce_on_shell, relations, standard_form
from derive.processes import Process
from derive.rational import Rational, rational
from derive.scalar_integrals import Integral, run_form
from derive.series import Series, split_by_strong_coupling
from derive.series_file import write_series
from derive.vacuum import reduce_vacuum


@dataclass(frozen=True)
class Calculation:
    """A model, how far to go in it, and the folder for the intermediate files."""

    model: Model
    loops: int
    work: Path
    two_loop_filter: Callable[[Model, Diagram], bool] | None = None
    """Restricts the two-loop diagrams to a class, for checks."""

    def in_model(self, model: Model) -> "Calculation":
        return replace(self, model=model)

    def stem(self, process: Process) -> Path:
        """The start of the names of the files of a process."""
        folder = self.work / self.model.name
        folder.mkdir(parents=True, exist_ok=True)
        return folder / process.name


@dataclass(frozen=True)
class SelfEnergy:
    """A function of s on the bare mass shell."""

    value: Series
    slope: Series
    """s d/ds of the one-loop terms."""
    two_loop_integrals: list[Integral]


def scalar_amplitude(calculation: Calculation, process: Process, loops: int) -> dict[Integral, Rational]:
    """The coefficient of each scalar integral at this number of loops."""
    model, keep = calculation.model, calculation.two_loop_filter
    found = diagrams(model, process.incoming, process.exchanged, loops)
    if keep and loops == 2:
        found = [diagram for diagram in found if keep(model, diagram)]
    integrands = filter(None, (integrand(model, x, process.projector, process.with_momentum) for x in found))
    stem = Path(f"{calculation.stem(process)}.{loops}")
    return run_form(stem, integrands, loops, expand=process.shell is None, light_bottom=model.bottom is Bottom.LIGHT)


def hard_amplitude(calculation: Calculation, process: Process) -> Series:
    """The amplitude expanded in its momenta and light masses: a coefficient of the low-energy theory."""
    result = Series()
    for loops in range(calculation.loops + 1):
        terms = scalar_amplitude(calculation, process, loops).items()
        value = _sum_in_pairs([reduce_vacuum(integral, loops) * coefficient for integral, coefficient in terms])
        result += split_by_strong_coupling(value, loops)
    write_series(Path(f"{calculation.stem(process)}.reduced"), result)
    return result


def self_energy(calculation: Calculation, process: Process) -> SelfEnergy:
    s = process.shell
    assert s is not None
    value, slope, two_loop_integrals = Series(), Series(), []
    for loops in range(1, calculation.loops + 1):
        terms: dict[Integral, Rational] = {}
        for integral, coefficient in scalar_amplitude(calculation, process, loops).items():
            name = standard_form(integral, s, loops)
            terms[name] = terms[name] + coefficient if name in terms else coefficient
        parts = [reduce_on_shell(name, s, loops) * terms[name].substitute({"s": s}) for name in sorted(terms)]
        value += split_by_strong_coupling(_sum_in_pairs(parts), loops)
        if loops == 1:
            slope = split_by_strong_coupling(total(_slope(*term, s) for term in terms.items()), loops)
        else:
            two_loop_integrals = list(terms)
    write_series(Path(f"{calculation.stem(process)}.reduced"), value)
    return SelfEnergy(value, slope, two_loop_integrals)


def basis_rules(self_energies: list[SelfEnergy], s: str) -> Rules:
    """The rules that leave only independent basis functions in these self-energies."""
    return finite_rules(relations([integral for part in self_energies for integral in part.two_loop_integrals], s))


def _slope(integral: Integral, coefficient: Rational, s: str) -> Expression:
    explicit = (rational("s") * coefficient.derivative("s")).substitute({"s": s})
    return reduce_on_shell(integral, s, 1) * explicit + momentum_derivative(integral, s) * coefficient.substitute(
        {"s": s}
    )


def _sum_in_pairs(parts: list[Expression]) -> Expression:
    """Neighbours share their denominators, so adding them first keeps the polynomials small."""
    if len(parts) <= 2:
        return total(parts)
    middle = len(parts) // 2
    return _sum_in_pairs(parts[:middle]) + _sum_in_pairs(parts[middle:])

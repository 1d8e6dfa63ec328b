"""The whole derivation: the bare series side by side, then their renormalisation, every check, and the files."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from pathlib import Path

from derive import potential
from derive.amplitudes import Calculation
from derive.beta_functions import published_running
from derive.catalogue import decoupling_file, formula_files
from derive.decoupling import CONSTANTS, bare_constant, finite_constant
from derive.errors import DerivationError
from derive.gauge_checks import GAUGE_CHECKS
from derive.observables import OBSERVABLES
from derive.series_file import read_series, write_series
from derive.theories import THEORIES, Theory, finite_results
from derive.three_loops import derivation as three_loops
from derive.three_loops.reduction import build_reducer

Report = Callable[[str], None]
Task = tuple[str, Callable[[], dict[Path, str] | None]]
"""What to report when it is done, and a function that can be sent to another process. It may give formula files."""

# Each worker takes a few hundred MB, and more than this many would wait for the longest task.
_MOST_WORKERS = 4


def derive(work: Path, beta_functions: Path, thorough: bool, report: Report) -> dict[Path, str]:
    """The text of each formula file, by its path below formulas/. Raises CheckError unless every identity holds."""
    published = {theory: published_running(beta_functions, theory.model, theory.loops) for theory in THEORIES}
    report(f"calculating the diagrams; intermediate files go to {work}")
    files = _run_side_by_side(list(_tasks(work, beta_functions, thorough)), report)
    results = {}
    for theory in THEORIES:
        bare = {name: read_series(_bare_file(work, theory, name)) for name in theory.observables}
        results[theory.name] = finite_results(theory, bare, published[theory])
        report(f"{theory.name}: the poles cancel, and no result depends on mu or on a gauge parameter")
    return files | dict(formula_files(results))


def _tasks(work: Path, beta_functions: Path, thorough: bool) -> Iterator[Task]:
    reducer = build_reducer(work)
    for scope in (three_loops.series_in_momentum(thorough), three_loops.AT_REST):
        yield (
            f"{scope.name}: the poles cancel",
            partial(three_loops.formula_files, scope, reducer, work, beta_functions),
        )
    for check in GAUGE_CHECKS:
        if thorough or not check.slow:
            yield check.statement, partial(check.run, work / check.folder)
    for theory in THEORIES:
        for name in theory.observables:
            yield f"{theory.name}: bare series of {name}", partial(_write_bare_series, work, theory, name)
    yield "the potential does not depend on mu", partial(potential.formula_files, work / "potential", beta_functions)
    for name in CONSTANTS:
        yield f"decoupling of {name}: the poles cancel", partial(_decoupling, name, work, beta_functions)


def _decoupling(name: str, work: Path, beta_functions: Path) -> dict[Path, str]:
    folder = work / "decoupling" / name
    finite = finite_constant(name, bare_constant(name, folder), bare_constant("alpha", folder, 1), beta_functions)
    return dict([decoupling_file(name, finite)])


def _bare_file(work: Path, theory: Theory, observable: str) -> Path:
    return work / theory.name / f"{observable}.bare"


def _write_bare_series(work: Path, theory: Theory, observable: str) -> None:
    series = OBSERVABLES[observable].bare(Calculation(theory.model, theory.loops, work / theory.name))
    write_series(_bare_file(work, theory, observable), series.through(theory.loops))


def _run_side_by_side(tasks: Sequence[Task], report: Report) -> dict[Path, str]:
    files: dict[Path, str] = {}
    pool = ProcessPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS))
    try:
        messages = {pool.submit(function): message for message, function in tasks}
        for count, done in enumerate(as_completed(messages), 1):
            files |= done.result() or {}
            report(f"[{count}/{len(tasks)}] {messages[done]}")
    except BrokenProcessPool as error:
        raise DerivationError("a worker process died; the machine may be out of memory") from error
    finally:
        pool.shutdown(cancel_futures=True)
    return files

"""Many points, on this machine or through an executor."""

from __future__ import annotations

import concurrent.futures
import functools
import hashlib
import importlib
import os
from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np

from . import _core
from ._commands import formulas
from ._declared import FilePath, Numbers, ParameterValues, StabilityValues, Unpack
from ._keywords import DECLARED, Array, Keywords, Notes, Request, columns_of, noted, text_of, words_of
from ._result import Result, shaped
from .errors import Error, InvalidInput

__all__ = ["Scan", "ScanFile", "scan", "scan_to_file"]

Rows: TypeAlias = tuple[dict[str, Any], Notes]

# Python sees Ctrl-C only between calls into the library.
LOCAL_CHUNK = 1024 * (os.cpu_count() or 1)


class DaskClient(Protocol):
    def gather(self, futures: Any) -> Any: ...


class Scan(Result, ParameterValues, StabilityValues):
    """The inputs that were varied and the results, as arrays of one shape. A point that failed has NaN."""

    _title = "Scan (masses and scales in GeV)"
    status: Numbers
    """"ok", or why a result is absent."""
    _request: Request

    if TYPE_CHECKING:

        def __getattr__(self, varied_input: str) -> Any: ...

    @property
    def ok(self) -> Numbers:
        """Whether each point has all its results."""
        return self.status == "ok"


@functools.cache
def edition() -> str:
    """Tells builds apart whose results may differ."""
    hashes = DECLARED["hash"] + "".join(formula["name"] + formula["hash"] for formula in formulas())
    return f"{_core.version} with formulas {hashlib.sha256(hashes.encode()).hexdigest()[:8]}"


@dataclass(frozen=True)
class ChunkScanner:
    """All that a worker needs besides the points."""

    settings: _core.Settings
    keys: list[str]
    to: float | None
    stability: bool
    critical: bool
    threads: int
    edition: str

    def __call__(self, points: Array) -> Rows:
        if self.edition != edition():
            raise Error(f"a worker has matchrun {edition()}, but the scan was started with {self.edition}")
        options = (self.to, self.stability, self.critical, self.threads)
        found = _core.scan(self.settings, self.keys, np.ascontiguousarray(points), *options)
        parameters, (*fates, scale), verdicts, causes, statuses, notes = found
        columns: dict[str, Any] = dict(zip(columns_of(self.settings), parameters, strict=True))
        if self.stability or self.critical:
            columns["verdict"] = np.array(verdicts, dtype="U16")
            named = zip(DECLARED["observables"].items(), fates, strict=True)
            if "model" in self.settings.values():
                columns |= {"cause": np.array(causes, dtype="U40"), "scale": scale}
            else:
                columns |= {name: column for (name, kind), column in named if self.critical or not kind["critical"]}
        columns["status"] = np.array(statuses, dtype=object)
        return columns, list(dict.fromkeys(notes))


def finished(scanner: ChunkScanner, parts: list[Array], executor: Any) -> Generator[tuple[int, Rows], None, None]:
    """The number and rows of each part, as they arrive."""
    if executor is None:
        yield from enumerate(map(scanner, parts))
        return
    if not hasattr(executor, "submit"):
        raise InvalidInput(f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}")
    submit, as_completed = executor.submit, concurrent.futures.as_completed
    if hasattr(executor, "gather"):
        # Not Client.get_executor(), which fails if a worker dies just after it has finished a task.
        submit = functools.partial(executor.submit, pure=False)
        as_completed = importlib.import_module("distributed").as_completed
    waiting = {}
    try:
        for number, part in enumerate(parts):
            waiting[submit(scanner, part)] = number
        for future in as_completed(list(waiting)):
            rows = future.result()
            yield waiting.pop(future), rows
    finally:
        for future in waiting:
            future.cancel()


def computed(scanner: ChunkScanner, points: Array, executor: Any, chunk_size: int, progress: bool | None) -> Rows:
    from tqdm.auto import tqdm

    # At least one, so that an empty table still gets its columns.
    parts = [points[first : first + chunk_size] for first in range(0, max(len(points), 1), chunk_size)]
    arrived: dict[int, Rows] = {}
    bar = tqdm(
        total=len(points), unit="point", disable=None if progress is None else not progress, delay=0 if progress else 1
    )
    with bar, closing(finished(scanner, parts, executor)) as results:
        for number, rows in results:
            arrived[number] = rows
            bar.update(len(parts[number]))
    in_order = [arrived[number] for number in range(len(parts))]
    columns = {name: np.concatenate([part[name] for part, _ in in_order]) for name in in_order[0][0]}
    return columns, [note for _, notes in in_order for note in notes]


def request_for_scan(keywords: Mapping[str, object], to: object) -> Request:
    request = Request(keywords, to)
    if keywords.get("uncertainty") or keywords.get("monte_carlo"):
        raise InvalidInput("a scan has no uncertainties; match(), run() and stability() give them for one point")
    return request


def scan(
    points: FilePath | None = None,
    *,
    keep: Sequence[str] = (),
    to: float | str | None = None,
    stability: bool = False,
    critical: bool = False,
    executor: concurrent.futures.Executor | DaskClient | None = None,
    chunk_size: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **keywords: Unpack[Keywords],
) -> Scan:
    """The results at many points. One that fails gets its reason in `status`, and the scan goes on.

    The points are the keywords that are arrays, which broadcast, or the rows of the CSV or TSV file `points`.

    keep        columns of that file to pass through as text, although they look like inputs
    to          the scale of the parameters in GeV; default: the matching scale
    stability   whether to add the verdict, the minimum of lambda and the lifetime
    critical    whether to add these and the critical masses, which take much longer
    executor    where the chunks are computed; the bits are the same as without one
    chunk_size  points in each task
    threads     cores for each task; default: all here, and one on an executor
    progress    whether to show a bar; default: on a terminal and in a notebook
    """
    given: dict[str, object] = dict(keywords)
    file = None
    if points is not None:
        fixed = Request(given).one_point("a file of points")
        file = _core.read_points(os.fsdecode(points), list(keep), fixed.settings)
        chosen = dict(keywords.get("set") or {})
        for key in {*given, *chosen} & {*file["keys"]}:
            raise InvalidInput(f"{key} is both a keyword and a column of {points}; leave out one")
        for key, column in zip(file["keys"], np.reshape(file["values"], (-1, len(file["keys"]))).T, strict=True):
            (chosen if key in fixed.of_model else given)[key] = column
        given["set"] = chosen
    request = request_for_scan(given, to)
    return scan_of(request, stability, critical, executor, chunk_size, threads, progress, file)


def scan_of(
    request: Request,
    stability: bool,
    critical: bool,
    executor: concurrent.futures.Executor | DaskClient | None = None,
    chunk_size: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    file: Mapping[str, Any] | None = None,
) -> Scan:
    local = executor is None
    threads = (0 if local else 1) if threads is None else threads
    if chunk_size is None:
        chunk_size = LOCAL_CHUNK // (32 if critical else 1) if local else min(max(request.size // 100, 8), 1000)
    if chunk_size < 1:
        raise InvalidInput(f"chunk_size = {chunk_size} must be positive")
    scale, *others = request.values.get("to", [None])
    if others:
        raise InvalidInput("to has several scales, but a scan takes one scale")
    flags = (scale, bool(stability), bool(critical))
    scanner = ChunkScanner(request.settings, list(request.arrays), *flags, threads, edition())
    scanner(request.points()[:0])  # bad settings are refused here, before anything is sent
    columns, notes = computed(scanner, request.points(), executor, chunk_size, progress)

    varied = {"matching_mu" if key == "mu" else key: value for key, value in request.varied().items()}
    notes = request.notes + notes
    if file is not None:
        columns["status"] = np.array(
            [fault or status for fault, status in zip(file["faults"], columns["status"], strict=True)], object
        )
        for number, name in enumerate(file["text_columns"]):
            taken = name in columns or name in varied
            varied[f"{name}_given" if taken else name] = np.array([row[number] for row in file["texts"]], object)
        notes += [("file", note) for note in file["notes"]]
    failures = columns["status"][columns["status"] != "ok"]
    if len(failures) > 0:
        notes.insert(
            0, ("scan", f"{len(failures)} of {request.size} points lack a result; see status. The first: {failures[0]}")
        )
    result = Scan(varied | shaped(columns, request.shape), request.inputs(), notes)
    result._request = request
    return result


@dataclass(frozen=True)
class ScanFile:
    """How many rows the file has, how many of them it had before, and how many of the new ones failed."""

    rows: int
    resumed: int
    failed: int
    notes: list[str]


def scan_to_file(
    output: FilePath,
    *,
    grid: Mapping[str, str | Sequence[float] | Array] | None = None,
    points: FilePath | None = None,
    keep: Sequence[str] = (),
    resume: bool = False,
    to: float | str | None = None,
    stability: bool = False,
    critical: bool = False,
    threads: int = 0,
    **keywords: Unpack[Keywords],
) -> ScanFile:
    """Writes a scan as CSV, row by row and in constant memory; `resume` completes one that was cut short.

    `grid` has the values of each axis, or its range as in {"Mt": "170:176:61"}. The rest is as in scan().
    """
    if (grid is None) == (points is None):
        raise InvalidInput("give either grid or points")
    request = request_for_scan(keywords, to).one_point("a scan to a file")
    flags = {"resume": resume, "stability": stability, "critical": critical, "threads": threads}
    words = words_of("scan", {"output": output, "points": points, **flags})
    lists = {"grid": [f"{key}={text_of(values)}" for key, values in (grid or {}).items()], "keep": list(keep)}
    found, _, notes = _core.command("scan", words | {key: x for key, x in lists.items() if x}, request.settings)
    rows, resumed, failed = map(int, found["counts"])
    return ScanFile(rows, resumed, failed, noted(notes))

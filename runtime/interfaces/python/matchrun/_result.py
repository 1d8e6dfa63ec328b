"""What all results have in common: named values that print, and convert to a dict or a DataFrame."""

from __future__ import annotations

import html
import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._keywords import DECLARED, Notes, noted, python_name

if TYPE_CHECKING:
    import pandas as pd

    from ._uncertainty import Uncertainty

__all__ = ["Result"]

QUANTITIES = {
    python_name(name): q
    for group in ("variables", "columns", "derived", "observables")
    for name, q in DECLARED[group].items()
}
MOST_ROWS = 12
MOST_COLUMNS = 11
MAJOR_RESULTS = {"mu", "lambda_zero_scale", "critical_Mt", "critical_MH"} | {
    python_name(name) for name, is_optional in DECLARED["is_optional_coupling"].items() if not is_optional
}
MINOR_COLUMNS = QUANTITIES.keys() - DECLARED["variables"].keys() - MAJOR_RESULTS


class Named(dict[str, Any]):
    """A dict whose entries are also attributes. Python reserves `lambda`, so that is `lam`; both work as keys."""

    def __missing__(self, key: str) -> Any:
        if key != "lambda":
            raise KeyError(key)
        return self["lam"]

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def shaped(columns: Mapping[str, Any], shape: tuple[int, ...]) -> Named:
    """Arrays of that shape, or plain values if it has no dimensions."""
    if shape:
        return Named({name: np.reshape(column, shape) for name, column in columns.items()})
    values = ((name, np.asarray(column).item()) for name, column in columns.items())
    return Named({name: None if isinstance(value, float) and math.isnan(value) else value for name, value in values})


def cell_text(value: object, digits: int) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}={cell_text(item, digits)}" for key, item in value.items()) + "}"
    if isinstance(value, np.ndarray):
        return "..."
    if isinstance(value, list):
        return str(value).replace(" ", "")
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)


class Result:
    """Named values, each an attribute and an item: `p.yt` is `p["yt"]`."""

    inputs: dict[str, Any]
    """All that the result depends on, defaults included."""
    notes: list[str]
    """Warnings, which were also issued as MatchrunWarning."""
    uncertainty: Uncertainty | None = None
    """Present if it was asked for."""
    _title = ""

    def __init__(self, values: Mapping[str, Any], inputs: dict[str, Any], notes: Notes) -> None:
        # A column of the user's own must not hide a method.
        self.__dict__.update({name: value for name, value in values.items() if not hasattr(type(self), name)})
        self._values = Named(values)
        self.inputs = inputs
        self.notes = noted(notes)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __contains__(self, name: str) -> bool:
        return name in self._values or (name == "lambda" and "lam" in self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def keys(self) -> list[str]:
        return list(self._values)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of each value; () for one point."""
        return tuple(np.shape(next(iter(self._values.values()))))

    def to_dict(self) -> dict[str, Any]:
        """The values, and their errors as NAME_experimental and NAME_theory."""
        values = Named(self._values)
        if self.uncertainty is not None:
            for name in filter(self._values.__contains__, self.uncertainty.experimental):
                values[f"{name}_experimental"] = self.uncertainty.experimental[name]
                values[f"{name}_theory"] = self.uncertainty.theory[name]
        return values

    def to_frame(self) -> pd.DataFrame:
        """A row for each point, with the inputs in `attrs`. Needs pandas."""
        import pandas as pd

        frame = pd.DataFrame({name: np.ravel(np.nan if x is None else x) for name, x in self.to_dict().items()})
        frame.attrs["inputs"] = {key: x for key, x in self.inputs.items() if not isinstance(x, np.ndarray)}
        return frame

    def _cells(self) -> list[list[str]]:
        """The table that is printed; its first row is the heading."""
        if not self.shape:
            return self._cells_of_one_point()
        size = math.prod(self.shape)
        half = MOST_ROWS // 2
        shown = range(size) if size <= MOST_ROWS else [*range(half), None, *range(size - half, size)]
        names = self._printed_columns()
        columns = [self._values[name] for name in names]
        rows = [["..." if i is None else cell_text(column.item(i), 6) for column in columns] for i in shown]
        return [names, *rows]

    def _printed_columns(self) -> list[str]:
        """Those that fit on a screen; the others are named below the table."""
        if not self.shape or len(self._values) <= MOST_COLUMNS:
            return self.keys()
        return [name for name in self._values if name not in MINOR_COLUMNS]

    def _cells_of_one_point(self) -> list[list[str]]:
        errors = (
            {"experimental": self.uncertainty.experimental, "theory": self.uncertainty.theory}
            if self.uncertainty
            else {}
        )
        rows = [["", "value", *errors, ""]]
        for name, value in self._values.items():
            unit = QUANTITIES.get(name, {}).get("unit", "")
            rows.append(
                [name, cell_text(value, 10), *(cell_text(error.get(name), 2) for error in errors.values()), unit]
            )
        return rows

    def _heading(self) -> str:
        return f"{self._title}, shape {self.shape}" if self.shape else self._title

    def _footer(self) -> list[str]:
        printed = self._printed_columns()
        others = [name for name in self._values if name not in printed]
        if self.shape and self.uncertainty is not None:
            others.append("uncertainty")
        given = ((key, x) for key, x in self.inputs.items() if not isinstance(x, np.ndarray) and x not in (None, []))
        inputs = "Inputs: " + ", ".join(f"{key}={cell_text(x, 10)}" for key, x in given)
        return ["Not shown: " + ", ".join(others)] * bool(others) + [inputs] * bool(self.inputs)

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        lines += [textwrap.fill(text, 100, subsequent_indent="  ", break_on_hyphens=False) for text in self._footer()]
        return "\n".join([self._heading(), *lines])

    def _repr_html_(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        head, *body = self._cells()
        return (
            f"<b>{html.escape(self._heading())}</b><table><thead>{row(head, 'th')}</thead>"
            f"<tbody>{''.join(row(cells, 'td') for cells in body)}</tbody></table>"
            f"<small>{'<br>'.join(map(html.escape, self._footer()))}</small>"
        )

"""What all plots share."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._declared import FilePath
from .errors import InvalidInput

BLUE, RED, GREEN = "#004488", "#bb5566", "#117733"


def axes_of(ax: Axes | None) -> Axes:
    if ax is None:
        ax = plt.subplots(figsize=(5.2, 4), layout="constrained")[1]
    ax.tick_params(which="both", direction="in", top=True, right=True)
    return ax


def finished(ax: Axes, output: FilePath | None) -> Figure:
    figure: Any = ax.figure.figure
    if output is not None:
        path = Path(output)
        if path.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
            raise InvalidInput(f"{path} must end in the name of a format, such as .pdf or .png")
        drawn = io.BytesIO()  # a failure while drawing leaves the file as it was
        figure.savefig(drawn, format=path.suffix[1:].lower(), dpi=200)
        path.write_bytes(drawn.getvalue())
    assert isinstance(figure, Figure)
    return figure


def refuse_keywords(keywords: Mapping[str, object]) -> None:
    for key in keywords:
        raise InvalidInput(f"{key} cannot change a result that is already computed; give the result or keywords")

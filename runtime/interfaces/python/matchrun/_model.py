"""A model of your own."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _core

__all__ = ["Model", "ModelCheck", "import_model"]


def _asked(*words: str, **options: list[str]) -> Any:
    return _core.command("model", {"action": list(words), **options}, None)[0]


@dataclass(frozen=True)
class ModelCheck:
    """True if no check fails."""

    findings: list[dict[str, str]]
    """Each has check, result, entry and detail. The result is passed, failed, exempt or left out."""
    unseen: list[str]
    """What these checks cannot see."""

    @property
    def passed(self) -> bool:
        return all(finding["result"] != "failed" for finding in self.findings)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        lines = [f"{x['result']:9} {x['check']} {x['entry']}".rstrip() + f": {x['detail']}" for x in self.findings]
        return "\n".join([*lines, *self.unseen])


class Model:
    """A shipped model by its name, or a model file. It holds the text, and needs the file no more."""

    name: str
    text: str
    hash: str
    defaults: dict[str, float]
    """Of its parameters and new couplings."""
    path: str
    """For messages and outputs; empty for a shipped model."""

    def __init__(self, name_or_path: str | os.PathLike[str]) -> None:
        self._take(_asked("show", os.fsdecode(name_or_path)))

    @classmethod
    def from_text(cls, text: str, path: str = "") -> Model:
        model = cls.__new__(cls)
        model._take(_asked("show", path, text=[text]))
        return model

    def _take(self, found: Mapping[str, Any]) -> None:
        self.name, self.text, self.hash, self.path = (found[key] for key in ("name", "text", "hash", "path"))
        self.defaults = found["defaults"]

    def check(self) -> ModelCheck:
        """The exact identities that it must obey."""
        found = _asked("check", self.path, text=[self.text])
        return ModelCheck(found["findings"], found["unseen"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and other.text == self.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"Model({self.name!r}, defaults={self.defaults})"


def import_model(
    path: str | os.PathLike[str], *, map: str | Mapping[str, str] | None = None, replace: bool = False
) -> Model:
    """From the Wolfram file of PyR@TE 3, or SARAH's folder RGEs. A comment in its text says what was found.

    map      names, factors and diagonals, as in {"Yn": "diag(0,0,yn)", "l1": "2*lambda"}
    replace  whether to keep the whole beta functions, as a supersymmetric model needs
    """
    entries = [map] if isinstance(map, str) else [f"{theirs}={ours}" for theirs, ours in (map or {}).items()]
    switches: dict[str, list[str]] = {"replace": []} if replace else {}
    return Model.from_text(_asked("import", os.fsdecode(path), map=entries, **switches)["text"])

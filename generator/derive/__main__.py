"""python -m derive: derives, checks and writes the primary threshold formulas."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from derive.derivation import derive
from derive.errors import DerivationError


def write_files(output: Path, files: Mapping[Path, str]) -> None:
    """Each file appears whole or not at all. One that is unchanged keeps its time stamp, and causes no rebuild."""
    for path in differing_files(output, files):
        target = output / path
        target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = target.with_suffix(".unfinished")
        unfinished.write_bytes(files[path].encode())
        unfinished.replace(target)


def differing_files(output: Path, files: Mapping[Path, str]) -> list[Path]:
    return [
        path
        for path, text in sorted(files.items())
        if not (output / path).is_file() or (output / path).read_bytes() != text.encode()
    ]


def _arguments(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="derive", description="Derives the primary threshold formulas.")
    parser.add_argument("--work", type=Path, required=True, help="the folder for the intermediate files")
    parser.add_argument("--output", type=Path, required=True, help="the formulas folder; its rg/ is read")
    parser.add_argument("--check", action="store_true", help="write nothing; fail if a file there differs")
    parser.add_argument("--thorough", action="store_true", help="add the slow gauge checks and powers of p^2")
    return parser.parse_args(words)


def _report(message: str) -> None:
    print(f"derive: {message}", file=sys.stderr, flush=True)


def main(words: Sequence[str] | None = None) -> int:
    arguments = _arguments(words)
    try:
        files = derive(arguments.work, arguments.output / "rg", arguments.thorough, _report)
        differing = differing_files(arguments.output, files)
        if not arguments.check:
            write_files(arguments.output, files)
    except (DerivationError, OSError) as error:
        _report(f"error: {error}")
        return 1
    for path in differing:
        _report(f"{arguments.output / path} {'differs from the derivation' if arguments.check else 'written'}")
    _report(f"{len(files) - len(differing)} of {len(files)} files were up to date")
    return int(arguments.check and bool(differing))


if __name__ == "__main__":
    sys.exit(main())

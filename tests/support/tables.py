"""The tables in tests/data."""

import csv
import functools
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data"


@functools.cache
def rows_of(name):
    lines = (DATA / name).read_text().splitlines()
    return list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))

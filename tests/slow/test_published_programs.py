"""Many seeded programs, as mrgen reads them and as Mathics3 and FORM do."""

import pytest
from support import random_programs as programs


def test_wolfram_programs_mean_what_mathics_makes_of_them(mrgen, tmp_path):
    paths = programs.written(tmp_path, programs.wolfram_program, range(1000, 1400))
    assert {path: programs.by_mrgen(mrgen, path) for path in paths} == dict(
        zip(paths, programs.by_mathics(paths), strict=True)
    )


def test_form_programs_mean_what_form_makes_of_them(mrgen, tmp_path):
    paths = programs.written(tmp_path, programs.form_program, range(1000, 1500))
    assert {path: programs.by_mrgen(mrgen, path) for path in paths} == {path: programs.by_form(path) for path in paths}


@pytest.mark.parametrize(
    ("make", "steps"),
    [(programs.wolfram_program, programs.WOLFRAM_STEPS), (programs.form_program, programs.FORM_STEPS)],
    ids=["wolfram", "form"],
)
def test_no_change_of_a_number_goes_unnoticed(mrgen, tmp_path, make, steps):
    paths = programs.written(tmp_path, make, range(len(steps)))
    assert [change for path in paths for change in programs.unnoticed_changes(mrgen, path)] == []

"""Rational functions, expressions and series, and their text forms."""

import random
from fractions import Fraction

import pytest

from derive.beta_functions import evaluate as read_formula
from derive.beta_functions import published_running, read_beta_function
from derive.errors import DerivationError
from derive.expression import Function, constant, product, tadpole
from derive.formula_text import formula_entry, formula_file
from derive.model import Model
from derive.rational import EPSILON, polynomial, rational
from derive.series import ONE, Series
from derive.series_file import read_series, write_series
from numerics import FORMULAS, PAPER_POINT, evaluate

w, z, h, t = map(rational, "wzht")
BUBBLE = product(Function("B", ("0", "w"), "t"))
SERIES = ONE + Series(
    [
        ((1, 0), tadpole("w") / (w - z) + BUBBLE * EPSILON),
        ((0, 1), constant(Fraction(4, 3))),
        ((2, 0), BUBBLE * BUBBLE * -h),
    ]
)


def test_rational_functions_obey_the_field_axioms_and_stay_reduced():
    draw = random.Random(1)

    def linear():
        return sum(x * draw.randint(-2, 2) for x in (w, z, h)) + draw.randint(1, 3)

    for _ in range(50):
        x, y = linear() / linear(), linear() / (linear() * linear())
        for same in ((x + y) - y, (x * y) / y):
            assert same == x
            assert same.numerator.gcd(same.denominator).is_one()


def test_laurent_series():
    assert (w / (EPSILON * (1 - 2 * EPSILON))).laurent("ep", 1) == {-1: w, 0: 2 * w, 1: 4 * w}


def test_powers_of_a_series():
    root = SERIES ** Fraction(1, 2)
    assert root * root == SERIES
    assert SERIES * SERIES**-1 == ONE
    with pytest.raises(DerivationError, match="starts with 1"):
        (SERIES * 2) ** -1


def test_a_series_survives_its_file(tmp_path):
    write_series(tmp_path / "series", SERIES)
    assert read_series(tmp_path / "series") == SERIES


def test_a_formula_file_is_grouped_and_factored():
    value = tadpole("w") * polynomial("w^2 - z^2") / (-6 * h) + BUBBLE * rational("nH") + Fraction(1, 2)
    assert formula_file("Why.", [formula_entry("x.MS.t", (1, 0), value)]).splitlines()[2:] == [
        "# Why.",
        "name:      x.MS.t",
        "order:     1, 0",
        "variables: w, z, h, t, Q2, nH",
        "origin:    derived",
        "source:    make derive",
        "value:",
        "  - A(w) * (w + z)*(w - z)/(6*h)",
        "  + 1/2",
        "  + nH*B(0, w; t)",
    ]


def test_a_wrapped_formula_keeps_its_value():
    value = tadpole("h") * ((w - 2 * z + 3 * h - t) ** 6 + 1) / (z - w) ** 3 - BUBBLE / (4 * t - h)
    text = formula_entry("x", (1, 0), value).partition("value:")[2]
    assert max(map(len, text.splitlines())) <= 110
    assert abs(evaluate(text, PAPER_POINT) / evaluate(repr(value), PAPER_POINT) - 1) < 1e-50


def test_the_running_of_the_top_mass_in_qcd():
    assert published_running(FORMULAS / "rg", Model(), 2)["t"][0, 1] == constant(-8)


@pytest.mark.parametrize("text", ["unknown*2", "as^as", "1.5", "as +"])
def test_a_bad_beta_function_is_refused(text):
    with pytest.raises(DerivationError, match="cannot"):
        read_formula(text, {"as": w})


def test_a_missing_order_is_an_error():
    with pytest.raises(DerivationError, match="of order 9"):
        read_beta_function(FORMULAS / "rg", "at", 9)

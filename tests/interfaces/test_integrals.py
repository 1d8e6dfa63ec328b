"""The command `integral`, and with it the equations that the manual states."""

import operator
import re
from decimal import Decimal
from functools import cache

import mpmath
import pytest

NAMES = ["A", "Aeps", "B", "Beps", "I", "S", "T", "Tbar", "U", "V", "M"]
STEP = Decimal("1e-7")


@pytest.fixture(autouse=True)
def _forty_digits():
    with mpmath.workdps(40):
        yield


def test_keys_and_digits(matchrun):
    result = matchrun.json("integral", "B", 0, 0, "--s", 1, "--Q2", 1, number=mpmath.mpf)
    assert result["re"] == 2
    assert abs(result["im"] - mpmath.pi) <= result["error"] < 1e-18
    assert (result["inputs"]["integral"], result["inputs"]["s"]) == ("B", 1)
    wide = matchrun.json("integral", "M", 0, 0, 0, 0, 0, "--s", "-0.1", "--wide")
    assert abs(mpmath.mpf(wide["re"]) - 60 * mpmath.zeta(3)) < 1e-28


def test_decimals_are_exact(matchrun):
    result = matchrun.json("integral", "B", "0.01", "4e-2", "--s", "0.09", "--Q2", "0.01", "--wide")
    assert abs(mpmath.mpf(result["re"]) - 2 + 2 * mpmath.log(4) / 3) < 1e-29
    error = matchrun("integral", "V", "0.01", "0.04", 1, 1, "--s", "0.09", "--Q2", 1, status=3).stderr
    assert "V(0.01, 0.04, 1, 1; 0.09) diverges: s is the threshold" in error


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "no integral is named"),
        ("X 1 --Q2 1", "'X' is unknown"),
        ("B 1 --s 1 --Q2 1", "B takes 2 squared masses, not 1"),
        ("B 1 -2.5 --s 1 --Q2 1", "-2.5 must not be negative"),
        ("B 1 two --s 1 --Q2 1", "y = 'two' is not a number"),
        ("B 1 2 --Q2 1", "--s is missing"),
        ("B 1 2 --s 1", "--Q2 is missing"),
        ("B 1 2.5 --s 1 --Q2 -1", "Q2 = -1 must be"),
        ("B 1 2 --s nan --Q2 1", "finite"),
        ("A 1e150 --Q2 1", "1e100"),
    ],
)
def test_bad_input(matchrun, words, message):
    assert message in matchrun("integral", *words.split(), status=2).stderr


class Samples:
    """A function of s at five points, a STEP apart. Each derivative spoils the outermost two."""

    def __init__(self, values, at_zero=None):
        self.values, self.at_zero = list(values), at_zero

    def slope(self):
        return Samples((self.values[(k + 1) % 5] - self.values[k - 1]) / (2 * mpmath.mpf(str(STEP))) for k in range(5))

    def combine(self, other, operation):
        return Samples(map(operation, self.values, other.values if isinstance(other, Samples) else [other] * 5))

    def __neg__(self):
        return self * -1


for name in ("add", "sub", "mul", "truediv", "pow"):
    apply = getattr(operator, name)
    setattr(Samples, f"__{name}__", lambda self, other, f=apply: self.combine(other, f))
    setattr(Samples, f"__r{name}__", lambda self, other, f=apply: self.combine(other, lambda a, b: f(b, a)))


def symbols(matchrun, s):
    @cache
    def value(name, masses, at):
        result = matchrun.json("integral", name, *masses, "--s", at, "--Q2", 3, "--wide")
        return mpmath.mpc(result["re"], result["im"])

    def integral(name):
        def sample(*masses):
            if name in ("A", "Aeps", "I"):
                return value(name, masses, 0)
            return Samples((value(name, masses, at) for at in points), lambda: value(name, masses, 0))

        return sample

    points = [s + k * STEP for k in range(-2, 3)]
    masses = dict(zip("xyzuvabc", map(mpmath.mpf, (1, 2.25, 4, 0.5, 3, 1, 1.5, 2)), strict=True))
    operations = {"d": Samples.slope, "at0": lambda f: f.at_zero(), "s": Samples(mpmath.mpf(str(at)) for at in points)}
    return {name: integral(name) for name in NAMES} | masses | operations


@pytest.mark.parametrize("s", ["-2", "10", "30"])
def test_the_equations_of_the_manual(matchrun, root, s):
    block = (root / "runtime/integrals/README.md").read_text().split("```text\n")[1].split("```")[0]
    known, checked = symbols(matchrun, Decimal(s)), set()
    for line in re.findall(r"^[^#\n].*", block.replace("\n    ", " ").replace("^", "**"), re.MULTILINE):
        label, left, right = re.fullmatch(r"(?:\((\d+)\) )?(.*) = (.*)", line).groups()
        if label:
            first, second = (eval(side, known).values[2] for side in (left, right))
            assert abs(first - second) < 1e-12 * abs(first), line
            checked.add(int(label))
        else:
            name, _, parameters = left.rstrip(")").partition("(")
            known[name] = eval(f"lambda {parameters}: {right}" if parameters else right, known)
    assert checked == set(range(1, 11))


def test_the_three_loop_integrals_in_the_program_and_in_a_formula(matchrun, mrgen, tmp_path):
    """H of equal masses is the D6 of hep-th/9803091."""
    exact = Decimal("-10.03527847976878917191470068515890")
    assert matchrun.json("integral", "H", *[1] * 6, "--Q2", 1)["re"] == pytest.approx(float(exact), rel=1e-15)
    wide = matchrun.json("integral", "H", *[3] * 6, "--Q2", 3, "--wide")
    assert abs(Decimal(wide["re"]) - exact) <= wide["error"] < 1e-26
    calls = {"E": "x, y, 0, x", "F": "y, x, 0, 0", "Fbar": "0, x, y, y", "G": "0, x, y, x, x", "H": "x, y, 0, x, y, y"}
    head = "format: 1\nname: a\norder: 1\nvariables: x, y, E, Q2\norigin: by hand\nsource: a test\nvalue: E*"
    for name, masses in calls.items():
        (tmp_path / "a.formula").write_text(f"{head}{name}({masses})\n")
        value = mrgen("eval", "a[1]", "--formulas", tmp_path, "--at", "x=2,y=5,E=1,Q2=3", "--digits", 20).stdout
        numbers = masses.replace("x", "2").replace("y", "5").split(", ")
        assert matchrun.json("integral", name, *numbers, "--Q2", 3)["re"] == pytest.approx(float(value), rel=1e-15)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("F 0 1 2 3 --Q2 1", 3, "F(0, 1, 2, 3) diverges"),
        ("G 1 2 -3 4 5 --Q2 1", 2, "the squared mass -3 must not be negative"),
        ("H 1 2 3 --Q2 1", 2, "H takes 6 squared masses, not 3"),
        ("E 1 2 3 4 --Q2 1 --s 2", 2, "--s has no meaning for E"),
    ],
)
def test_a_three_loop_integral_without_a_value(matchrun, words, status, message):
    assert message in matchrun("integral", *words.split(), status=status).stderr

"""The installed Wolfram package and rge.m, in one session of Mathics3, against the paper and the program."""

import json
import math
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

LOOP = (4 * math.pi) ** 2
EW = [(1, 0), (1, 1), (2, 0)]
PAPER = "4.4, 80, 91, 125, 173, 173"
MASSES = {"Mb": 4.5, "MW": 80, "MZ": 91, "MH": 125, "Mt": 173, "mu": 150}
START = {"g1": 0.46, "g2": 0.65, "gs": 1.17, "yb": 0.016, "yt": 0.94, "lambda": 0.126, "mphi": 131.5}
A, S, GF = 6e-4, 9e-3, 1.1663787e-5
P = ", ".join(map(str, MASSES.values()))
R = ", ".join(map(str, [*START.values(), 173]))
RULES = f"Thread[{{g1, g2, gs, yb, yt, lam, m, scale}} -> {{{R}}}]"
AT_POINT = f"/. {{aEW[150] -> {A}, aQCD[150] -> {S}, Gf -> 1.1663787*^-5}}"
MASS_FLAGS = [f"--{key}={value}" for key, value in MASSES.items()]
START_FLAGS = ["--mu=173", "--start=ytau=0", *(f"--start={key}={value}" for key, value in START.items())]


def qcd(loops):
    return [(0, j) for j in range(1, loops + 1)]


def interleaved(x, y, particle):
    return [(head, quantity, particle, order) for order in EW for head, quantity in ((x, "x"), (y, "y"))]


def listed(head, quantity, particle, orders):
    return [(head, quantity, particle, order) for order in orders]


ON_SHELL_RULES = {
    "XW": interleaved("xW", "yW", "W"),
    "XZ": interleaved("xZ", "yZ", "Z"),
    "XH": interleaved("xH", "yH", "H"),
    "Xt": interleaved("xt", "yT", "t"),
    "Xb": interleaved("xb", "yB", "b"),
    "XtQCD": listed("xt", "x", "t", qcd(4)) + listed("yT", "y", "t", qcd(4)),
    "XbQCD": listed("xb", "x", "b", qcd(3)) + listed("yB", "y", "b", qcd(3)),
    "dROS": listed("dr", "dr", None, EW),
    "dalphaGF": listed("daGF", "alphaGF", None, EW),
}
RUNNING_RULES = {
    "XMMW": listed("xMMW", "x", "W", EW),
    "XMMZ": listed("xMMZ", "x", "Z", EW),
    "XMMH": listed("xMMH", "x", "H", EW),
    "XMT": listed("xMT", "x", "t", EW),
    "XMB": listed("xMB", "x", "b", EW),
    "XMTQCD": listed("xMT", "x", "t", qcd(3)),
    "XMBQCD": listed("xMB", "x", "b", qcd(2)),
    "XdRbar": listed("xdRbar", "dr", None, EW),
}
RATIOS = {"mmWMMW": "W", "mmZMMZ": "Z", "mmHMMH": "H", "mtMt": "t", "mbMb": "b"}
POLES = {"MW": ("MW", 0), "MZ": ("MZ", 0), "MH": ("MH", 0), "MT": ("Mt", 3), "MB": ("Mb", 2), "GF": ("GF", 0)}
BAD = {
    'XW["4; touch made", 80, 91, 125, 173, 173]': "is not a real number",
    f'XW[{P}, "$(touch made)"]': "is not an integer",
    "XW[4, 80 + I, 91, 125, 173, 173]": "is not a real number",
    "XW[4, 80, 91, 125, 173, Infinity]": "is not a real number",
    "XW[4, 95, 91, 125, 173, 173]": "must be below",
    "XW[4, 80, 91]": "do not fit",
    "Xb[0, 80, 91, 125, 173, 173]": "is not available here",
    f'mtMt[{P}, "Included" -> {{}}]': "there is no option",
    f'mtMt[{P}, "IncludedCorrections" -> {{"all"}}]': "must be a list of EW",
    f'mtMt[{P}, "IncludedCorrections" -> {{EW[7]}}]': "is not available here",
    f'P2MS[{P}, "QCD" -> 9]': "from 0 to 4",
    "MW[{g1 -> 0.4}]": "give no number for",
    "XMT[0.46, 0.65, 1.17, 0, 0.94, -0.1, 131, 173]": "must be positive",
    "RunQCD[0.01, 0.118, 91, 4, 5]": "GeV",
    'Block[{$MatchrunProgram = "/no/such program"}, RunQCD[10, 0.118, 91, 4, 5]]': "such program",
}
RGE_POINT = {"g1": 1.1, "g2": 1.3, "gs": 1.7, "yt": 1.4, "yb": 0.9, "ytau": 0.7, "lambda": 1.2}
RGE_VALUES = "{" + "".join(f"{(x if key == 'lambda' else x * x) / LOOP:.20f}, " for key, x in RGE_POINT.items()) + "9}"

CALLS = {
    "paper W": f"CoefficientList[mmWMMW[{PAPER}] /. {{aEW[173] -> a, aQCD[173] -> a^2}}, a]",
    "paper t": f'Xt[{PAPER}, "AsPublished" -> True]',
    "paper t by default": f"Block[{{$AsPublished = True}}, Xt[{PAPER}]]",
    "corrected t": f"Xt[{PAPER}]",
    "tags": f"dROS[{P}, 3, 2]",
    **{name: f"{name}[{P}]" for name in ON_SHELL_RULES},
    **{name: f"{name}[{R}]" for name in [*RUNNING_RULES, *POLES]},
    **{name: f"{name}[{P}] {AT_POINT}" for name in [*RATIOS, "a1", "a2", "at", "ab", "alam", "vev", "alphaGF"]},
    "chosen orders": f'mtMt[{P}, "IncludedCorrections" -> {{QCD[2], MIXED[1, 1]}}] {AT_POINT}',
    "MT of rules": f'MT[{RULES}, "IncludedCorrections" -> {{QCD[1], EW[1]}}]',
    "P2MS": f"P2MS[{P}]",
    "P2MS options": f'P2MS[{P}, "EW" -> 1, "Mixed" -> 2, "QCD" -> 2, "asMZ" -> 0.117]',
    "RunSM": f"RunSM[{R}, 10^16]",
    "RunSM of rules": f"RunSM[{RULES}, 10^16]",
    "RunSMwithBetas": f"RunSMwithBetas[{R}, 50]",
    "RunSMcouplings": f"RunSMcouplings[{RULES}, 10^16, 2]",
    "RunQCD": "RunQCD[10, 0.118, 91, 3, 4]",
    "RunQCDnf6": "{RunQCDnf6[1000, 0.118, 91, 4, 173], RunQCDnf6[1000, 0.118, 91, 3, 173, 80]}",
    "waits": "Head /@ {XW[4, 80, 91, x, 173, 173], a1[0]}",
    **{call: call for call in BAD},
    "rge": f'(Get["rge.m"]; Last /@ RGE[t] /. SMSubs /. Thread[Through[CouplingsWithMphi[t]] -> {RGE_VALUES}])',
    "unknowns": "(First /@ RGE[t]) === Through[(Derivative[1] /@ CouplingsWithMphi)[t]]",
    "loop counter": "CoefficientList[beta[as] /. SMSubs /. Thread[{a1, a2, at, ab, atau, alam} -> 0] /. as -> 1, h]",
}

# Numbers keep all their digits; a rule becomes a pair.
PRELUDE = """
json[x_List] := "[" <> StringJoin[Riffle[json /@ x, ","]] <> "]";
json[x_Rule] := json[List @@ x];
json[x_?NumericQ] := ToString[Floor[x*2^120]*5^120] <> "e-120";
json[x_] := "\\"" <> StringReplace[ToString[x, InputForm], "\\"" -> "'"] <> "\\"";
"""


class Session:
    def __init__(self, output, folder):
        self.folder = folder
        self.values = {}
        self.printed = {}
        for name, part in zip(["example", *CALLS], output.split("@end\n")[:-1], strict=True):
            self.printed[name], value = part.split("@value")
            self.values[name] = value

    def get(self, name, number=float, warning=""):
        assert warning in self.printed[name]
        assert self.printed[name].count("\n") == bool(warning)
        return json.loads(self.values[name], parse_float=number)


@pytest.fixture(scope="module")
def session(root, prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wolfram")
    moved = shutil.copytree(prefix / "share/matchrun/wolfram", folder / "it's here/share/matchrun/wolfram")
    (folder / "it's here/bin").symlink_to(prefix / "bin")
    calls = [f'Get["{root}/examples/wolfram/running.m"]', *CALLS.values()]
    lines = [f'AppendTo[$Path, "{moved}"];', PRELUDE]
    lines += [f'Print["@value", json[{call}], "@end"];' for call in calls]
    (folder / "session.m").write_text("\n".join(lines))
    command = [Path(sys.executable).with_name("mathics3"), "--quiet", "--file", "session.m"]
    output = subprocess.check_output(command, cwd=folder, stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT, text=True)
    return Session(output, folder)


def coefficients(matchrun, *flags, number=float):
    found = matchrun.json("coefficients", *flags, number=number)["coefficients"]
    return {(c["quantity"], c["particle"], (c["i"], c["j"])): c["value"] for c in found}


@pytest.fixture(scope="module")
def on_shell(matchrun):
    return coefficients(matchrun, *MASS_FLAGS)


def close(value, tolerance=1e-12):
    return pytest.approx(value, rel=tolerance, abs=0)


def rules(table, entries):
    return [
        [f"{head}[{i}, {j}]", close(table[quantity, particle, (i, j)], 1e-11)]
        for head, quantity, particle, (i, j) in entries
    ]


def series(table, quantity, particle, orders=EW, a=A):
    return 1 + sum(table[quantity, particle, (i, j)] * a**i * S**j for i, j in orders)


def test_the_output_in_the_paper(session):
    one, x10, x20, x11 = session.get("paper W")
    assert [one, x10, x11] == close([1, 185.3545315192623037, 563.188663413438646], 1e-13)
    # The paper has -19207.766, which holds the rounding noise of a two-loop integral; see docs/coming-from-mr.md.
    assert x20 == close(-19205.34976909833)
    top = {
        "xt[1, 0]": 108.36879199119430404,
        "yT[1, 0]": 2.1032409021919717513,
        "xt[1, 1]": -412.09726673991774271,
        "yT[1, 1]": -79.271276023543769118,
        "xt[2, 0]": -13725.00152946124629,
        "yT[2, 0]": 685.749556148969868,
    }
    assert session.get("paper t") == [[head, close(value)] for head, value in top.items()]
    assert session.get("paper t by default") == session.get("paper t")
    assert dict(session.get("corrected t")) == close(top | {"yT[2, 0]": 598.5326871314195})


@pytest.mark.parametrize("name", ON_SHELL_RULES)
def test_coefficients_from_pole_masses(session, on_shell, name):
    assert session.get(name) == rules(on_shell, ON_SHELL_RULES[name])


def test_tags(session, matchrun):
    table = coefficients(matchrun, *MASS_FLAGS, "--nL=3", "--nH=2")
    assert session.get("tags") == rules(table, ON_SHELL_RULES["dROS"])


def test_more_digits_than_a_double_arrive(session, matchrun):
    expected = coefficients(matchrun, *MASS_FLAGS, "--ew-loops=0", number=Decimal)["x", "t", (0, 2)]
    assert abs(dict(session.get("XtQCD", Decimal))["xt[0, 2]"] / expected - 1) < Decimal("2e-19")


def test_coefficients_from_running_parameters(session, matchrun):
    g1, g2, _, yb, yt, quartic, mphi = START.values()
    v = mphi / math.sqrt(2 * quartic)
    masses = [yb * v / 2**0.5, g2 * v / 2, math.sqrt(g2**2 + 0.6 * g1**2) * v / 2, mphi, yt * v / 2**0.5, 173]
    table = coefficients(matchrun, "--scheme=MS", *(f"--{key}={x}" for key, x in zip(MASSES, masses, strict=True)))
    for name, entries in RUNNING_RULES.items():
        assert session.get(name) == rules(table, entries)


def test_series(session, on_shell):
    for name, particle in RATIOS.items():
        assert session.get(name) == close(series(on_shell, "x", particle))
    assert session.get("chosen orders") == close(series(on_shell, "x", "t", [(0, 2), (1, 1)]))


def test_couplings(session, on_shell):
    w, z, higgs = (series(on_shell, "y", name) * MASSES["M" + name] ** 2 for name in "WZH")
    tree_alpha = 2**0.5 * GF * 80**2 * (1 - (80 / 91) ** 2) / math.pi
    expected = {
        "a1": 5 / 3 * 2**2.5 * GF * (z - w) / LOOP,
        "a2": 2**2.5 * GF * w / LOOP,
        "alam": 2**-0.5 * GF * higgs / LOOP,
        "at": 2**1.5 * GF * (173 * series(on_shell, "y", "t", EW + qcd(3))) ** 2 / LOOP,
        "ab": 2**1.5 * GF * (4.5 * series(on_shell, "y", "b", EW + qcd(2))) ** 2 / LOOP,
        "vev": math.sqrt(series(on_shell, "dr", None) / (2**0.5 * GF)),
        "alphaGF": tree_alpha * series(on_shell, "alphaGF", None, a=tree_alpha / (4 * math.pi)),
    }
    assert {name: session.get(name) for name in expected} == close(expected)


def six_flavours(matchrun, to, start, loops, decoupling=173):
    above = ["--alphas", start, "--from=91", "--nf=5", f"--thresholds=173@{decoupling}", "--to=500", "--loops", loops]
    high = matchrun.json("alphas", *above)["alphas"]
    return matchrun.json("alphas", "--alphas", high, "--from=500", "--nf=6", "--to", to, "--loops", loops)["alphas"]


@pytest.mark.parametrize(
    ("name", "start", "orders"), [("P2MS", 0.1185, []), ("P2MS options", 0.117, ["--without=2,0", "--qcd-loops=2"])]
)
def test_matching(session, matchrun, name, start, orders):
    alphas = six_flavours(matchrun, 150, start, 4)
    p = matchrun.json("match", "--preset=paper", "--alpha=series", "--alphas-mu", alphas, *MASS_FLAGS, *orders)
    p = p["parameters"]
    values = [*(p[key] ** 2 / LOOP for key in ("g1", "g2", "gs", "yt", "yb")), p["lambda"] / LOOP, p["mphi"]]
    heads = ["a10", "a20", "as0", "at0", "ab0", "alam0", "mphi0"]
    assert session.get(name) == [[head, close(value)] for head, value in zip(heads, values, strict=True)]


def test_poles(session, matchrun):
    for name, (key, loops) in POLES.items():
        expected = matchrun.json("poles", *START_FLAGS, "--qcd-loops", loops)["poles"][key]
        assert session.get(name, warning="truncation error") == close(expected)
    one_loop = matchrun.json("poles", *START_FLAGS, "--qcd-loops=1", "--ew-loops=1")["poles"]
    assert session.get("MT of rules", warning="truncation error") == close(one_loop["Mt"])


def test_running(session, matchrun):
    def run(to, loops):
        found = matchrun.json("run", *START_FLAGS, "--to", to, "--rg-loops", loops, "--derivatives")
        return [[found[part][0][key] for key in [*START, "mu"]] for part in ("trajectory", "derivatives")]

    names = ["g1", "g2", "gs", "yb", "yt", "lam", "m", "scale"]
    assert session.get("RunSM") == close(run(1e16, 3)[0])
    assert session.get("RunSM of rules") == [list(pair) for pair in zip(names, session.get("RunSM"), strict=True)]
    two_loops = zip(names, run(1e16, 2)[0], strict=True)
    assert session.get("RunSMcouplings") == [[name, close(value)] for name, value in two_loops if name != "m"]

    values, slopes = run(50, 3)
    factors = [2 * value / LOOP for value in values[:5]] + [1 / LOOP, 1]
    pairs = [close([values[i], slopes[i] * factor]) for i, factor in enumerate(factors)]
    assert session.get("RunSMwithBetas") == [*pairs, 50]


def test_strong_coupling(session, matchrun):
    fixed = matchrun.json("alphas", "--alphas=0.118", "--from=91", "--to=10", "--loops=3", "--nf=4")["alphas"]
    assert session.get("RunQCD") == close(fixed)
    expected = [six_flavours(matchrun, 1000, 0.118, 4), six_flavours(matchrun, 1000, 0.118, 3, 80)]
    assert session.get("RunQCDnf6") == close(expected)


@pytest.mark.parametrize("call", BAD)
def test_bad_input_gives_a_message_and_fails(session, call):
    assert session.values[call] == '"$Failed"'
    assert "::mrfail" in session.printed[call]
    assert BAD[call] in session.printed[call]
    assert not (session.folder / "made").exists()


def test_a_symbol_waits_for_its_value(session):
    assert session.get("waits") == ["XW", "a1"]


def test_rge_agrees_with_the_kernels(session, matchrun):
    start = [f"--start={key}={value}" for key, value in RGE_POINT.items()]
    found = matchrun.json("run", *start, "--start=mphi=9", "--mu=100", "--to=100", "--rg-loops=3", "--derivatives")
    slopes = found["derivatives"][0]
    expected = [slopes[key] * (1 if key == "lambda" else 2 * x) / LOOP for key, x in RGE_POINT.items()]
    assert session.get("rge") == close([*expected, slopes["mphi"]])
    assert session.get("unknowns") == "True"
    assert session.get("loop counter") == close([0, 0, -7, 0, -26, 0, 65 / 2])


def test_example(session, matchrun):
    alphas = matchrun.json("alphas", "--preset=paper", "--to=173.21", "--loops=4")["alphas"]
    flags = ["--preset=paper", "--alpha=series", "--alphas-mu", alphas, "--rg-loops=3", "--to=1e20"]
    assert "::" not in session.printed["example"]
    printed = session.printed["example"].split("lambda(1e20 GeV) = ")[1]
    assert float(printed) == close(matchrun.json("run", *flags)["trajectory"][0]["lambda"], 1e-11)
    assert "<polyline" in (session.folder / "lambda.svg").read_text()

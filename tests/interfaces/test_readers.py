"""A reader uses all of its input, or says what it left."""

import csv
import io
import json
import random
import re

import pytest

START = "gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"


@pytest.fixture
def given(matchrun, tmp_path):
    """Runs the words, with the path of a file of that content after them."""

    def run(words, name, content, status=0):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return matchrun(*words.split(), tmp_path / name, status=status)

    return run


def columns(done, *names):
    return [tuple(row[name] for name in names) for row in csv.DictReader(io.StringIO(done.stdout))]


@pytest.mark.parametrize(
    "table",
    [
        "# MH Mt\n# Mt in GeV\n125 172\n",
        "# MH Mt\n# Mt only\n125 172\n",
        "# Mt MH are varied\n## MH Mt\n125 172\n",
        "Scan over Mt\n# MH Mt\n125 172\n",
        "Mt [GeV]  MH [GeV]\n172  125\n",
        "MH [GeV]  Mt [GeV]  width\n125  172  150\n",
        "# MH (GeV) Mt / GeV GF [GeV^-2]\n125 172 1.166e-5\n",
        '"Mt" "MH"\n"1" 172 125\n',
        '"Mt","MH"\n"1",172,125\n',
        'Mt,MH,GF\n172(1),125 +- 0.1,"1.166e-5 GeV^-2"\n',
        "Mt,MH,mc_msbar\n172,125,1.27\n",
        "# Mt MH\n# Mt MH\n172 125\n# Mt MH\n# vary Mt\n",
        "Mt [GeV] MH\n172 125\nMt [GeV] MH\n",
    ],
)
def test_a_header_is_read_as_a_person_reads_it(given, table):
    assert columns(given("scan --points", "t.txt", table), "Mt", "MH", "status") == [("172", "125", "ok")]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("# Mt MH\n171 124\n# MH Mt\n125 172\n", "t.txt:3: a second header"),
        ("Mt,MH\n171,124\nMH,Mt\n125,172\n", "t.txt:3: a second header"),
        ("Mt MH\n171 124\n# Mt alphas\n172 0.1\n", "t.txt:3: a second header"),
        ("# Mt MH\n# MH Mt\n125 172\n", "t.txt:1: this line and line 2 could both be the header"),
        ("Mt [MeV] MH\n172000 125\n", "did you mean 'Mt'?"),
        ("# text\n" * 1000 + "Mt\n172\n", "limit of 1000 lines"),
        ("Mt" + ",x" * 10_000 + "\n172\n", "t.txt:1: more columns than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_doubtful_header_is_refused(given, table, message):
    assert message in given("scan --points", "t.txt", table, status=2).stderr


def test_a_name_of_two_words_does_not_shift_the_columns(given):
    ((status,),) = columns(given("scan --points", "t.txt", "decay width Mt x y\n1.5 172 173 174\n"), "status")
    assert "the row has 4 fields" in status


def test_rows_that_start_with_a_hash(given):
    done = given("scan --points", "t.csv", "Mt,MH\n171,125\n#N/A,125\n#DIV/0!,126\n173,125\n#174,125\n")
    assert [status == "ok" for (status,) in columns(done, "status")] == [True, False, False, True]
    assert "t.csv:6: from here on, rows that start with '#' are left out" in done.stderr
    assert columns(given("scan --points", "t.csv", "label,Mt\n#BP1,171\nBP2,172\n"), "label") == [("#BP1",), ("BP2",)]


@pytest.mark.parametrize("mu", ["10,000", "10.000"])
def test_a_possible_thousands_separator_is_named(given, mu):
    assert "thousands separator" in given("scan --points", "t.csv", f"Mt;mu\n172,5;{mu}\n").stderr


def test_windows_1252_keeps_its_characters(given):
    label = "\u201cbest\u201d \u2013 5\u20ac M\u00fcller\u2019s"
    assert columns(given("scan --points", "t.csv", f"label,Mt\n{label},172\n".encode("cp1252")), "label") == [(label,)]


def test_the_points_are_not_overwritten_by_the_renamed_output(given, tmp_path):
    (tmp_path / "s.csv").write_text("older results")
    done = given(f"scan --output {tmp_path}/s.csv --points", "s.csv.previous", "Mt\n172\n", status=2)
    assert "would be renamed" in done.stderr
    assert (tmp_path / "s.csv.previous").read_text() == "Mt\n172\n"


@pytest.mark.parametrize(
    ("name", "card"),
    [
        ("a.json", '{"inputs": {"Mt": 171.0}, "MH": 124, "notes": "for Fig. 2", "author": "me"}'),
        ("a.json", '{"notes": ["a", "b"], "Mt": 171, "MH": "124(1) GeV"}'),
        ("a.slha", "Block SMINPUTS\n 6 171\nBlock DMINPUTS\n 1 0.5\nBlock MASS\n 25 124\n"),
        ("a.dat", "<slha>\nBlock MASS\n 6 1.71e2\n 25 124\n</slha>\n"),
        ("a.lhe", "<header>\n1 2\n<slha>\nBlock MASS\n 6 171\n 25 124\n</slha>\n<init>\n 6 9\n</init>\n"),
        ("a.csv", "Mt,171\nMH,124\n"),
        ("a.csv", "name;value;unit\nMt;171,0;GeV\nMH;124;GeV\n"),
        ("a.tsv", "preset\tpdg2026\nMt\t171\nMH\t124\n"),
        ("a.dat", "SMDR_Mt_pole 171\nSMDR_Mh_pole  124;\n"),
    ],
)
def test_ordinary_cards(given, name, card):
    inputs = json.loads(given("match --format json --input", name, card).stdout)["inputs"]
    assert (inputs["Mt"], inputs["MH"]) == (171, 124)


@pytest.mark.parametrize(
    ("flag", "text", "value", "error"),
    [
        ("Mt", "172.57(29)", 172.57, 0.29),
        ("Mt", "172.6(1.2) GeV", 172.6, 1.2),
        ("Mt", "173(2)", 173, 2),
        ("GF", "1.1663788(6)e-5 GeV^-2", 1.1663788e-5, 6e-12),
        ("GF", "1.166e-5 +- 1e-9 /GeV^2", 1.166e-5, 1e-9),
    ],
)
def test_numbers_as_papers_print_them(matchrun, flag, text, value, error):
    inputs = matchrun.json("match", f"--{flag}", text, "--uncertainty")["inputs"]
    assert (inputs[flag], inputs["error"][flag]) == (value, error)


def test_a_unit_must_be_that_of_the_input(matchrun):
    assert "is not a number" in matchrun("match", "--Mt", "172 GeV^-2", status=2).stderr


def test_another_quarks_mass_is_no_slip(given):
    assert "did you mean" not in given("match --input", "a.toml", "ms_msbar = 0.093\n", status=2).stderr


def test_the_running_blocks_of_a_spectrum_are_a_start(matchrun, given, root):
    spectrum = root / "tests/data/inputs/spectrum.slha"
    (at,) = matchrun.json("run", "--input", spectrum, "--start", "lambda=0.1,mphi=130", "--to", 1000)["trajectory"]
    assert [at[key] for key in ("gp", "g2", "gs", "yt")] == pytest.approx([0.3624, 0.643, 1.061, 0.853], rel=1e-15)
    blocks = "Block" + matchrun("run", "--to", "1e3,1e4", "--format", "slha").stdout.split("Block", 3)[3]
    done = given("run --to 1e4 --format json --input", "a.slha", blocks)
    assert json.loads(done.stdout)["trajectory"][0] == pytest.approx(matchrun.json("run", "--to", 1e4)["trajectory"][0])
    assert "block GAUGE at further scales" in done.stderr


@pytest.mark.parametrize(
    ("name", "card", "message"),
    [
        ("a.toml", "mt = 162.7\n", "for mt(mt), give mt_msbar"),
        ("a.toml", f"start = '{START.replace('0.358', '0.463')}'\n", "gp = 0.463 looks like g1"),
        ("a.slha", "Block MASS\n 23 91.1876\n 24 79.824\n", "tree-level value"),
        ("a.slha", "Block MASS\n 23 91.188\n 24 80.419002\n", "tree-level value"),
        ("a.slha", "Block SPINFO\n 4 no convergence\nBlock MASS\n 25 98.1\n", "must not be used: no convergence"),
        ("a.dat", "SMDR_MW_PDG = 80.35;\n", "is taken as a measurement"),
        ("a.json", '{"inputs": {"Mt": 171}, "parameters": {"MH": 120}}', "parameters is not used"),
        ("a.json", '{"inputs": {"Mt": 171, "schemes": {"Mt": ""}}, "trajectory": [], "MH": 120}', "MH is not used"),
        ("a.csv", "Mt,171,top\n", "a.csv:1: 'top' is not used"),
        ("a.toml", "MH = 1000\n", "the last order"),
        ("a.toml", "mu = 1000\n", "the last order of the series y.OS.H is 14%"),
    ],
)
def test_what_earns_a_warning(given, name, card, message):
    assert message in given("run --to 172.6 --input", name, card).stderr


@pytest.mark.parametrize("mu", [86.3, 345.2])
def test_the_usual_matching_scales_earn_none(matchrun, mu):
    assert matchrun("match", "--mu", mu).stderr == ""


def test_a_scan_warns_once_of_a_slip(matchrun):
    done = matchrun("scan", "--grid", "Mt=161:165:5")
    assert (done.stderr.count("mt_msbar"), done.stdout.count("mt_msbar")) == (1, 0)


@pytest.mark.parametrize("mu", [86, 172.6, 345])
def test_poles_says_how_large_its_error_is(matchrun, mu):
    matched = matchrun.json("match", "--mu", mu)
    start = ",".join(f"{key}={matched['parameters'][key]}" for key in re.findall(r"(\w+)=", START))
    back = matchrun.json("poles", "--mu", mu, "--start", start)
    said = re.search(r"about (\S+) GeV in MZ and (\S+)% in GF", back["notes"][-1])
    true, found = matched["inputs"], back["poles"]
    errors = [abs(found["MZ"] - true["MZ"]), 100 * abs(found["GF"] / true["GF"] - 1)]
    assert [float(size) for size in said.groups()] == pytest.approx(errors, rel=0.5)


def test_the_boundary_and_the_sign_follow_the_verdict(matchrun):
    found = matchrun.json("boundary", "--grid", "MH=125,150")
    light, heavy = found["boundary"]
    assert light["stable_Mt"] == light["critical_Mt"]
    assert heavy["stable_Mt"] > heavy["critical_Mt"] + 0.1
    assert "above the Planck mass" in found["notes"][0]
    for shift, verdict in ((-0.002, "stable"), (0.002, "metastable")):
        point = matchrun.json("stability", "--MH", 150, "--Mt", heavy["stable_Mt"] + shift, "--uncertainty")
        assert (point["verdict"], point["sigmas_from_stability"] > 0) == (verdict, shift > 0)


SAMPLES = {
    "a.toml": "Mt = 172.5\nMH = '125.2 +- 0.3'\nmu = 150.5\nto = [1000.5]\n[error]\nMW = 0.02\n",
    "a.json": '{"inputs": {"Mt": 172.5, "MH": {"value": 125.2, "error": 0.3}}, "alphas": 0.119, "notes": 1.5}',
    "a.slha": "Block SMINPUTS\n 1 127.9\n 3 0.119\n 6 172.5\nBlock MASS\n 6 172.4\n 25 125.2\n 35 500.5\n",
    "a.dat": "SMDR_Mt_pole = 172.5;\nSMDR_mbmb 4.19\nSMDR_mcmc = 1.27;\nSMDR_yt_in = 0.93;\n",
    "a.csv": "Mt,172.5\nMH,125.2,0.5\n",
    "a.tsv": "Mt\tMH\twidth\n172.5\t125.2\t1.5\n",
    "points.txt": "# label Mt [GeV] MH\n#a1 172.5 125.2\n2.5 171.5(3) 124.5\n# b 170.5 123.5\n",
}
# The values above that no result uses, and the words that must say so.
UNUSED = {
    "1.5": "notes is not used|width",
    "127.9": "SMINPUTS 1",
    "172.4": "in MASS is not used",
    "500.5": "other particles",
    "1.27": "mcmc",
    "0.93": "MS-bar parameters",
    "0.5": "is not used",
    "170.5": "left out",
    "123.5": "left out",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_change_to_any_value_changes_the_result_or_is_named(given, name):
    words = "scan --points" if name == "points.txt" else "run --uncertainty --rg-loops 1 --format csv --input"
    text, draw = SAMPLES[name], random.Random(1)
    before = given(words, name, text).stdout
    for number in re.finditer(r"\d+\.\d+", text):
        changed = f"{float(number[0]) * draw.uniform(1.001, 1.01):.5f}"
        done = given(words, name, text[: number.start()] + changed + text[number.end() :])
        assert done.stdout != before or re.search(UNUSED[number[0]], done.stderr), number[0]

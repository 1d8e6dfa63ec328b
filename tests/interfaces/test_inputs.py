"""Presets, input files and bad input."""

import json
import re

import pytest

START = "gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"


@pytest.fixture(scope="module")
def samples(root):
    return root / "tests/data/inputs"


@pytest.fixture
def read(matchrun, tmp_path):
    def run(content, name, *flags, status=0):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return matchrun("match", "--input", tmp_path / name, "--format", "json", *flags, status=status)

    return run


def parameters(done):
    return json.loads(done.stdout, parse_float=str)["parameters"]


def test_a_preset_converts_w_and_z_and_starts_from_the_running_bottom_mass(matchrun):
    inputs = matchrun.json("match", "--preset", "pdg2024", "--uncertainty")["inputs"]
    assert (80.3692 - inputs["MW"], 91.188 - inputs["MZ"]) == pytest.approx((0.027, 0.034), abs=5e-4)
    assert (inputs["mb_msbar"], inputs["Mt"], inputs["error"]["Mt"]) == (4.183, 172.57, 0.29)
    assert "MS-bar" in inputs["schemes"]["mb_msbar"]
    assert matchrun.json("match", "--preset", "paper")["parameters"]["ytau"] == 0


@pytest.mark.parametrize("name", ["sm.slha", "spectrum.slha", "point.toml", "point.json"])
def test_each_format_gives_the_bits_of_the_flags(matchrun, samples, name):
    flags = "--MW-bw 80.3692 --MZ-bw 91.188 --MH 125.2 --Mt 172.57 --mb-msbar 4.183 --GF 1.1663788e-5"
    expected = matchrun.json("match", *flags.split(), number=str)["parameters"]
    assert matchrun.json("match", "--input", samples / name, number=str)["parameters"] == expected


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("spectrum.slha", ["Breit-Wigner", "Mb = 4.87000000e+00 in MASS is not used", "block GAUGE", "decay tables"]),
        ("onshell.dat", ["MW is the preset's, and alpha is not used", "mcmc"]),
    ],
)
def test_what_a_file_has_in_vain_is_named(matchrun, samples, name, words):
    notes = matchrun("match", "--input", samples / name).stderr
    assert [word for word in words if word not in notes] == []


def test_the_later_wins_in_either_form(matchrun, samples):
    flags = ["--Mb", 4.9, "--input", samples / "partial.slha", "--preset", "pdg2014", "--Mt", 170]
    inputs = matchrun.json("match", *flags)["inputs"]
    assert (inputs["MH"], inputs["alphas"], inputs["Mt"], inputs["Mb"]) == (125.7, 0.1184, 170, 4.9)
    assert "mb_msbar" not in inputs


def test_toml_keeps_all_digits_and_takes_errors_in_each_spelling(read):
    text = 'MH = "125.2 \u00b1 0.5"\nMW_error = 0.1\nMt = {value = 172.500000000000001, error = 0.7}\n'
    inputs = json.loads(read(text, "a.toml", "--uncertainty").stdout, parse_float=str)["inputs"]
    assert (inputs["MH"], inputs["Mt"]) == ("125.2", "172.500000000000001")
    assert [inputs["error"][key] for key in ("MH", "MW", "Mt")] == ["0.5", "0.1", "0.7"]


def test_an_msbar_model_of_smdr_is_a_start(matchrun, samples):
    (point,) = matchrun.json("run", "--input", samples / "msbar.dat", "--to", 173.1)["trajectory"]
    assert (point["gp"], point["mphi"] ** 2 / 2) == pytest.approx((0.35853877, 8626.4809))


VARIATIONS = {
    "mark and CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "upper case": lambda text: text.upper().encode(),
    "blanks": lambda text: text.replace("\n", " \t\n\n  ").replace(" ", "\u00a0 ").encode(),
    "Fortran": lambda text: re.sub(r"172\.57\b|1\.72570000E\+02", "1.7257D+02", text).encode(),
}


@pytest.mark.parametrize("name", ["sm.slha", "onshell.dat", "point.toml", "point.json"])
def test_a_file_as_people_save_it_gives_the_clean_result(read, samples, name):
    text = (samples / name).read_text()
    clean = parameters(read(text, name))
    assert [kind for kind, vary in VARIATIONS.items() if parameters(read(vary(text), name)) != clean] == []


def test_slha_output_has_each_scale_and_reads_back(matchrun, read):
    text = matchrun("run", "--to", "1e3,1e10", "--Mt", 171, "--format", "slha").stdout
    expected = matchrun.json("run", "--to", "1e3,1e10", "--Mt", 171)["trajectory"]
    found = re.findall(r"Block YU Q= (\S+).*\n +3 +3 +(\S+)", text)
    assert [float(x) for pair in found for x in pair] == pytest.approx(
        [point[key] for point in expected for key in ("mu", "yt")], rel=1e-15
    )
    back = json.loads(read(text, "out.slha").stdout)["parameters"]
    assert back == pytest.approx(matchrun.json("match", "--Mt", 171)["parameters"], rel=1e-13)


BAD_FILES = [
    ("a.toml", "MH = 125\nMtop = 173\n", "a.toml:2: unknown key 'Mtop'; did you mean 'Mt'?"),
    ("a.toml", "Mt = 173\nmt_msbar = 163\n", "exclude each other"),
    ("a.toml", "Mt = 173\nMT = 172\n", "contradict each other"),
    ("a.toml", "\nMt = 172,5\n", "a.toml:2: 'Mt = 172,5' is not valid TOML"),
    ("a.toml", "Mt = \u00ff\n", "a.toml:1: 'Mt = ?' is not valid TOML"),
    ("a.toml", "Mt = nan\n", "a.toml:1: Mt = nan must be finite"),
    ("a.toml", "ew_loops = 3\n", "a.toml:1: ew-loops = 3 is not available"),
    ("a.toml", "input = 'a.toml'\n", "cannot name another"),
    ("a.toml", "a" + ".a" * 100_000 + " = 1\n", "limit"),
    ("a.toml", "a = " + "[" * 100_000, "a.toml:1"),
    ("a.toml", "#" * (17 << 20), "limit of 16 MiB"),
    ("a.toml", "# nothing\n", "holds no input"),
    ("a.json", '{\n"Mt": 173,\n"Mt": 172}', "a.json:3: Mt = 173"),
    ("a.json", '{\n"alpha_z": 0.118\n}', "a.json:2: unknown key 'alpha_z'; did you mean 'alphas'?"),
    ("a.json", '{"inputs": {"Mt": 173}, "MHH": 125}', "unknown key 'MHH'"),
    ("a.json", '{"Mt": ' + "[" * 100_000, "limit of 32 levels"),
    ("a.json", '[{"Mt": 173}]', "must be an object"),
    ("a.slha", "Block SMINPUT\n 6 173\n", "did you mean SMINPUTS?"),
    ("a.slha", "Block SMINPUTS\n 6 173\n 6 172\n", "a.slha:3: "),
    ("a.slha", "Block SMINPUTS\n 6\n", "a.slha:2: '6' is not an index and a value"),
    ("a.dat", "SMDR_Mt_pol = 173;\n", "did you mean 'SMDR_Mt_pole'?"),
    ("a.dat", "SMDR_MZ_pole = 91.16;\nSMDR_mbmb = 4.2;\n", "give SMDR_MZ_PDG"),
    ("a.csv", "Mt\n172\n173\n", "more than one row"),
    ("a.xlsx", "PK\3\4", "save it as CSV"),
]


@pytest.mark.parametrize(("name", "text", "message"), BAD_FILES, ids=[case[2] for case in BAD_FILES])
def test_a_bad_file_is_refused_with_cause_and_line(read, name, text, message):
    assert message in read(text, name, status=2).stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("match --alphas 11.8", "alphas = 11.8 must be below 1"),
        ("match --Mtau -1", "Mtau = -1 must not be negative"),
        ("match --mb-msbar inf", "mb_msbar = inf must be finite"),
        ("match --Mt 172570", "looks like MeV"),
        ("match --GF 1.166", "lacks its factor 1e-5"),
        ("match --Mt 173 --mt-msbar 163", "exclude each other"),
        ("match --Mtop 173", "Did you mean --Mt "),
        ("match --uncertainty --error Mt=-1", "the error of Mt = -1"),
        ("match --uncertainty --error Mtop=1", "did you mean 'Mt'?"),
        ("match --input missing.toml", "cannot read missing.toml"),
        (f"run --start {START} --uncertainty", "needs measured inputs"),
    ],
)
def test_bad_input_is_refused_by_name(matchrun, words, message):
    assert message in matchrun(*words.split(), status=2).stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--MZ 91.1876", "looks like the PDG's Breit-Wigner mass"),
        ("--MW 80.3692", "give it as MW_bw"),
        ("--Mb 4.18", "looks like the running mass"),
        ("--Mb 4.78", "converges badly"),
        ("--mt-msbar 172.5", "looks like the pole mass"),
        ("--error Mt=1", "only with --uncertainty"),
    ],
)
def test_a_likely_slip_earns_a_warning(matchrun, flags, message):
    assert message in matchrun("match", *flags.split()).stderr


def test_a_squared_scale_earns_one(matchrun):
    assert "not squared" in matchrun("run", "--start", START, "--mu", 173**2).stderr


@pytest.mark.parametrize("flags", ["", "--preset paper", "--MZ 91.1535 --MW 80.335"])
def test_sound_input_earns_none(matchrun, flags):
    assert matchrun("match", *flags.split()).stderr == ""

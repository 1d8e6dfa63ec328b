"""Scans: their rows, their files of points, and what interrupts them."""

import contextlib
import csv
import io
import os
import pty
import resource
import signal
import subprocess
import time

import pytest

GRID = ["scan", "--grid", "Mt=170:176:25", "--grid", "MH=124:127:20", "--stability"]
CLEAN = "label,Mt,MH\na,172.5,125.2\nb,171,126\n"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture(scope="module")
def whole(matchrun):
    return matchrun(*GRID, "--threads", 1).stdout.encode()


@pytest.fixture
def scan(matchrun, tmp_path):
    def run(content, *flags, status=0):
        (tmp_path / "points.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return matchrun("scan", "--points", tmp_path / "points.csv", *flags, status=status)

    return run


def test_a_row_has_the_bits_of_the_single_commands(matchrun):
    rows = rows_of(matchrun("scan", "--grid", "Mt=170:176:61", "--to", 1e10, "--tolerance", 1e-11).stdout)
    assert [row["Mt"] for row in rows[:3]] == ["170", "170.1", "170.2"]
    (point,) = matchrun.json("run", "--Mt", 170.1, "--to", 1e10, "--tolerance", 1e-11, number=str)["trajectory"]
    assert {key: rows[1][key] for key in point} == point
    (row,) = rows_of(matchrun("scan", "--grid", "Mt=173", "--critical").stdout)
    single = matchrun.json("stability", "--Mt", 173, number=str)
    assert all(row[key] == single[key] for key in ("verdict", "critical_Mt", "log10_decay_rate"))


def test_the_critical_masses_come_only_on_request(whole):
    assert b"verdict" in whole
    assert b"critical" not in whole


def test_bad_rows_get_their_reason_and_the_scan_goes_on(matchrun, root):
    done = matchrun("scan", "--points", root / "tests/data/inputs/spreadsheet.csv")
    reasons = ["ok", "ok", "line 4: Mt is empty", "MeV", "'n/a' is not a number", "decimal comma", "ok"]
    assert [reason in row["status"] for reason, row in zip(reasons, rows_of(done.stdout), strict=True)] == [True] * 7
    assert "4 of 7 points failed" in done.stderr


def test_a_point_without_a_result_does_not_stop_it(matchrun):
    rows = rows_of(matchrun("scan", "--grid", "MH=200,125", "--stability").stdout)
    assert [(row["verdict"], row["status"][:11]) for row in rows] == [
        ("non-perturbative", "Landau pole"),
        ("metastable", "ok"),
    ]


@pytest.mark.parametrize(
    "content",
    [
        ("\ufeff" + CLEAN.replace("\n", "\r\n")).encode(),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "  "),
        "Scan of Mt, MH\n\n" + CLEAN,
        "sep=,\n" + CLEAN.replace("\n", ",\n,,\n# a comment on Mt\n"),
        "# " + CLEAN,
        CLEAN.replace("MH\n", "MH\n-,GeV,[GeV]\n"),
        ' label , MT [GeV] , m_h \n"a", 1.725D+02 ,"125,2"\nb,+171.,126 # last',
    ],
)
def test_a_table_as_people_save_it_gives_the_clean_result(scan, content):
    assert scan(content).stdout == scan(CLEAN).stdout


def test_the_users_columns_pass_through_and_never_become_a_formula(scan):
    texts = ["=1+1", "@SUM(A1)", "+1 sigma", "-1.5", "007", 'two\nlines, "quoted"']
    table = io.StringIO()
    csv.writer(table).writerows([["=name", "status", "Mt"], *([text, "mine", 172] for text in texts)])
    rows = rows_of(scan(table.getvalue()).stdout)
    assert [row["'=name"] for row in rows] == ["'=1+1", "'@SUM(A1)", "'+1 sigma", *texts[3:]]
    assert {(row["user_status"], row["status"]) for row in rows} == {("mine", "ok")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Mtop,MH\n172,125\n", "the column 'Mtop' is no input; did you mean 'Mt'?"),
        ("Mt (MeV),MH\n172000,125\n", "did you mean 'Mt'?"),
        ("Mt,mt\n172,172\n", "two columns give Mt"),
        ("Mt,mt_msbar\n172,163\n", "vary the same quantity"),
        ("Mt,ew_loops\n172,1\n", "cannot vary"),
        ("172,125\n", "no header"),
        ('Mt,note\n172,"open\n173,x\n', "points.csv:2: a quote is never closed"),
    ],
)
def test_an_ambiguous_table_is_refused(scan, content, message):
    assert message in scan(content, status=2).stderr


def test_keep_passes_such_a_column_through(scan):
    assert rows_of(scan("Mtop,MH\nx,125\n", "--keep", "Mtop").stdout)[0]["Mtop"] == "x"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--grid Mt=170:176:100000 --grid MH=120:130:1e12", "more than the limit of 10000000"),
        ("--grid Mt=170:176:0.5", "number of points"),
        ("--grid Mtop=170:176:3", "did you mean 'Mt'?"),
        ("--grid Mt=170:176:3 --Mt 171", "the scan varies Mt"),
        ("--grid Mt=170:176:3 --resume", "needs --output"),
        ("--grid Mt=170:176:3 --ew-loops 3", "not available"),
    ],
)
def test_a_bad_scan_is_refused_before_its_first_row(matchrun, flags, message):
    done = matchrun("scan", *flags.split(), status=2)
    assert message in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_scan_resumes_to_the_same_bytes(matchrun, whole, tmp_path, stop):
    path = tmp_path / "out.csv"
    with subprocess.Popen([matchrun.path, *GRID, "--output", path], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (path.exists() and path.stat().st_size > 2000):
            time.sleep(0.001)
        process.send_signal(stop)
        said = process.communicate()[1]
    kept = path.read_bytes()
    assert 2000 < len(kept) < len(whole)
    assert whole.startswith(kept)
    assert ("--resume" in said) == (stop == signal.SIGTERM)
    matchrun(*GRID, "--output", path, "--resume", "--threads", 3)
    assert path.read_bytes() == whole


def test_a_full_disk_keeps_whole_rows_and_says_so(matchrun, whole, tmp_path):
    path = tmp_path / "out.csv"
    room = len(whole) - 5000
    done = subprocess.run(
        [matchrun.path, *GRID, "--output", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    assert "finished rows are kept, and --resume" in done.stderr
    assert path.read_bytes() == whole[: whole.rindex(b"\n", 0, room) + 1]
    matchrun(*GRID, "--output", path, "--resume")
    assert path.read_bytes() == whole


def test_a_file_torn_anywhere_resumes(scan, tmp_path):
    points = 'note,Mt\n"two\nlines",172\nbad,x\nlast,173\n'
    expected = scan(points).stdout.encode()
    path = tmp_path / "out.csv"
    for length in (0, 5, expected.index(b"lines"), expected.index(b"last"), len(expected) - 1, len(expected)):
        path.write_bytes(expected[:length])
        scan(points, "--output", path, "--resume")
        assert path.read_bytes() == expected, length


@pytest.mark.parametrize("flags", [["--alphas", 0.119], ["--qcd-loops", 3], ["--to", 1000], ["--critical"]])
def test_another_scans_file_is_not_resumed(matchrun, whole, tmp_path, flags):
    path = tmp_path / "out.csv"
    path.write_bytes(whole[:5000])
    assert "cannot resume" in matchrun(*GRID, *flags, "--output", path, "--resume", status=2).stderr
    assert path.read_bytes() == whole[:5000]


@pytest.mark.parametrize(("factor", "status"), [(1 + 1e-14, 0), (1 + 1e-9, 2)])
def test_the_last_results_must_agree_to_their_accuracy_even_before_a_failed_row(scan, tmp_path, factor, status):
    points = "Mt\n172\nx\n173\n"
    header, first, failed, last = scan(points).stdout.splitlines(keepends=True)
    yt = first.split(",")[header.split(",").index("yt")]
    kept = header + first.replace(yt, repr(float(yt) * factor)) + failed
    path = tmp_path / "out.csv"
    path.write_text(kept)
    done = scan(points, "--output", path, "--resume", status=status)
    assert path.read_text() == (kept if status else kept + last)
    assert ("in yt, which is" in done.stderr) == bool(status)


def test_no_file_is_overwritten(scan, tmp_path):
    assert "the same file" in scan(CLEAN, "--output", tmp_path / "points.csv", status=2).stderr
    (tmp_path / "out.csv").write_text("precious")
    scan(CLEAN, "--output", tmp_path / "out.csv")
    assert (tmp_path / "out.csv.previous").read_text() == "precious"
    assert (tmp_path / "out.csv").read_text() == scan(CLEAN).stdout


def test_the_progress_bar_shows_on_a_terminal_only(matchrun):
    words = ["scan", "--grid", "Mt=170:176:4"]
    assert matchrun(*words).stderr == ""
    screen, terminal = pty.openpty()
    subprocess.run([matchrun.path, *words], stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        shown = os.read(screen, 4096)
    os.close(screen)
    assert b"25%  1/4" in shown

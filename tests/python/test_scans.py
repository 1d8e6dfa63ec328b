"""Scans: here, on executors, and on a Dask cluster that loses a worker."""

import csv
import io
import multiprocessing
import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import matchrun

pytestmark = pytest.mark.filterwarnings("ignore::matchrun.MatchrunWarning")

GRID = {"Mt": np.linspace(165, 182, 8)[:, None], "MH": [-1, 120.1, 125.2, 130.3, 135.4], "stability": True}


@pytest.fixture(scope="module")
def local():
    return matchrun.scan(**GRID)


def bits(scan):
    return {key: x.tolist() if x.dtype == object else x.tobytes() for key, x in scan.to_dict().items()}


def test_rows_are_those_of_the_program(program):
    flags = ["--grid=Mt=170.1,178.2", "--grid=MH=124.3,126.4", "--stability", "--to=1e10", "--rg-loops=3"]
    rows = list(csv.DictReader(io.StringIO(program("scan", *flags).stdout)))
    s = matchrun.scan(Mt=[[170.1], [178.2]], MH=[124.3, 126.4], stability=True, to=1e10, rg_loops=3)
    assert s.verdict.ravel().tolist() == [row["verdict"] for row in rows]
    for key in ("Mt", "MH", "yt", "lambda", "lambda_min"):
        assert s[key].ravel() == pytest.approx([float(row[key]) for row in rows], rel=3e-16, abs=0)


def test_a_point_that_fails_leaves_the_others(local):
    assert not local.ok[:, 0].any()
    assert local.ok[:, 1:].all()
    assert np.isnan(local.lam[:, 0]).all()
    assert "MH" in local.status[0, 0]
    assert "8 of 40 points" in local.notes[0]
    assert set(local.verdict[local.ok]) == {"stable", "metastable", "unstable"}
    assert local.lam[0, 2] == matchrun.match(Mt=165, MH=125.2).lam


def test_settings_reach_every_point():
    keywords = {
        "preset": "paper",
        "variant": "paper",
        "ew_loops": 1,
        "with_": [(1, 1)],
        "alpha": "series",
        "MW_bw": 80.4,
    }
    s = matchrun.scan(mu=[100, 200], mt_msbar=163, **keywords)
    assert (s.yt[1], s.matching_mu[1]) == (matchrun.match(mu=200, mt_msbar=163, **keywords).yt, 200)
    assert matchrun.scan(Mt=[170, 175]).mu.tolist() == [170, 175]
    assert matchrun.scan(MH=[125], critical=True).critical_Mt[0] == matchrun.stability(MH=125).critical_Mt
    assert matchrun.scan(Mt=[], stability=True).to_frame().empty


@pytest.mark.parametrize("method", [None, "fork", "spawn"])
def test_an_executor_gives_the_same_bits(local, method):
    pool = ProcessPoolExecutor(2, multiprocessing.get_context(method)) if method else ThreadPoolExecutor(2)
    with pool:
        assert bits(matchrun.scan(**GRID, executor=pool, chunk_size=7)) == bits(local)


def top_yukawas():
    return matchrun.match(Mt=[171, 173], threads=2).yt.tolist()


def test_a_forked_child_can_use_threads_after_its_parent():
    expected = top_yukawas()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(top_yukawas).get(timeout=60) == expected


class Inline(Executor):
    def __init__(self, before):
        self.before = before
        self.sizes = []

    def submit(self, task, points):
        self.before()
        self.sizes.append(len(points))
        future = Future()
        future.set_result(task(points))
        return future


def test_workers_get_chunks_and_need_no_input_file(tmp_path, capsys):
    file = tmp_path / "point.toml"
    file.write_text("Mt = 171.5\nMH = 100\n")
    executor = Inline(lambda: file.unlink(missing_ok=True))
    s = matchrun.scan(input=file, MH=[124, 125, 126], executor=executor, chunk_size=2, progress=True)
    assert executor.sizes == [2, 1]
    assert s.yt[2] == matchrun.match(Mt=171.5, MH=126).yt
    assert "3/3" in capsys.readouterr().err


def test_a_worker_with_another_build_is_refused(monkeypatch):
    executor = Inline(lambda: monkeypatch.setattr("matchrun._scan.edition", lambda: "0.0.1"))
    with pytest.raises(matchrun.Error, match=r"a worker has matchrun 0\.0\.1"):
        matchrun.scan(Mt=[172, 173], executor=executor)


def test_a_dask_cluster_that_loses_a_worker_gives_every_row():
    slow = GRID | {"critical": True}
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        futures = []
        finished_at_the_kill = []
        submit = client.submit

        def kill(_):
            os.kill(victim, signal.SIGKILL)
            finished_at_the_kill.append(sum(future.done() for future in futures))

        def submit_and_watch(*arguments, **keywords):
            futures.append(submit(*arguments, **keywords))
            if len(futures) == 5:
                futures[-1].add_done_callback(kill)
            return futures[-1]

        client.submit = submit_and_watch
        s = matchrun.scan(**slow, executor=client, chunk_size=1)
    assert len(futures) == s.lam.size
    assert 0 < finished_at_the_kill[0] < len(futures)
    assert bits(s) == bits(matchrun.scan(**slow))


def test_points_from_a_file(tmp_path):
    file = tmp_path / "points.csv"
    file.write_text("label,Mt,MH\nlight,171.1,125\nbroken,much,125\n")
    s = matchrun.scan(file, alphas=0.117)
    assert s["label"].tolist() == ["light", "broken"]
    assert s.yt[0] == matchrun.match(Mt=171.1, MH=125, alphas=0.117).yt
    assert "much" in s.status[1]
    with pytest.raises(matchrun.InvalidInput, match="Mt"):
        matchrun.scan(file, Mt=172)


def test_a_scan_to_a_file_resumes(tmp_path, program):
    file = tmp_path / "scan.csv"
    grid = {"Mt": "170:176:3", "MH": [125, 126]}
    assert matchrun.scan_to_file(file, grid=grid).rows == 6
    whole = file.read_text()
    assert whole == program("scan", "--grid=Mt=170:176:3", "--grid=MH=125,126").stdout
    file.write_text("".join(whole.splitlines(keepends=True)[:-2]))
    assert matchrun.scan_to_file(file, grid=grid, resume=True).resumed == 4
    assert file.read_text() == whole


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"executor": 4}, "executor must be"),
        ({"chunk_size": 0}, "chunk_size"),
        ({"to": [1e3, 1e4]}, "one scale"),
        ({"uncertainty": True}, "no uncertainties"),
        ({"qcd_loops": 9}, "9"),
        ({"variant": "mine"}, "mine"),
    ],
)
def test_bad_settings_are_refused(keywords, words):
    with pytest.raises(matchrun.InvalidInput, match=words):
        matchrun.scan(Mt=[172, 173], **keywords)

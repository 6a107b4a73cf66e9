"""The benchmark harness, on a job that takes no time."""

import importlib.util

import harness
import pytest

JOBS = """
import importlib.util

def which_libraries(names, hold_mb=0):
    held = b"x" * (hold_mb * 10**6)
    return lambda: [len(held), *(importlib.util.find_spec(name) is not None for name in names)]

def broken():
    raise ValueError("no such site")
"""


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "bench_trial.py").write_text(JOBS)
    specification = importlib.util.spec_from_file_location("bench_trial", tmp_path / "bench_trial.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def test_the_product_and_its_peers_run_in_separate_environments(jobs):
    assert harness.product(jobs.which_libraries, ["qgis", "pykrige"]).value == [0, True, False]
    assert harness.peer(jobs.which_libraries, ["qgis", "pykrige"]).value == [0, False, True]


def test_peak_memory_is_that_of_the_job_and_not_of_its_caller(jobs):
    held_by_the_caller = b"x" * 300 * 10**6
    peak = harness.product(jobs.which_libraries, [], hold_mb=100).peak_mb
    assert 100 < peak < 200 < len(held_by_the_caller) / 1e6


def test_a_failing_job_shows_its_error(jobs):
    with pytest.raises(RuntimeError, match="no such site"):
        harness.product(jobs.broken)


@pytest.mark.parametrize(("value", "met"), [(9.9, False), (10, True), (20, True), (20.1, False), (float("nan"), False)])
def test_a_figure_is_met_only_within_its_bounds(value, met):
    assert harness.Figure("speed", value, at_least=10, at_most=20).met is met

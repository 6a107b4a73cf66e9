"""Sections and map tiles give the same numbers in one thread, in several, and on a Dask cluster."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from shapely.geometry import LineString
from undrained.core import Cancelled, Grid, Settings, map_site, screen
from undrained.tests.core.stability.slopes import BANK, noisy_site

STAGED = {**BANK, "shape": LineString([(-30, -40), (0, 0), (10, 45)]), "start_day": 0, "end_day": 60}


def compute(executor):
    site = noisy_site(STAGED, 40, 0.3)
    screening = screen(site, Settings(spacing=15), executor=executor)
    maps = map_site(
        site, Grid.covering((-40, -40, 40, 40), 0.8), range(1, 13), ["su", "du"], day=100, executor=executor
    )
    return [result.fields() for result in screening.results], maps


@pytest.fixture(scope="module")
def in_threads():
    with ThreadPoolExecutor(2) as executor:
        return compute(executor)


def test_threads_give_what_one_thread_gives(in_threads):
    assert len(in_threads[0]) > 12 and np.isfinite(in_threads[1]["du"]).all()
    np.testing.assert_equal(compute(None), in_threads)


def test_a_local_dask_cluster_gives_what_threads_give(in_threads, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    options = {"n_workers": 2, "threads_per_worker": 1, "scheduler_kwargs": {"dashboard": False}}
    cluster = distributed.LocalCluster(**loopback, **options, local_directory=str(tmp_path))
    with cluster, distributed.Client(cluster) as client:
        rows, maps = compute(client.get_executor())
    assert len(rows) == len(in_threads[0])
    for row, expected in zip(rows, in_threads[0]):
        for name, value in expected.items():
            assert row[name] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-6, nan_ok=True))
    for name, expected in in_threads[1].items():
        np.testing.assert_allclose(maps[name], expected, rtol=1e-6, atol=1e-4)


def test_a_cancel_is_heard_between_the_searches_of_one_section():
    shares = []

    def progress(share):
        shares.append(share)
        if shares.count(share) > 2 and share > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        screen(noisy_site(STAGED, 40, 0.3), progress=progress)
    assert shares == sorted(shares) and shares[-1] < 0.3

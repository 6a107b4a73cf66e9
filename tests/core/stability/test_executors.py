"""Sections and map tiles give the same numbers in one thread, in several, and on a Dask cluster."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from shapely.geometry import LineString
from undrained.core.base.errors import Cancelled
from undrained.core.base.grid import Grid
from undrained.core.base.progress import run_each
from undrained.core.stability import Settings, screen
from undrained.tests.core.stability.slopes import BANK, noisy_site, su_tile

STAGED = {**BANK, "shape": LineString([(-30, -40), (0, 0), (10, 45)]), "start_day": 0, "end_day": 60}


def compute(executor):
    site = noisy_site(STAGED, 40, 0.3)
    screening = screen(site, Settings(spacing=15), executor=executor)
    tiles = Grid.covering((-40, -40, 40, 40), 4).tiles(8)
    return [result.fields() for result in screening.results], list(run_each(partial(su_tile, site), tiles, executor))


@pytest.fixture(scope="module")
def in_threads():
    with ThreadPoolExecutor(2) as executor:
        return compute(executor)


def test_threads_give_what_one_thread_gives(in_threads):
    assert len(in_threads[0]) > 12 and len(in_threads[1]) > 1
    np.testing.assert_equal(compute(None), in_threads)


def test_a_local_dask_cluster_gives_what_threads_give(in_threads, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    options = {"n_workers": 2, "threads_per_worker": 1, "scheduler_kwargs": {"dashboard": False}}
    cluster = distributed.LocalCluster(**loopback, **options, local_directory=str(tmp_path))
    with cluster, distributed.Client(cluster) as client:
        rows, tiles = compute(client.get_executor())
    assert len(rows) == len(in_threads[0])
    for row, expected in zip(rows, in_threads[0]):
        for name, value in expected.items():
            assert row[name] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-6, nan_ok=True))
    np.testing.assert_allclose(np.concatenate(tiles), np.concatenate(in_threads[1]), rtol=1e-9)


def test_a_cancel_is_heard_between_the_searches_of_one_section():
    shares = []

    def progress(share):
        shares.append(share)
        if shares.count(share) > 2 and share > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        screen(noisy_site(STAGED, 40, 0.3), progress=progress)
    assert shares == sorted(shares) and shares[-1] < 0.3

import threading

import pytest
from undrained.plugin.threads import BLAS, workers

pytestmark = pytest.mark.usefixtures("qgis_app")


def test_blas_has_one_thread_until_the_last_run_ends_however_it_ends():
    before = BLAS.threads()
    with pytest.raises(ZeroDivisionError), workers():
        with workers() as executor:
            assert executor.submit(BLAS.threads).result() == 1
        assert BLAS.threads() == 1
        raise ZeroDivisionError
    assert BLAS.threads() == before


def test_the_end_of_a_run_does_not_wait_for_long_work():
    begun, released = threading.Event(), threading.Event()
    with workers() as executor:
        work = executor.submit(lambda: begun.set() or released.wait(30))
        begun.wait()
    assert work.running()
    released.set()

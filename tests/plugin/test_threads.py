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

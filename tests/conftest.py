"""Fixtures for all tests. QGIS starts only for those that ask for it."""

import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

_KEPT_UNTIL_EXIT = []


@pytest.fixture(scope="session")
def qgis_app(tmp_path_factory, request):
    """The real QGIS, without a window and with a profile of its own, with Processing and the provider loaded."""
    import sys

    from qgis.core import QgsApplication

    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = str(tmp_path_factory.mktemp("profile"))
    app = QgsApplication([], True, os.environ["QGIS_CUSTOM_CONFIG_PATH"])
    app.initQgis()
    sys.path.append(os.path.join(app.pkgDataPath(), "python", "plugins"))

    from processing.core.Processing import Processing
    from undrained.plugin.provider import Provider

    Processing.initialize()
    provider = Provider()
    app.processingRegistry().addProvider(provider)
    _KEPT_UNTIL_EXIT.extend([app, provider])
    request.config.add_cleanup(app.exitQgis)  # after the report, whose tracebacks may still hold layers
    return app

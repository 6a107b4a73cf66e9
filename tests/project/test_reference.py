"""The manual's algorithm reference is what the provider declares."""

from algorithm_reference import PAGE, reference


def test_the_reference_has_not_drifted_from_the_provider(qgis_app):
    provider = qgis_app.processingRegistry().providerById("undrained")
    assert PAGE.read_text(encoding="utf-8") == reference(provider), "run `make docs`"

"""The wiring between QGIS and the core."""

"""What the plugin adds to the QGIS window: its menu, the example site and new layers."""

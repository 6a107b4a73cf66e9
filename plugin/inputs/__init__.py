"""From layers and parameters to what the core takes: tables, surfaces and shapes in true metres."""

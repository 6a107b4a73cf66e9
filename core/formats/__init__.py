"""Readers of ground-investigation files, each giving the same borehole rows."""

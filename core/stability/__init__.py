"""Sections, slip surfaces, searches and zones."""

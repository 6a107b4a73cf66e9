"""Screening of fills, cuts and existing slopes, section by section.

`screening.screen` is the way in. The two-dimensional solver, for a section given by polylines, is in `solver`.
"""

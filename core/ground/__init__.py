"""From borehole rows to strata, stresses and the su field."""

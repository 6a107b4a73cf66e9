"""The ground and the works together: what is at these points on this day."""

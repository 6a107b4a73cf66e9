"""What every part of the core shares: errors, the log, progress, grids and arrays."""

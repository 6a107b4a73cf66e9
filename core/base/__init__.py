"""What every part of the core shares: errors, the log, progress and array types."""

"""From results to layers and files, all or nothing."""

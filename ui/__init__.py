"""What people look at: figures, reports, the section viewer and layer styles."""

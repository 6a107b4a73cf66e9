"""AGS 3 and AGS 4 files. The two differ in syntax and in a few names, and share one interpretation."""

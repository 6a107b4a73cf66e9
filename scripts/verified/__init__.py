"""The tables of docs/verification.md."""

"""Seeded whole models with a known outcome, against which every method, form and way out is judged."""

"""Forecasts of lateness, from what has been seen today and what was learned from other days."""

"""Checks a timetable by making the plan that the ARS would make of it."""

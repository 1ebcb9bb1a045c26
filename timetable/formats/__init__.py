"""Timetable files, a module for each format."""

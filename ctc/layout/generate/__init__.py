"""Lays out the track, signals and routes of a railway that is known only by its stations and sections."""

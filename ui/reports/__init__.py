"""Delay reports for supervisors: the figures, their charts, the files that hold them, and a window."""

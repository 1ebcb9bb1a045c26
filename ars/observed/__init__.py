"""How trains really ran: a railway's own records, read and matched to its timetables. Start at `archive.py`."""

"""What a planner hands to others: timetables for passengers, and the capacity sheet."""

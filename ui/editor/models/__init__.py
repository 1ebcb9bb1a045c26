"""What each sheet shows, and what typing in it does to the plan."""

"""The centre's state: each train's number, position and place in the plan, and what is in its way."""

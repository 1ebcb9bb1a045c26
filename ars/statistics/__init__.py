"""The centre's timing record, and why each train was late."""

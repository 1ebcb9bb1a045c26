"""Follows indications: it keeps numbers on trains and the plan in step with them, and watches the equipment."""

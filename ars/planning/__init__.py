"""What a planner asks of the ARS: the meets that it would make, and how a plan stands up to delays."""

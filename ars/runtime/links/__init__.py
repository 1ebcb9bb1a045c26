"""What the centre tells outside systems, and does with what they tell it."""

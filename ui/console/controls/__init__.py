"""What a dispatcher can ask for, and how it is asked."""

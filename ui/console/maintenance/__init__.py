"""The technician's view of the maintenance links."""

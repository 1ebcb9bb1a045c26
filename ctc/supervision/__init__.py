"""What the centre knows of the field, and the checks that it makes before it asks for a route."""

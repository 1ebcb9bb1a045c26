"""Train radio at the desk."""

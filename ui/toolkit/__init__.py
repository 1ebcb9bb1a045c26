"""The Qt parts that every window shares."""

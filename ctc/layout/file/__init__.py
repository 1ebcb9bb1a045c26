"""The layout file: a whole layout as TOML that an engineer can edit. See docs/reference/layout-file.md."""

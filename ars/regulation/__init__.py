"""Policy `rules`: the regulation rules of specification 4.5. See docs/guide/regulation.md."""

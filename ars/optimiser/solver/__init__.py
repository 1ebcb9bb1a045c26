"""One solver for the train dispatching problem. `docs/internals/solver.md` describes it."""

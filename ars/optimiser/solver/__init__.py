"""One solver for the train dispatching problem. `docs/solver.md` describes it."""

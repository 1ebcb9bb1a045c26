"""Dispatching by optimisation: the solver, and the policy that it drives."""

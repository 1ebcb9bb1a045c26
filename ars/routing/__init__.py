"""Sets routes, from the plan or at a dispatcher's wish."""

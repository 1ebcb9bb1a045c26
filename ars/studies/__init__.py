"""Questions that are answered by running a plan: trials, comparisons and what-ifs."""

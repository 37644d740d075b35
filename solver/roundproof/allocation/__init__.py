"""The Budgeted Santa Claus problem: the paper's algorithm, a search that improves on it, and prices that bound both."""

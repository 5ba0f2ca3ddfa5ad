"""What is wrong with a network: imbalances, leaks, and their likely causes."""

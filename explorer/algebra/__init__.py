"""Exact vectors and kernels, the one door to HiGHS, and the Markov chain."""

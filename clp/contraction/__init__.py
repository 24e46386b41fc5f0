"""Fast contraction of boxes, for the searches over the reals.

It works on a packed copy of the constraints, and only ever discards what holds no solution. That a
box does hold one is for `clp.interval` to prove.
"""

"""engine(lp): branch and bound on the linear relaxation."""

"""MCL, R-MCL and BR-MCL, and Branching MCL on top of them."""

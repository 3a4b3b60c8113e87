"""The participants' own pages. Every query starts from the signed-in participant."""

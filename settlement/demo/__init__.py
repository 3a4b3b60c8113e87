"""A fictional market. Every company, unit, price and event in it is made up."""

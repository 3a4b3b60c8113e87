"""A module for each rule. `settlement.tariff.catalogue` lists them."""

event a { p = 0.1 }
event b { p = uniform(0, 0.2) }
common_cause pumps = beta_factor(0.1) of (a, b)

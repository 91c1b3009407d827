event a, b
param x = lognorml(mean = 1e-3, error_factor = 3)
param y = normal(mean = 1, sigma = 2)
gate g = prob_or(a, b, chanse = 0.5)
common_cause c = beta(0.1) of (a, b)

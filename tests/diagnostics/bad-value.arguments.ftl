param a = lognormal(mean = 1e-3)
param b = uniform(low = 0, 1)
param c = uniform(0.5, 0.1)
param d = sqrt(-1)

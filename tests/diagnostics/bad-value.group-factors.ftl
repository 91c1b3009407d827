event a, b, c, d, e, f { p = 0.01 }
common_cause few = mgl(0.1, 0.2) of (a, b)
common_cause uneven = alpha_factor(0.5, 0.1) of (c, d)
common_cause named = beta_factor(beta = 0.1) of (e, f)

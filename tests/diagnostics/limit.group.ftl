event a, b, c, d, e, f, g, h, i, j, k, l, m { p = 0.01 }
common_cause all = mgl(0.1) of (a, b, c, d, e, f, g, h, i, j, k, l, m)

event a, b { p = 0.01 }
event c { p = 0.02 }
house h = false
gate g = a or b or c or h
common_cause unequal = beta_factor(0.1) of (a, c)
common_cause second = beta_factor(0.1) of (a, g)
common_cause housed = beta_factor(0.1) of (b, h)

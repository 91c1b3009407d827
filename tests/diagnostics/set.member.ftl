# flags: --set a=true
event a, b { p = 0.01 }
common_cause pumps = beta_factor(0.1) of (a, b)
gate no_flow = a and b

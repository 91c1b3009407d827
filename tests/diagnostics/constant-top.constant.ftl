event pump { p = 0.1 }
gate no_flow = pump or prob_and(true, chance = 0.1)

event a { p = 0.1, p = 0.2 }
gate g = prob_and(a, chance = 0.1, chance = 0.2)

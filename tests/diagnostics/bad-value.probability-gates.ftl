event a, b
gate g = prob_and(a, b)
gate h = prob_and(a @ 0.5, b)
gate i = prob_or(chance = 0.5)

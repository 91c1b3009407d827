event `g.chance1`
gate g = prob_and(`g.chance1`, chance = 0.1)

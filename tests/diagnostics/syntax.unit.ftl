param t = 24 hours

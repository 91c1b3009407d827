event a, b, c
gate many = 5 of (a, b, c)
gate none = 0 of (a, b, c)
gate half = 1.5 of (a, b, c)

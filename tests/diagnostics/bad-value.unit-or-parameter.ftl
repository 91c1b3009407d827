param d = 2
param x = 3/d

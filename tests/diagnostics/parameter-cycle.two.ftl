param a = 2 * b
param b = a / 2

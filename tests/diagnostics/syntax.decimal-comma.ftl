event a { p = 0,01 }
param b = max(0,05, 1)

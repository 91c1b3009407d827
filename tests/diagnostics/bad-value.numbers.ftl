param huge = 1e999
param tiny = 1e-999
event a { p = true }

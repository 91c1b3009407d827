param repair = 8 h
event a { p = 3e-5/h }
event b { rate = repair }
param sum = 1 h + 2/h

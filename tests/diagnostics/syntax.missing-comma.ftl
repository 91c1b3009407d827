event a { p = 0.1 level = 2 }
event b c

event a { p = 1.5 }
event b { p = -0.1 }

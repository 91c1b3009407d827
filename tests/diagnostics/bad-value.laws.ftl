event a { p = 0.1, rate = 1e-3 }
event b { mttr = 8 h }
event c { shape = 0, scale = 100 }

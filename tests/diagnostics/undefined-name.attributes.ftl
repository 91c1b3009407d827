event a { rat = 1e-3 }
event b { lambda = 1e-3 }
event c { mtbf = 1000 }
event d { colour = 1 }
gate g { p = 0.1 } = a or b or c or d

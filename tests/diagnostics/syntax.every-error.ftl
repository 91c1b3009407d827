event pump { p = 0.01
event valve
gate a = pump or or valve
gate b = pump and vlave
gate c = 3 of (pump, valve)

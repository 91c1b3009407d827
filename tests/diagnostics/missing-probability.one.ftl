event pump { p = 0.01 }
event valve
gate no_flow = pump or valve

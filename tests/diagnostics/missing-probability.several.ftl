event pump { p = 0.01 }
event valve, pipe, tank
gate no_flow = pump or valve or pipe or tank

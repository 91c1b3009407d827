event pump, valve
gate no_flow = pmup or valve or tank

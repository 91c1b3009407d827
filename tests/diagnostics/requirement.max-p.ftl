event pump_a, pump_b { p = 0.05 }
gate no_flow = pump_a and pump_b
require no_flow { max_p = 1e-3 }

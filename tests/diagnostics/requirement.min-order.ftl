event pump_a, pump_b, tank, pipe
gate no_flow = pump_a and pump_b or tank or pipe
require no_flow { min_order = 2 }

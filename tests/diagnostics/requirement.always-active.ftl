event pump
gate no_flow = pump or true
require no_flow { min_order = 1 }

event pump
gate no_flow = pump
require no_flow { max_p = 1e-3, preventable = true }

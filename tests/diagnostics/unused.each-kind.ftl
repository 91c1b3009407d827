top no_flow
param spare_rate = 1e-4
house maintenance = false
event pump, valve, strainer
gate no_flow = pump or valve
gate low_flow = valve

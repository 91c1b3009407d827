# flags: --set leak=0.2
param leak = 0.1
event leak { p = leak }
top leak

top power
event fuel, fan, valve
standby system power = fuel or cooling
gate cooling = fan or water or power
gate water = valve and cooling and intake
gate intake = valve or water

template unit(power) { gate fails = power as running }
event engine
running system generator = engine
use unit(generator as standby) as a

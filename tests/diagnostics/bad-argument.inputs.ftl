template train(power, cooling) { gate fails = power or cooling }
event bus
use train(bus) as a
use train(bus, cooling = 1) as b

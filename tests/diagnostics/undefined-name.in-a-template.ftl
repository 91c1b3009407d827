template train(power, rate = 1e-3) {
    event pump { p = rate }
    gate fails = pump or powr
}
event bus
use train(bus, rat = 1e-4) as a
use trian(bus) as b
gate no_flow = a.fails or a.leaks

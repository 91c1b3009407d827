# Three cooling trains, of which one is enough, and the service water that takes their heat away.
# Every number is made up.

import std.components
import std.redundancy
import std.support
import "data.ftl" as data
import "power.ftl" as power
import "signals.ftl" as signals

event heat_wave "Heat wave during the mission" { p = 0.05 }

template train(ac, dc) {
    event strainer "Strainer is blocked" { rate = 1e-5/h }
    event check_valve "Check valve sticks shut" { p = 1e-4 }
    event exchanger "Heat exchanger tubes wear through" { shape = 1.5, scale = 2 y }
    event in_maintenance "Train is out for maintenance" { p = 5e-3 }
    event breaker "Pump breaker fails to close" { p = data.breaker_demand }
    event relay "Start relay fails" { p = 2e-4 }
    event seal "Pump seal leaks" { rate = 4e-6/h }
    event fan "Pump room fan fails" { rate = 2e-5/h }
    gate room_too_hot "Pump room overheats" = prob_and(fan, heat_wave, chance = 0.5)
    gate no_drive "Pump motor does not turn" = ac or dc or breaker or relay or room_too_hot
    use pump(no_drive or seal, start = data.pump_start, rate = data.pump_rate) as pump
    use valve(ac, demand = data.valve_demand, rate = data.valve_rate) as inlet
    use valve(ac, demand = data.valve_demand, rate = data.valve_rate) as outlet
    gate fails "Train gives no cooling" =
        pump.fails or inlet.fails or outlet.fails or strainer or check_valve or exchanger
        or in_maintenance
}

use train(power.a.bus.fails, power.a.bus.dc) as a
use train(power.b.bus.fails, power.b.bus.dc) as b
use train(power.c.bus.fails, power.c.bus.dc) as c

common_cause pumps = alpha_factor(0.96, 0.03, 0.01) of (
    a.pump.fails_to_start, b.pump.fails_to_start, c.pump.fails_to_start,
)

event intake "River intake is blocked" { p = 1e-5 }
use running_pump(power.a.bus.fails, rate = data.pump_rate, mttr = data.repair_time) as duty
use pump(power.b.bus.fails, start = data.pump_start, rate = data.pump_rate) as spare
use duty_standby(duty.fails, spare.fails, switchover = 2e-3) as water_pumps

# Instrument air holds the water valves open, and the water cools the air compressor.
# Both are running when the mission starts.
use running_support(water_pumps.fails or intake or air.fails, rate = 1e-6/h) as water
use running_support(water.fails, rate = 5e-6/h) as air

gate lost "Reactor has no cooling" =
    a.fails and b.fails and c.fails or water.fails or signals.no_start

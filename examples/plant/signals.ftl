# What starts the cooling trains: high temperature, or else high pressure. Every number is made up.

import std.components
import std.redundancy
import "data.ftl" as data

template channel() {
    event cable "Signal cable is broken" { p = 1e-4 }
    event supply "Transmitter's own supply fails" { rate = 3e-6/h }
    use sensor(
        cable or supply,
        rate = data.sensor_rate,
        test_interval = 90 d,
        miscalibration = 1e-3,
    ) as sensor
}

use channel() as t1
use channel() as t2
use channel() as t3
use two_of_three(t1.sensor.fails, t2.sensor.fails, t3.sensor.fails, voter = 1e-4) as temperature

common_cause thermometers = mgl(0.05, 0.3) of (t1.sensor.dead, t2.sensor.dead, t3.sensor.dead)

event tap_blocked "Pressure tap is blocked" { p = 2e-3 }
use voted_channels(
    tap_blocked,
    rate = data.sensor_rate,
    test_interval = 8 h,
    beta = 0.1,
    voter = 1e-4,
) as pressure

gate no_start "Nothing calls for cooling" = temperature.fails and pressure.fails

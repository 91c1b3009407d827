# Components. `support` is the loss of what the component needs: pass `false` if it needs nothing.
# Each template gives the gate `fails`. Rates are per hour; the other numbers are probabilities.

# A pump that must start, and then run for the mission time.
template pump(support, param start, param rate) {
    event fails_to_start "Pump fails to start" { p = start }
    event fails_to_run "Pump fails to run" { rate = rate }
    gate fails "Pump gives no flow" = fails_to_start or fails_to_run or support
}

# A pump that is already running, and is repaired in `mttr` hours on average.
template running_pump(support, param rate, param mttr) {
    event under_repair "Pump has failed and is under repair" { rate = rate, mttr = mttr }
    gate fails "Pump gives no flow" = under_repair or support
}

# A powered valve that must move on demand, and then stay put for the mission time.
template valve(support, param demand, param rate) {
    event fails_to_move "Valve fails to move on demand" { p = demand }
    event moves_back "Valve moves back by itself" { rate = rate }
    gate fails "Valve is in the wrong position" = fails_to_move or moves_back or support
}

# A sensor that fails unnoticed until its next test, or was set wrongly at the last one.
template sensor(support, param rate, param test_interval, param miscalibration) {
    event dead "Sensor has failed unnoticed" { rate = rate, test_interval = test_interval }
    event miscalibrated "Sensor is miscalibrated" { p = miscalibration }
    gate fails "Sensor gives no true reading" = dead or miscalibrated or support
}

# A diesel generator. `maintenance` is the share of the time for which it is out of service.
template diesel_generator(support, param start, param rate, param maintenance) {
    event fails_to_start "Diesel generator fails to start" { p = start }
    event fails_to_run "Diesel generator fails to run" { rate = rate }
    event in_maintenance "Diesel generator is out for maintenance" { p = maintenance }
    gate fails "Diesel generator gives no power" =
        fails_to_start or fails_to_run or in_maintenance or support
}

# A battery that fails unnoticed until its next test. `depletion` is the probability that a sound
# one runs down before the need for it ends.
template battery(param rate, param test_interval, param depletion) {
    event dead "Battery has failed unnoticed" { rate = rate, test_interval = test_interval }
    event depleted "Battery runs down" { p = depletion }
    gate fails "Battery gives no power" = dead or depleted
}

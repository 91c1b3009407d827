# Failure data for the example plant. Every number is made up.

param diesel_start = lognormal(mean = 5e-3, error_factor = 3)
param diesel_rate = lognormal(mean = 8e-4/h, error_factor = 3)
param pump_start = beta(a = 2, b = 1000)
param pump_rate = lognormal(mean = 3e-5/h, error_factor = 5)
param valve_demand = lognormal(mean = 1e-3, error_factor = 3)
param valve_rate = 1e-7/h
param breaker_demand = gamma(shape = 2, scale = 5e-4)
param bus_rate = 4e-7/h
param battery_rate = 2e-6/h
param sensor_rate = lognormal(mean = 2e-6/h, error_factor = 3)
param repair_time = normal(mean = 20 h, sd = 2 h)
param shared_fraction = uniform(low = 0.02, high = 0.08)
param diagnosis = lognormal(mean = 5e-3, error_factor = 5)
param slip = lognormal(mean = 2e-2, error_factor = 3)

event sensor_a, sensor_b
gate trip = 2 of (sensor_a, sensor_b, sensor_a)

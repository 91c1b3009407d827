param mission_time = 24 h

param rate

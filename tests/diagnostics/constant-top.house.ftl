event pump
house in_service = false
gate no_flow = pump and in_service

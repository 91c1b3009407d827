event 22
event not
event 2a

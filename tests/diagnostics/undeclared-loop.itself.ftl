top pump
event seal
gate pump = seal or pump

event leak, alarm_works, fire
gate loss = fire or unnoticed
gate unnoticed = leak and not alarm_works

event a 'Pump fails'
event ``

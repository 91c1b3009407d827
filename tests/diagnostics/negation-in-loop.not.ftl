allow negation
top duty
event worn, stuck
running system duty = worn or not spare
standby system spare = stuck or duty

template alarm(hazard) {
    event works
    gate missed = hazard and not works
}
event fire
use alarm(fire) as smoke
top smoke.missed

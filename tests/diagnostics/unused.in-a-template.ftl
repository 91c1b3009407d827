top a.fails
template train() {
    event pump, valve
    gate fails = pump
}
use train() as a

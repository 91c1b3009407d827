top a.fails
template train() {
    event pump
    gate fails = pump
}
use train() as a
use train() as b

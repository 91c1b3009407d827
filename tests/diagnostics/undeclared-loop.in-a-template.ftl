top a.fails
template unit(support) {
    event broken
    gate fails = broken or support
}
use unit(b.fails) as a
use unit(a.fails) as b

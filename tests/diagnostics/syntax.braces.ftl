}
template t() {
    top a
    event a

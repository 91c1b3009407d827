import "../import-cycle.two.ftl"

import "imported/none.ftl"
import "imported"
import "plant.xml"
import cooling

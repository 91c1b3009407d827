template t0() { event e }
template t1() { use t0() as a use t0() as b use t0() as c use t0() as d use t0() as e }
template t2() { use t1() as a use t1() as b use t1() as c use t1() as d use t1() as e }
template t3() { use t2() as a use t2() as b use t2() as c use t2() as d use t2() as e }
template t4() { use t3() as a use t3() as b use t3() as c use t3() as d use t3() as e }
template t5() { use t4() as a use t4() as b use t4() as c use t4() as d use t4() as e }
template t6() { use t5() as a use t5() as b use t5() as c use t5() as d use t5() as e }
template t7() { use t6() as a use t6() as b use t6() as c use t6() as d use t6() as e }
template t8() { use t7() as a use t7() as b use t7() as c use t7() as d use t7() as e }
template t9() { use t8() as a use t8() as b use t8() as c use t8() as d use t8() as e }
use t9() as all

* A quaternary inverter that switches its output to one of four rails
.subckt qinv in out vdd v2 v1 gnd
mp0 out in vdd vdd p_at0
mp1 a   in v2  vdd p_to1
mn1 out in a   gnd n_from1
mp2 b   in v1  vdd p_to2
mn2 out in b   gnd n_from2
mn3 out in gnd gnd n_at3
.ends

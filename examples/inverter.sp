* The standard ternary inverter of nanotube transistors. The nodes are drain, gate, source and bulk.
.subckt sti in out vdd
xp_high out  in  vdd  0 PCNFET n1=10 n2=0
xp_mid  up   in  vdd  0 PCNFET n1=19 n2=0
xp_div  out  out up   0 PCNFET n1=13 n2=0
xn_div  out  out down 0 NCNFET n1=13 n2=0
xn_mid  down in  0    0 NCNFET n1=19 n2=0
xn_low  out  in  0    0 NCNFET n1=10 n2=0
.ends

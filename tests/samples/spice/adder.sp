A CMOS half adder, with its own bench
.param supply=1.8 wn=1u
.global vdd
.model nch nmos (level=1 vto=0.45 kp=200u lambda=0.05)
.model pch pmos (level=1 vto=-0.45 kp=80u lambda=0.05)

.subckt inv a y
mp y a vdd vdd pch w='2*wn' l=0.2u
mn y a 0   0   nch w={wn}   l=0.2u
.ends

.SUBCKT NAND2 A B Y
MP1 Y A VDD VDD PCH
* A comment may stand before a continued line.
+ W=2u L=0.2u
MP2 Y B VDD VDD PCH W=2u L=0.2u ; and after a statement
MN1 Y A X   0   NCH W=2u L=0.2u
MN2 X B 0   0   NCH W=2u L=0.2u $ in either style
.ENDS NAND2

.subckt half_adder a b sum carry
xboth  a b both nand2
xleft  a both left nand2
xright b both right nand2
xsum   left right sum nand2
xcarry both carry inv
cboth  both 0 5f
cleft  left 0 5f
cright right 0 5f
.ends

vdd vdd 0 dc 'supply'
va  a 0 pulse(0 1.8 0 0.1n 0.1n 5n 10n)
vb  b 0 pulse(0 1.8 0 0.1n 0.1n 10n 20n)
x1 a b sum carry half_adder
.tran 0.1n 20n
.end

inputs: a b hold q
outputs: all order "is b?" a q.next
digits: balanced
0000 20002
1213 3+013
3102 0-130
2311 1+121
3300 00130
0x1x xxx0x
